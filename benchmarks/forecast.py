"""Does `meantime forecast` beat last year's rate on real repair logs, and do its bounds hold?

    python -m benchmarks.forecast LOGS [--madison FOLDER] [--young 12] [--no-roster]

LOGS holds a folder for each fleet, with vehicles.csv, failures.csv and perhaps components.csv.
Each is imported, and forecast by the command at every quarter from its third year. What happened,
and the baseline (the last 365 days' rate), are counted from the files. The method was made with
the five public logs in view, so no quarter of theirs is a fair trial of it. Their rosters know
with hindsight when a vehicle left: `--no-roster` imports the failures alone. `--young` adds so
many simulated fleets that wear out. It exits with 1 if a target is missed.
"""

import argparse
import json
import resource
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.young_fleets import young_error
from meantime.services import embedded
from tests.installation import Site

YEAR = pd.Timedelta(days=365)


def read(path: Path, *dates: str) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"vehicle": str, "bus": str}, parse_dates=list(dates))


def madison_as_log(source: Path, folder: Path) -> Path:
    """Engine replacements as failures, with the monthly odometers."""
    folder.mkdir(exist_ok=True)
    names = {"bus": "vehicle", "month": "date", "odometer_mi": "meter"}
    buses = read(source / "buses.csv").rename(columns=names)[["vehicle"]]
    buses = buses.assign(model="MADISON", depot="MAIN", unit="mi", observed_from=0)
    buses.assign(vehicle="M" + buses["vehicle"]).to_csv(folder / "vehicles.csv", index=False)
    (folder / "components.csv").write_text("component,models\nBUS-ENGINE,MADISON\n")
    for kind, file in (("readings", "odometer_readings"), ("failures", "engine_replacements")):
        rows = read(source / f"{file}.csv").rename(columns=names)[list(names.values())]
        rows = rows.assign(vehicle="M" + rows["vehicle"])
        rows = rows.assign(component="BUS-ENGINE") if kind == "failures" else rows
        rows.to_csv(folder / f"{kind}.csv", index=False)
    return folder


def load(site: Site, log: Path, *, roster: bool) -> str:
    """Import the log as a model of its own, with its name before each vehicle's code."""
    model, copy = log.name.upper() + ("" if roster else "-BARE"), site.folder / "table.csv"
    done = site.folder / f"{model}.imported"
    for kind in ("vehicles", "components", "readings", "failures") if roster else ("failures",):
        if (log / f"{kind}.csv").exists() and not done.exists():
            rows = pd.read_csv(log / f"{kind}.csv", dtype=str)
            if "vehicle" in rows:
                rows["vehicle"] = f"{model}/" + rows["vehicle"]
            names = {name: model for name in ("model", "models") if name in rows}
            rows.assign(**names).to_csv(copy, index=False)
            new = [f"--set={each}" for each in (f"model={model}", "depot=MAIN", "unit=d")]
            bare = [] if roster else ["--create-missing", *new]
            site.run("import", kind, str(copy), *bare)
    done.touch()
    return model


def replay(site: Site, log: Path, model: str) -> tuple[pd.DataFrame, float]:
    """A row for each quarter and horizon, and the command's CPU seconds for each date."""
    cards = read(log / "failures.csv", "date")
    cards["vehicle"] = f"{model}/" + cards["vehicle"]
    records = read(log / "readings.csv", "date") if (log / "readings.csv").exists() else cards
    end = (records["date"].max() + pd.offsets.MonthBegin()).normalize()
    start = cards["date"].min().replace(day=1) + pd.DateOffset(years=2)
    origins = pd.date_range(start, end - pd.DateOffset(months=3), freq="QS")
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    dates = [f"--as-of={origin:%Y-%m-%d}" for origin in origins]
    printed = site.run("forecast", model, "--json", *dates).stdout
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    rows = [
        score(cards, origin, months, json.loads(line)) | {"later": at >= len(origins) / 2}
        for at, (origin, line) in enumerate(zip(origins, printed.splitlines(), strict=True))
        for months in (1, 3, 12)
        if origin + pd.DateOffset(months=months) <= end
    ]
    return pd.DataFrame(rows), seconds / len(origins)


