"""What real records hold besides clean failures: accidents, defects, open repairs and slips."""

from datetime import timedelta

from django.utils.translation import gettext as _

from meantime.demo.simulate import Run


def add_mishaps(run: Run, number: int) -> None:
    """Add a few to the fleet's `number`-th vehicle."""
    rng, readings, cards = run.rng, run.rows["readings"], run.rows["failures"]
    parts = [part for part in run.make.parts if part.shape and not part.positions]
    part = parts[rng.integers(len(parts))]
    day = rng.uniform(0.2, 0.95) * run.days
    if number % 7 == 0:
        damage = {"kind": "damage", "cause": "operation", "cost": part.costs[1]}
        run.record("failures", day, component=part.code, symptom=_("Hit while reversing"), **damage)
    elif number % 7 == 1:
        defect = {"kind": "defect", "remedy": "none", "symptom": _("Noise, still works")}
        run.record("failures", day, component=part.code, **defect)
    elif number % 31 == 2 and cards:
        first = cards[0]
        first["stop"] = f"{run.code}/1"
        same = {name: first[name] for name in ("vehicle", "date", "meter", "stop")}
        if first["component"] != part.code:
            cards.append(same | {"component": part.code, "secondary": True})
    if number % 45 == 3:
        stopped = {"open": True, "symptom": _("Will not move off; cause not found yet")}
        run.record("failures", run.days - rng.uniform(0.1, 3), **stopped)
    if number % 60 == 5 and len(readings) > 6:
        readings[len(readings) // 2]["meter"] *= 10
    if number % 90 == 8 and cards:
        cards.append(cards[-1] | {"date": cards[-1]["date"] + timedelta(minutes=20)})
        cards[-1].pop("restored_at", None)
    if number % 110 == 9:
        quiet = run.start + timedelta(run.days - 150)
        for table in ("readings", "failures", "actions"):
            rows = run.rows[table]
            rows[:] = [row for row in rows if row["date"].toordinal() < quiet.toordinal()]
