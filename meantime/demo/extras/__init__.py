"""Each module adds one topic's settings to the loaded demo, in `load(demo)`."""
