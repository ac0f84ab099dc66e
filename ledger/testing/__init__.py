"""A property-based harness for the ledger."""