def score(cards: pd.DataFrame, origin: pd.Timestamp, months: int, found: Any) -> dict[str, Any]:
    until, ahead = origin + pd.DateOffset(months=months), found["ahead"][str(months)]
    came = cards[cards["date"].between(origin, until, inclusive="left")]
    before = cards[cards["date"].between(origin - YEAR, origin, inclusive="left")]
    scale = (until - origin) / YEAR
    row = {
        "months": months,
        "error": abs(ahead["failures"]["value"] - len(came)),
        "naive": abs(len(before) * scale - len(came)),
        "held": ahead["failures"]["lower"] <= len(came) <= ahead["failures"]["upper"],
        "held_80": ahead["failures_80"]["lower"] <= len(came) <= ahead["failures_80"]["upper"],
        "happened": len(came),
    }
    ranked = sorted(ahead["vehicles"], key=lambda each: -each["failures"])
    fifth = round(len(ranked) / 5)
    row["top"] = came["vehicle"].isin([each["vehicle"] for each in ranked[:fifth]]).sum()
    worst = before["vehicle"][before["vehicle"].isin([v["vehicle"] for v in ranked])].value_counts()
    row["top_naive"] = came["vehicle"].isin(worst.index[:fifth]).sum()
    soon = set(came["vehicle"][came["date"] < origin + pd.Timedelta(days=30)])
    first = found["next_to_fail"][:fifth]
    row["said"] = sum(each["chance"] for each in first)
    row["failed"] = sum(each["vehicle"] in soon for each in first)
    if "component" in cards:
        said = pd.Series({c["component"]: c["failures"]["value"] for c in ahead["components"]})
        counts, past = came["component"].value_counts(), before["component"].value_counts()
        row["parts_error"] = said.sub(counts, fill_value=0).abs().sum()
        row["parts_naive"] = (past * scale).sub(counts, fill_value=0).abs().sum()
    if "cost" in cards:
        spent, cost = came["cost"].sum(), ahead["cost"]
        row["cost_error"] = abs(cost["value"] - spent)
        row["cost_naive"] = abs(before["cost"].sum() * scale - spent)
        row["cost_held"] = cost["lower"] <= spent <= cost["upper"]
    return row


def ratio(rows: pd.DataFrame, months: int, what: str = "") -> float:
    rows = rows[rows["months"] == months]
    return float(rows[f"{what}error"].sum() / rows[f"{what}naive"].sum())


def summary(rows: pd.DataFrame, seconds: float) -> dict[str, float]:
    quarter, year = (rows[rows["months"] == months] for months in (3, 12))
    figures = {f"error, {months}": ratio(rows, months) for months in (1, 3, 12)}
    figures |= {f"later half, {months}": ratio(rows[rows["later"]], months) for months in (3, 12)}
    for name, each in (("3", quarter), ("12", year)):
        figures |= {f"95% held, {name}": each["held"].mean()}
        figures |= {f"80% held, {name}": each["held_80"].mean()}
    figures["top fifth"] = quarter["top"].sum() / quarter["happened"].sum()
    figures["top fifth by last year"] = quarter["top_naive"].sum() / quarter["happened"].sum()
    figures["top fifth failed / said"] = quarter["failed"].sum() / quarter["said"].sum()
    if "parts_error" in rows:
        figures["components, 12"] = ratio(rows, 12, "parts_")
    if "cost_error" in rows:
        figures["cost, 12"] = ratio(rows, 12, "cost_")
        figures["cost held, 12"] = year["cost_held"].mean()
    return figures | {"CPU s a date": seconds}


def misses(table: pd.DataFrame) -> list[str]:
    """Of the targets, over the repair logs. The top fifth is judged where fleets are large."""
    found: list[tuple[str, Any, float, float]] = []
    for months in (3, 12):
        errors = table.loc[f"error, {months}"]
        found.append((f"error, {months}", np.exp(np.log(errors).mean()), 0, 0.88))
        found.append((f"worst error, {months}", errors.max(), 0, 1.05))
        for name, low, high in (("95%", 0.92, 0.98), ("80%", 0.75, 0.88)):
            row = f"{name} held, {months}"
            found.append((row, table.loc[row].mean(), low, high))
    found.append(
        ("top fifth", table.loc["top fifth"].drop("excavators", errors="ignore").mean(), 0.32, 1)
    )
    if "components, 12" in table.index:
        found.append(("components, 12", table.loc["components, 12"].max(), 0, 1))
    for name, value, low, high in found:
        print(f"{name}: {value:.3f}; the target is {low} to {high}")
    return [name for name, value, low, high in found if not low <= value <= high]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", type=Path)
    parser.add_argument("--madison", type=Path, help="the folder of Madison's buses")
    parser.add_argument("--only", nargs="+", help="these logs' names")
    parser.add_argument("--site", type=Path, help="keep the imported logs here for the next run")
    parser.add_argument("--no-roster", action="store_true", help="import the failures alone")
    parser.add_argument("--young", type=int, default=0, help="how many simulated fleets to add")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, results = options.site or Path(scratch), {}
        folder.mkdir(exist_ok=True)
        site, logs = Site(folder), sorted(path for path in options.logs.iterdir() if path.is_dir())
        if options.madison:
            logs.append(madison_as_log(options.madison, folder / "madison"))
        with embedded.running(site.folder, [site.postgres, site.valkey]):
            site.run("migrate")
            for log in logs:
                if log.name in (options.only or [log.name]):
                    model = load(site, log, roster=log.name == "madison" or not options.no_roster)
                    results[log.name] = summary(*replay(site, log, model))
            young = young_error(site, options.young) if options.young else 0.0
    table = pd.DataFrame(results)
    print(table.round(2).to_string(na_rep=""))
    missed = misses(table.drop(columns="madison", errors="ignore"))
    if options.young:
        print(f"young fleets: {young:.3f}; the target is 0 to 0.5")
        missed += ["young fleets"] * (young > 0.5)
    print(f"Missed: {', '.join(missed) or 'none'}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
