"""Stock, orders and workshop capacity."""
