import random

import pytest

from fleet.imports.auto.guess import guess
from fleet.imports.binding import open_for
from fleet.imports.plan import AUTO, Plan
from fleet.models.records import Action, Failure, Reading
from tests.fleet.imports.auto.exports import READINGS, WORK, history, written

EXPORTS = WORK | READINGS


def guessed(tmp_path, text):
    path = tmp_path / "export.csv"
    path.write_text(text)
    found = guess(open_for(path, Plan(AUTO)), Plan(AUTO), name=path.name)
    [columns] = found.plan.layouts.values()
    return found.plan.kind, columns, list(map(str, found.questions))


@pytest.mark.parametrize("name", EXPORTS)
def test_columns_are_found_whatever_the_order_of_rows_and_the_case_of_headers(db, tmp_path, name):
    for seed, spelled in enumerate([str, str.upper, lambda text: text.replace(" ", "_")]):
        columns = {spelled(header): each for header, each in EXPORTS[name].items()}
        jobs = history(seed)
        if seed:
            random.Random(seed).shuffle(jobs)
        roles = {role: header for header, (role, _cell) in columns.items() if role}
        kind = "failures" if name in WORK else "readings"
        assert guessed(tmp_path, written(columns, jobs, ",;\t"[seed])) == (kind, roles, [])


@pytest.mark.parametrize("name", WORK)
def test_the_history_is_stored_as_it_happened_and_only_once(load, name):
    jobs, roles = history(), {role for role, _cell in WORK[name].values()}
    load("auto", written(WORK[name], jobs[:40]))
    assert "created 8, updated 0, unchanged 40" in load("auto", written(WORK[name], jobs))
    assert Action.objects.count() == 12
    assert Failure.objects.filter(kind="failure").count() == 32
    if roles & {"cost", "parts_cost"}:
        cost = sum(Failure.objects.values_list("cost", flat=True))
        assert cost == sum(job.cost for job in jobs if job.sort != "service")
    if "downtime" in roles or "restored_time" in roles:
        spells = Failure.objects.values_list("date", "restored_at")
        down = sum((end - start).total_seconds() / 3600 for start, end in spells)
        assert down == sum(job.down for job in jobs if job.sort != "service")


@pytest.mark.parametrize("name", READINGS)
def test_readings_give_the_distance_that_was_driven(load, name):
    jobs = [job for job in history() if job.vehicle == "0587"]
    load("auto", written(READINGS[name], history()))
    meters = sorted(Reading.objects.filter(vehicle__code="0587").values_list("meter", flat=True))
    driven = jobs if name in ("trips", "waybills") else jobs[1:]
    assert meters[-1] - meters[0] == sum(job.trip for job in driven)
