"""Files and mappings into entries. Nothing here knows what the ledger already holds."""
