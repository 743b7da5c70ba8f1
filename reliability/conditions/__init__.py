"""The effect of roads, climate, load and season."""
