"""What each type of entry does to the book. A step that refuses has changed nothing."""
