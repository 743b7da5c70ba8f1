"""Components from text, on the public sets in ../shared/data/texts and on a simulated pile.

    python -m benchmarks.texts [accuracy] [money] [scale] [--texts 1000000]

The sets' labels stand in for the user. `accuracy` goes through `import` and `suggest`. It learns
from the first 70% by date and is scored on the rest, beside two baselines: the commonest label,
and a label's name found in the text. `money` gives 100 answers to the sorting page's own questions,
each for the whole group and by its first text alone, beside answering for the 100 costliest cards.
It starts from the built-in catalogue, and from the names of the set's systems.
`scale` runs the slow queue's job.
"""

import argparse
import io
import multiprocessing
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
from django.core.management import call_command

from meantime.cli.project import migrate_if_needed, opened
from reliability.stats.texts.words import read_line
from tests.installation import ROOT

TEXTS = ROOT.parent / "shared" / "data" / "texts"
ANSWERS = 100
SAME = {"depot": "D", "unit": "d"}
# The excavator catalogue's entries under the set's systems. This grouping is model-labelled.
SYSTEMS = {
    "air conditioning": "air-conditioning condenser refrigerant-compressor heater",
    "boom and stick": "attachment boom arm",
    "bucket": "bucket bucket-teeth",
    "cab": "cab doors glazing seat wipers radio",
    "cylinders": "boom-cylinder arm-cylinder bucket-cylinder",
    "electrical": "wiring-and-lights wiring electronics instruments sensors control-unit",
    "engine": """engine cylinder-head turbocharger injection-pump injectors water-pump radiator
        drive-belt cooling-fan air-intake exhaust fuel-supply""",
    "fire suppression": "fire-suppression",
    "frame and access": "frame side-member cross-members access",
    "grease system": "greasing grease-pump grease-lines",
    "hydraulics": """hydraulics main-pump control-valve hoses oil-cooler hydraulic-tank
        pilot-controls""",
    "lights": "lights",
    "pump gearbox": "pump-drive",
    "slew": "slewing-drive slewing-ring",
    "starting and charging": "power-supply alternator starter battery",
    "travel drive": "travel-motor",
    "undercarriage": "undercarriage track idler rollers sprocket",
}


def read(name):
    return pd.read_csv(TEXTS / name, keep_default_na=False, na_values={"cost": ["", "NA"]})


def command(*arguments):
    call_command(*arguments, stdout=(printed := io.StringIO()), stderr=io.StringIO())
    return io.StringIO(printed.getvalue())


def import_table(kind, rows):
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        rows.to_csv(file.name, index=False)
        command("import", kind, file.name, "--create-missing")


def suggested(*arguments):
    printed = command("suggest", *arguments)
    return pd.read_csv(printed, keep_default_na=False, index_col="external_id")


def scores(rows, column, answers):
    """By the commands: import, `suggest --ask`, import the answers and later cards, `suggest`."""
    code = f"{column}-{len(rows)}-{answers}"
    rows = rows.set_axis([f"{code}-{row}" for row in range(len(rows))])
    cards = rows.filter(["date", "cost"]).assign(
        external_id=rows.index, vehicle=code, symptom=rows["text"], component=rows[column]
    )
    names, cut = cards["component"].unique(), int(0.7 * len(cards))
    known, later = cards[:cut], cards[cut:]
    import_table("vehicles", pd.DataFrame([{"vehicle": code, "model": code, **SAME}]))
    import_table("components", pd.DataFrame({"component": names, "models": code}))
    if answers:
        import_table("failures", known.drop(columns="component"))
        known = known.loc[suggested(code, "--ask", answers).index]
    import_table("failures", known)
    import_table("failures", later.drop(columns="component"))
    found, truth = suggested(code).loc[later.index], later["component"]
    right, sure = found[["first", "second", "third"]].eq(truth, axis=0), found["sure"] == 1
    commonest = known["component"].mode()[0]
    named = [
        next((name for name in names if name in text.lower()), commonest)
        for text in later["symptom"]
    ]
    shares = (right["first"], right.any(axis=1), sure, right["first"][sure])
    return [one.mean() for one in (*shares, truth == commonest, truth == named)]


