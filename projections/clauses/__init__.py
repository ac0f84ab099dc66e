"""A plan's terms in plain sentences, for a user to hold against the announcement."""
