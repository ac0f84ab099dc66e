"""Reading a plan's terms from its announcement (草案), offline and by fixed rules."""
