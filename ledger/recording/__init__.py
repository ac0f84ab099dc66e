"""Entries into validated events, and those into one batch."""
