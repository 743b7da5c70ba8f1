"""Rows a second and peak memory of `meantime import`, on simulated files in a new installation.

    python -m benchmarks.import_rate [--rows 100000 1000000] [--kinds readings failures] [--xlsx]
        [--beside PATH] [--first-only]

Each time is that of the whole command, start-up and commit included. The baseline, in the same
run, is PostgreSQL's COPY of the stored rows into a table with the same indexes: nothing is
parsed, checked or recognised there, so no importer could be faster. With --beside, another
installation imports the same file in turn.
"""

import argparse
import csv
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import product
from pathlib import Path

import numpy as np
import xlsxwriter

from benchmarks.beside import OURS, Installation, add_beside_option, commands, installed

VEHICLES = 2_000
COMPONENTS = 40
# One slow moment of the machine would decide a short run, so these give the median of three.
SHORT = 100_000
HEADERS = {
    "readings": ["vehicle", "date", "meter"],
    "failures": ["external_id", "vehicle", "date", "meter", "component", "cost", "notes"],
}
NEW_VEHICLES = ("--create-missing", "--set", "model=M", "--set", "depot=D")
TABLES = {"readings": "fleet_reading", "failures": "fleet_failure"}


def simulated(kind: str, rows: int) -> Iterator[list[str]]:
    """As a European system writes it: day-first dates and decimal commas."""
    rng = np.random.default_rng(rows)
    for n in range(rows):
        visit, vehicle = divmod(n, VEHICLES)
        day = date(2010, 1, 1) + timedelta(days=5 * visit + vehicle % 5)
        reading = [f"{vehicle:05}", f"{day:%d.%m.%Y}", str(1000 * visit + rng.integers(900))]
        if kind == "readings":
            yield reading
        else:
            cost = f"{rng.gamma(2, 150):.2f}".replace(".", ",")
            yield [f"WO-{n}", *reading, f"C{rng.integers(COMPONENTS)}", cost, f"Order {n}: leak"]


def write_workbook(path: Path, kind: str, rows: int) -> None:
    """Dates and numbers are typed, as a spreadsheet stores them."""
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet, day = book.add_worksheet(), book.add_format({"num_format": "dd.mm.yyyy"})
        sheet.write_row(0, 0, HEADERS[kind])
        for row, cells in enumerate(simulated(kind, rows), 1):
            for column, (name, text) in enumerate(zip(HEADERS[kind], cells, strict=True)):
                if name == "date":
                    sheet.write_datetime(row, column, date(*map(int, text.split(".")[::-1])), day)
                elif name in ("meter", "cost"):
                    sheet.write_number(row, column, float(text.replace(",", ".")))
                else:
                    sheet.write_string(row, column, text)


def write(path: Path, kind: str, rows: int) -> None:
    if path.suffix == ".xlsx":
        write_workbook(path, kind, rows)
        return
    with path.open("w", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(HEADERS[kind])
        writer.writerows(simulated(kind, rows))


def timed_import(
    site: Installation, kind: str, path: Path, expected: str
) -> tuple[float, float, float]:
    """Seconds, the command's own CPU seconds, and its peak memory in MB."""
    start = time.perf_counter()
    with site.begin("import", kind, path, *NEW_VEHICLES) as run:
        assert run.stdout
        printed = run.stdout.read()
        usage = os.wait4(run.pid, 0)[2]
    seconds = time.perf_counter() - start
    assert expected in printed, printed
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return seconds, usage.ru_utime + usage.ru_stime, megabytes


def timed_copy(site: Installation, table: str, dump: Path) -> float:
    with site.connect(autocommit=True) as connection, dump.open("w+b") as file:
        with connection.cursor().copy(f"COPY {table} TO STDOUT") as copy:
            file.writelines(copy)
        connection.execute(f"CREATE TABLE baseline (LIKE {table} INCLUDING ALL)")
        file.seek(0)
        start = time.perf_counter()
        with connection.cursor().copy("COPY baseline FROM STDIN") as copy:
            while block := file.read(1 << 20):
                copy.write(block)
        return time.perf_counter() - start


def measure(
    kind: str, rows: int, path: Path, named: dict[str, list[str]], first_only: bool
) -> Iterator[str]:
    write(path, kind, rows)
    turns = [
        {name: run_once(kind, rows, path, each, first_only) for name, each in named.items()}
        for _turn in range(3 if rows <= SHORT and not first_only else 1)
    ]
    medians = {name: sorted(each[name] for each in turns)[len(turns) // 2] for name in named}
    for name, (first, cpu, again, copy, memory) in medians.items():
        rates = " | ".join(f"{rows / each:,.0f}" if each else "" for each in (first, again, copy))
        times = f"{first:.1f} | {first / medians[OURS][0]:.2f} | {cpu:.1f}"
        yield f"| {name} | {path.name} | {rows:,} | {times} | {rates} | {memory:.0f} |"


def run_once(
    kind: str, rows: int, path: Path, command: list[str], first_only: bool
) -> tuple[float, ...]:
    with installed(command) as site:
        first, cpu, memory = timed_import(site, kind, path, f"created {rows},")
        if first_only:
            return first, cpu, 0, 0, memory
        again, _cpu, _memory = timed_import(site, kind, path, f"unchanged {rows},")
        return first, cpu, again, timed_copy(site, TABLES[kind], site.folder / "dump"), memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--kinds", nargs="+", choices=HEADERS, default=list(HEADERS))
    parser.add_argument("--xlsx", action="store_true", help="a workbook instead of CSV")
    parser.add_argument(
        "--first-only", action="store_true", help="one import each: not again, and no COPY"
    )
    add_beside_option(parser)
    options = parser.parse_args()
    named = commands(options.beside)
    print(
        "| installation | file | rows | s | times ours | CPU s | rows/s | rows/s, again"
        " | rows/s, bare COPY | peak MB |\n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as folder:
        for kind, rows in product(options.kinds, options.rows):
            path = Path(folder, f"{kind}.{'xlsx' if options.xlsx else 'csv'}")
            print(*measure(kind, rows, path, named, options.first_only), sep="\n", flush=True)


if __name__ == "__main__":
    main()