def accuracy(_options):
    print("| set | answers | right | in three | sure | right if sure | commonest | by name |")
    print("|---|---|---|---|---|---|---|---|")
    sets = ("excavators.csv", "system"), ("excavators.csv", "part"), ("can-filler-ru.csv", "part")
    for name, column in sets:
        for answers in (ANSWERS, None):
            shares = " | ".join(f"{one:.1%}" for one in scores(read(name), column, answers))
            print(f"| {name}, {column} | {answers or 'all'} | {shares} |")
    rows = read("excavators.csv").query("side != ''")
    sides = [read_line(text).sides & {"left", "right"} for text in rows["text"]]
    right = [side in found for side, found in zip(rows["side"], sides, strict=True) if found]
    print(f"\nSide: found in {len(right) / len(rows):.1%}, and right in {np.mean(right):.1%}.")
    rows = read("maintie.csv")
    read_as = np.array([read_line(text).remedy for text in rows["text"]])
    for remedy, action in (("replaced", "replace"), ("repaired", "repair")):
        found, true = read_as == remedy, (rows["action"] == action).to_numpy()
        print(f"{action}: found in {found[true].mean():.1%}, right in {true[found].mean():.1%}.")


def load(code, texts, costs, components=()):
    from fleet.models.catalogue import VehicleModel
    from fleet.writes.base import Origin
    from fleet.writes.store import store

    origin, ids = Origin(from_file=True, create_missing=True), []
    same = {"model": code, **SAME}
    for start in range(0, len(texts), 20_000):
        rows = [
            same
            | {"vehicle": f"{code}-{row % 500}", "date": date(2015, 1, 1) + timedelta(row // 500)}
            | {"external_id": f"{code}-{row}", "symptom": texts[row], "cost": costs[row]}
            | {"component": components[row] if row < len(components) else None}
            for row in range(start, min(start + 20_000, len(texts)))
        ]
        ids += [outcome.id for outcome in store(kind="failures", rows=rows, origin=origin)]
    return VehicleModel.objects.get(code=code), ids


def money(options):
    from reliability.sorting import asking, pile, writes

    rows = read("excavators.csv")
    spent = rows["cost"].fillna(0).clip(lower=0)
    systems = {code: name for name, codes in SYSTEMS.items() for code in (name, *codes.split())}
    print("\n| start | answers | money sorted | under the right system | cards | CPU s an answer |")
    print("|---|---|---|---|---|---|")
    for start in options.starts:
        model, ids = load(start, rows["text"].tolist(), spent.tolist())
        if start == "catalogue":
            writes.start_from_catalogue(model=model, name="excavator", actor=None)
        else:
            writes.start_from_names(model=model, names=list(SYSTEMS), actor=None)
        truth, began = rows["system"].set_axis(ids), time.process_time()
        for number in range(1, ANSWERS + 1):
            answer(model, truth, systems, start)
            if number % 25 == 0:
                given = dict(pile.cards_of(model.pk).values_list("pk", "component__code"))
                given = pd.Series(given)[ids].map(systems)
                placed, right = (
                    spent[one.to_numpy()].sum() / spent.sum()
                    for one in (given.notna(), given == truth)
                )
                shares = " | ".join(f"{one:.1%}" for one in (placed, right, given.notna().mean()))
                seconds = (time.process_time() - began) / number
                print(f"| {start} | {number} | {shares} | {seconds:.2f} |")
    shares = asking.catalogue_shares(pile.sample(pile.cards_of(model.pk)))
    print(
        "\nTexts that name something of a catalogue:", *(f"{k} {v:.0%}" for k, v in shares.items())
    )
    print(f"The {ANSWERS} costliest cards hold {spent.nlargest(ANSWERS).sum() / spent.sum():.1%}.")


def answer(model, truth, systems, start):
    """Take the first suggestion that is of the right system, or else that system's own entry."""
    from fleet.queries.search import components_of
    from reliability.sorting import asking, pile, writes
    from reliability.sorting.learning import knowledge_of

    group = asking.next_group(pile.pile_of(model.pk), knowledge_of(model.pk))
    cards = [card.id for heap in group.heaps for card in heap.cards]
    fitted, system = components_of(model.pk).in_bulk(), truth[cards[0]]
    code = SYSTEMS[system].split()[0] if start == "catalogue" else system
    choices = [fitted[pk] for pk in group.labels if pk in fitted]
    choices = [one for one in choices if systems[one.code] == system]
    choices += [one for one in fitted.values() if one.code == code]
    writes.answer(model=model, cards=cards, component=choices[0], actor=None)


def scale(options):
    """Real lines, each with a word of another and a made-up one, so that few are alike."""
    from django.db import connection

    from reliability.engine import bring_up_to_date

    rows, rng = read("excavators.csv"), np.random.default_rng(1)
    lines, words = rows["text"].to_numpy(), " ".join(rows["text"]).split()
    noise = ["".join(word) for word in rng.choice(list("abcdefghiklmnoprstu"), (50_000, 4))]
    picks = rng.integers([len(lines), len(words), len(noise)], size=(options.texts, 3))
    texts = [f"{lines[line]} {words[word]} {noise[made]}" for line, word, made in picks]
    labels = rows["part"].to_numpy()[picks[: options.texts // 20, 0]].tolist()
    model, _ids = load("BIG", texts, [None] * len(texts), labels)
    connection.cursor().execute("ANALYZE")
    bring_up_to_date([model.pk], jobs=[])
    # A process of its own, as the slow queue has, so that its peak memory is the job's.
    worker = multiprocessing.get_context("spawn").Process(target=sort_all, args=[options.folder])
    worker.start()
    worker.join()


def sort_all(folder):
    with opened(folder):
        from django.test import RequestFactory

        from fleet.models.people import User
        from reliability.engine import bring_up_to_date
        from reliability.models.results import Run
        from reliability.sorting import pile
        from reliability.sorting.hint_views import by_symptom

        report = Run.objects.get(model__code="BIG", job="report")
        began, cpu = time.perf_counter(), time.process_time()
        bring_up_to_date([report.model_id], jobs=["sorting"])
        seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
        sorting = Run.objects.get(model=report.model_id, job="sorting")
        peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
        cards = pile.cards_of(report.model_id)
        print(
            f"\n{cards.count():,} texts, {cards.filter(pile.INFERRED).count():,} inferred: "
            f"{seconds:.0f} s ({cpu:.0f} s of Python's CPU), of which {sorting.seconds:.0f} s to "
            f"learn and sort. Peak memory {peak:.0f} MB. The report took {report.seconds:.0f} s."
        )
        times, user = [], User.objects.create(username="clerk", role="clerk", all_depots=True)
        for text in read("excavators.csv")["text"][:50]:
            request = RequestFactory().get("/", {"vehicle": "BIG-1", "q": text})
            request.user, began = user, np.array([time.perf_counter(), time.process_time()])
            by_symptom(request)
            times.append(1000 * ([time.perf_counter(), time.process_time()] - began))
        for name, (wall, cpu) in (("A", np.median(times, 0)), ("The first", times[0])):
            print(f"{name} suggestion on the form: {wall:.0f} ms ({cpu:.0f} ms of Python's CPU).")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (accuracy, money, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--texts", type=int, default=1_000_000)
    parser.add_argument("--starts", nargs="+", default=["catalogue", "names"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        options.folder = Path(folder) / "data"
        with opened(options.folder):
            migrate_if_needed()
            for name in options.parts:
                parts[name](options)
