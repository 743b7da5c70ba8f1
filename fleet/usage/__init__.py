"""Usage from meters: what each vehicle had run at any time, and its window of observation."""
