"""Norms, a few of which the simulated fleet misses, and redundancy in two block diagrams."""

from fleet.writes.base import Origin
from fleet.writes.store import store
from meantime.demo.load import Demo

NORMS = [
    {"model": "ST-20", "mtbf": 15_000, "availability": 0.985},
    {"model": "ST-20", "component": "LEAF-SPRING", "mtbf": 150_000},
    {"model": "ST-24", "mtbf": 25_000, "cost_per_1000": 30},
    {"model": "DT-30", "mtbf": 9000, "availability": 0.98},
    {"model": "EX-45", "mtbf": 300},
    {"model": "CB-12", "availability": 0.99},
]
BLOCKS = [
    {"model": "EX-45", "component": "MAIN-PUMP", "positions_needed": 1, "down_hours": 120},
    {"model": "DT-30", "component": "INJECTOR", "positions_needed": 3, "down_hours": 40},
    {"model": "CB-18", "component": "COMPRESSOR", "mean_life": 210_000, "shape": 2.5},
    {"model": "CB-18", "component": "AIR-SPRING", "mean_life": 190_000, "shape": 2.8},
]


def load(demo: Demo) -> None:
    store(kind="norms", rows=NORMS, origin=Origin())
    store(kind="blocks", rows=BLOCKS, origin=Origin())
