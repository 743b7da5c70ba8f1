import csv
from datetime import date, timedelta

import pytest
from django.core.management import call_command

from fleet.models.records import Failure


@pytest.fixture
def backtest(compute, api):
    def backtest(model="P"):
        compute("backtest")
        return api.get(f"/api/v1/models/{model}/backtest/").json()

    return backtest


def test_last_years_forecast_stands_beside_what_happened(pumps, backtest):
    result = backtest()
    first, last = (date.fromisoformat(result[end]) for end in ("date_from", "date_to"))
    assert (first.day, last + timedelta(days=1)) == (1, first.replace(year=first.year + 1))
    days = [moment.date() for moment in Failure.objects.values_list("date", flat=True)]
    failures = result["failures"]
    assert abs(failures["happened"] - sum(first <= day <= last for day in days)) <= 1
    before = sum(first.replace(year=first.year - 1) <= day < first for day in days)
    assert failures["same_rate"] == pytest.approx(before, abs=1.2)
    assert failures["forecast"]["value"] == pytest.approx(40 * 36_500 / 35_719, rel=0.15)
    assert result["usage"] == pytest.approx(40 * 36_500, rel=0.005)


def test_nothing_after_the_cut_off_reaches_the_forecast(pumps, add, ago, backtest):
    before = backtest()
    card = {"component": "PUMP", "date": ago(100), "meter": 100_000}
    add("failures", *({**card, "vehicle": f"P-{i}"} for i in range(40)))
    add("actions", {**card, "vehicle": "P-0", "meter": 100_001, "type": "replacement"})
    add("strategies", {"model": "P", "component": "PUMP", "strategy": "scheduled", "interval": 9e3})
    after = backtest()
    forecast = before["failures"]["forecast"]
    assert after["failures"]["forecast"] == pytest.approx(forecast, rel=1e-3)
    assert after["failures"]["happened"] == before["failures"]["happened"] + 40
    assert after["parts"]["happened"] == before["parts"]["happened"] + 41
    assert not after["failures"]["within"]


def test_a_history_under_a_year_says_why_it_has_no_back_test(simulate, backtest):
    simulate("P", 5, 300, scale=10_000)
    assert "more than a year ago" in backtest()["reason"]


def test_the_command_goes_back_year_by_year(pumps, backtest, capsys):
    call_command("backtest", "P", "--years", "2")
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    earlier, last = (row for row in rows if row["what"] == "failures")
    assert int(earlier["date_from"][:4]) + 1 == int(last["date_from"][:4])
    assert int(last["happened"]) == backtest()["failures"]["happened"]
