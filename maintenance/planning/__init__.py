"""From a model's history and its strategies to intervals, due work and demand."""
