"""The pages. Each module lists its own in `routes`."""
