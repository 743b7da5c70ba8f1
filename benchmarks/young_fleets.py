"""Simulated young fleets that wear out, forecast by the command. See `benchmarks.forecast`."""

import json

import numpy as np
import pandas as pd

from benchmarks.planning import YOUNG_CASES
from tests.installation import Site

ORIGIN = pd.Timestamp("2023-01-01")
YEAR = pd.Timedelta(days=365)
KM_A_YEAR = 50_000


def simulate(number: int) -> dict[str, pd.DataFrame]:
    """One fleet's tables, from new to a year past the origin. Usage is in a usual year's."""
    _name, law, count, years = YOUNG_CASES[number % len(YOUNG_CASES)]
    rng, model = np.random.default_rng(number), f"YOUNG-{number}"
    codes = np.array([f"{model}/{at}" for at in range(count)])
    rate = rng.uniform(0.8, 1.2, count)
    bought = (ORIGIN - pd.Index(rng.uniform(years - 0.5, years, count)) * YEAR).normalize()
    run = rate * ((ORIGIN - bought) / YEAR)
    usage = law.quantile(rng.random((count, 8))).cumsum(axis=1)
    row, life = np.nonzero(usage < (run + rate).to_numpy()[:, None])
    dates = (bought[row] + pd.Index(usage[row, life] / rate[row]) * YEAR).floor("s")
    eve = ORIGIN - pd.Timedelta(days=1)
    tables = {
        "vehicles": {"vehicle": codes, "model": model, "depot": "MAIN", "observed_from": 0}
        | {"in_service_on": bought},
        "readings": {"vehicle": codes, "date": eve, "meter": rate * ((eve - bought) / YEAR)},
        "failures": {"vehicle": codes[row], "date": dates, "meter": usage[row, life]}
        | {"component": "YOUNG-PART"},
    }
    frames = {kind: pd.DataFrame(columns) for kind, columns in tables.items()}
    for kind in ("readings", "failures"):
        frames[kind]["meter"] = (frames[kind]["meter"] * KM_A_YEAR).round()
    return frames


def young_error(site: Site, fleets: int) -> float:
    """The twelve months' error, over that of last year's count."""
    simulated, file = [simulate(number) for number in range(fleets)], site.folder / "table.csv"
    for kind in simulated[0]:
        pd.concat(each[kind] for each in simulated).to_csv(file, index=False)
        site.run("import", kind, str(file), *["--create-missing"] * (kind == "failures"))
    errors = []
    for number, tables in enumerate(simulated):
        printed = site.run("forecast", f"YOUNG-{number}", "--json", f"--as-of={ORIGIN:%Y-%m-%d}")
        said = json.loads(printed.stdout)["ahead"]["12"]["failures"]["value"]
        dates = tables["failures"]["date"]
        happened, before = (dates >= ORIGIN).sum(), dates.between(ORIGIN - YEAR, ORIGIN).sum()
        errors.append((abs(said - happened), abs(before - happened)))
    ours, plain = np.sum(errors, axis=0)
    return float(ours / plain)
