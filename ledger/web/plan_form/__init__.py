"""The guided form for a plan: from an announcement, from recorded terms, or from nothing."""
