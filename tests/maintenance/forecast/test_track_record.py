import csv
from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.urls import reverse

from maintenance.forecast import backtest_job, track_record
from reliability.engine import read

END = date(2024, 1, 1)


@pytest.fixture
def rows(cards):
    return cards("A", 8, 900, lambda vehicle, ago: 25, to=END)


@pytest.fixture
def model(rows, keep):
    return keep("A", rows)


def test_each_quarter_is_what_the_command_would_have_said(model, rows, printed, capsys):
    call_command("backtest", "A", "--quarters")
    replayed = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    # Five quarters from October 2022, and the two years among them that are over.
    assert len(replayed) == 7
    for each in replayed[:2]:
        first, last = (date.fromisoformat(each[end]) for end in ("date_from", "date_to"))
        days = (last - first).days + 1
        said = printed("A", first)[0]["ahead"][str(round(days / 30.4))]["failures"]
        assert float(each["forecast"]) == round(said["value"], 1)
        assert (int(each["lower"]), int(each["upper"])) == (said["lower"], said["upper"])
        assert int(each["happened"]) == sum(first <= row["date"] <= last for row in rows)
        before = sum(first - timedelta(days=365) <= row["date"] < first for row in rows)
        assert float(each["same_rate"]) == round(before * days / 365, 1)


def test_only_the_quarters_after_a_changed_record_are_replayed(model, add, compute, monkeypatch):
    compute("backtest")
    replayed, replay = [], track_record._replay
    monkeypatch.setattr(track_record, "_replay", lambda *a: replayed.append(a[1]) or replay(*a))
    add("failures", {"vehicle": "A-1", "date": date(2023, 5, 5), "notes": "Found late"})
    compute("backtest")
    assert replayed == [date(2023, 10, 1), date(2023, 7, 1)]


def test_a_worker_short_of_time_comes_back_for_the_rest(model, compute, monkeypatch):
    monkeypatch.setattr(backtest_job, "current_task", object())
    monkeypatch.setattr(backtest_job, "TURN_SECONDS", 0.0)
    for waiting in (4, 3):
        compute("backtest")
        stored = read(model.pk, "backtest")
        assert (stored.data["track_record"]["waiting"], stored.stale) == (waiting, True)


@pytest.mark.parametrize(("said", "verdict"), [(105, "better"), (110, "alike"), (120, "worse")])
def test_the_verdict_compares_the_two_errors(said, verdict):
    row = {"forecast": {"value": said}, "happened": 100, "same_rate": 90}
    rows = [row | {"within": True, "within_80": False}] * 4
    assert track_record.summary(rows)["verdict"] == verdict
    assert track_record.summary(rows[:3])["verdict"] == "too_few"


def test_the_page_says_plainly_when_the_forecast_was_worse(cards, keep, compute, client, clerk):
    """Quiet and busy quarters by turns: every year is alike, and a recent rate misleads."""
    model = keep("A", cards("A", 8, 1100, lambda v, ago: 10 + 40 * (ago // 91 % 2), to=END))
    compute("backtest")
    client.force_login(clerk)
    page = client.get(reverse("backtest", args=[model.pk])).text
    assert "A year ahead, the forecast has been worse than last year" in page


def test_cost_is_scored_too_where_cards_have_it(rows, keep, compute, printed, client, clerk):
    model = keep("A", [row | {"cost": 10 * row["date"].day} for row in rows])
    compute("backtest")
    first = read(model.pk, "backtest").data["track_record"]["cost"]["forecasts"][0]
    days = [row["date"] for row in rows if date(2022, 10, 1) <= row["date"] < date(2023, 1, 1)]
    assert first["happened"] == sum(10 * day.day for day in days)
    assert first["forecast"] == pytest.approx(printed("A", "2022-10-01")[0]["ahead"]["3"]["cost"])
    client.force_login(clerk)
    assert "The cost of failures" in client.get(reverse("backtest", args=[model.pk])).text
