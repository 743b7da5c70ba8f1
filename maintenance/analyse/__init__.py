"""A table of lives that belongs to no fleet."""
