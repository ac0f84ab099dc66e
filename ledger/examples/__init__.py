"""Five real plans with simulated histories."""
