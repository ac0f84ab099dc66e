"""The web page: rendered on the server, needing no script and nothing from another host."""
