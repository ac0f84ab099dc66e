"""The append-only store: batches of events under a hash chain, in SQLite or PostgreSQL."""
