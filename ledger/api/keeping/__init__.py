"""Answers about everyone, kept between runs and caught up from the notification log."""
