"""A model's records as arrays: windows, usage, failures that count, lives and downtime."""

from reliability.history.history import History, as_lives, hours_per_unit
from reliability.history.load import load_history, present_ages, vehicle_history
from reliability.history.tree import Part

__all__ = [
    "History",
    "Part",
    "as_lives",
    "hours_per_unit",
    "load_history",
    "present_ages",
    "vehicle_history",
]
