"""Views as text tables, CSV and JSON. Users' text stays text in each."""
