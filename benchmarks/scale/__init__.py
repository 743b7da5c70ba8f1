"""The scale benchmark: `python -m benchmarks.scale`."""
