"""CSV and Excel: bytes into sheets, sheets into headed rows, and rows into entries."""
