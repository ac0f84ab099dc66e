"""The clerk's jobs. Each is a list of steps whose state is read from the ledger, never kept."""
