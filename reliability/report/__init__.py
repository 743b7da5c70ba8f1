"""A model's report: its rates, and each component's life."""
