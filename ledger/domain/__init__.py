"""Terms, entries, formulas and the fold. Nothing here reads a file, a database or a clock."""
