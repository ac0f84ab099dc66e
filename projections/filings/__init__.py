"""The documents that a company files. Their figures are the reports', or the fold's own."""
