"""Plain tables for Excel, BI tools and auditors' own queries. They can be dropped at any time."""
