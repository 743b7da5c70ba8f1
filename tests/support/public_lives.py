"""The public sets of lives and repairs, and the reference values published with them."""

import json

import numpy as np
import pandas as pd

from reliability.stats import Lives
from reliability.stats.recurrent import Histories


def expected(folder, group, name):
    return json.loads((folder / "expected.json").read_text())[group][name]


def public_lives(folder, name):
    """A name such as shock_absorber_M1 keeps the failures of that mode only."""
    file, _, mode = name.partition("_M")
    table = pd.read_csv(folder / "lives" / f"{file}.csv")
    lives = Lives(
        table.age, table.failed == "yes", count=table["count"], age_to=table.get("age_to")
    )
    return lives.only_failures(table["mode"] == f"M{mode}") if mode else lives


def public_histories(folder, name):
    table = pd.read_csv(folder / "repairs" / f"{name}.csv")
    age = table.columns[1]
    ends, events = table[table.event == "end"], table[table.event == "repair"]
    events = events.loc[events.index.repeat(events["count"])]
    unit = pd.Index(ends.unit).get_indexer(events.unit)
    cost = events.cost / events["count"] if "cost" in events else None
    return Histories(np.zeros(len(ends)), ends[age], unit, events[age], cost)


def arctic_trucks():
    """50 dump trucks, in thousands of km (Voronina, Sudak and Molozin, 2024)."""
    edges = np.linspace(22, 66, 11)
    return Lives(edges[:-1], count=[3, 5, 7, 9, 7, 6, 5, 4, 3, 1], age_to=edges[1:])
