"""Who may use the web page, and what awaits their approval. None of it belongs in the ledger."""
