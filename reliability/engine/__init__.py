"""Runs jobs on models whose records have changed, and keeps their results."""

from reliability.engine.context import Context
from reliability.engine.registry import job, report_keys
from reliability.engine.runner import bring_up_to_date
from reliability.engine.store import Stored, read, read_all, read_keys

__all__ = [
    "Context",
    "Stored",
    "bring_up_to_date",
    "job",
    "read",
    "read_all",
    "read_keys",
    "report_keys",
]
