"""Usage from meters: what each vehicle had run at any time, and over which window it was observed."""
