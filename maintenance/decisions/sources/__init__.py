"""Each module here declares sources of decisions, and is found by itself."""
