"""Read-only views of a ledger's history. Reach them through `ledger.Ledger`."""
