"""The shapes of condition. Every public `Shape` that a module here defines is found and used."""
