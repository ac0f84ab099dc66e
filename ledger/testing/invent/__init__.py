"""Inventing plans and entries. Every choice comes from the `Random` that is passed in."""
