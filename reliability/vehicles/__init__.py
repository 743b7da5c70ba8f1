"""One vehicle's history, and what in its records needs a look."""
