"""The work that several entry types share. A step that refuses has changed nothing."""
