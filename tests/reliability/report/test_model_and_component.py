import csv
import datetime as dt

import numpy as np
import pytest
from django.core.management import call_command
from django.urls import reverse

from fleet.kinds.base import KINDS
from fleet.models.catalogue import Component, Fitment, VehicleModel
from fleet.writes.base import Refused
from reliability.engine import bring_up_to_date, read
from reliability.models.laws import LawChoice
from reliability.report.details_job import add_details
from reliability.report.reading import full_report
from reliability.stats import Weibull

START, END = dt.date(2020, 1, 1), 300_000


def compute():
    bring_up_to_date(jobs=["report", "details"])


def vehicle_rows(model, count):
    known = {"model": model, "depot": "D", "observed_from": 0.0, "in_service_on": START}
    return [{"vehicle": f"{model}{number}", **known} for number in range(count)]


def at(vehicle, meter):
    return {"vehicle": vehicle, "date": START + dt.timedelta(meter // 200), "meter": float(meter)}


@pytest.fixture
def pump(add, client, engineer):
    """Simulated pumps: Weibull 3, 100,000 km from the factory, and half that after a repair."""
    rng, vehicles, cards = np.random.default_rng(4), vehicle_rows("A", 30), []
    for vehicle in vehicles:
        lives = Weibull(3, 50_000).sample(rng, 12) * ([2] + [1] * 11)
        for meter in np.cumsum(lives)[np.cumsum(lives) < END].round():
            work = {"mode": str(rng.choice(["leak", "<b>seized</b>"])), "cost": 100.0}
            hours = float(rng.lognormal(1, 0.5))
            cards.append(at(vehicle["vehicle"], meter) | work | {"fix_hours": hours})
    add("vehicles", *vehicles, *vehicle_rows("B", 2))
    costs = {"preventive_cost": 100.0, "failure_cost": 900.0}
    add("components", {"component": "pump", "models": ["A", "B"], **costs})
    add("readings", *(at(vehicle["vehicle"], END) for vehicle in vehicles), at("B0", 9000))
    add("failures", *(card | {"component": "pump"} for card in cards))
    add("failures", at("A0", 500) | {"component": "lamp"})
    add("actions", at("A1", END) | {"type": "replacement", "component": "pump", "prevented": True})
    compute()
    client.force_login(engineer)
    fitment = Fitment.objects.get(model__code="A", component__code="pump")
    fitment.failures = len(cards)
    return fitment


def address(fitment):
    return reverse("component", args=[fitment.model_id, fitment.component_id])


def test_the_model_page_ranks_components_and_exports_them(client, pump):
    url = reverse("model", args=[pump.model_id])
    page = client.get(url).text
    assert f'limits it is <a href="{address(pump)}">pump</a>' in page
    assert "Wears out" in page
    assert "older vehicles fail more often" in page
    export = client.get(url, {"export": "csv"}).getvalue().decode("utf-8-sig")
    rows = list(csv.DictReader(export.splitlines()))
    assert [row["Component"] for row in rows] == ["pump", "lamp"]
    assert float(rows[0]["MTBF, km"]) == pytest.approx(30 * END / pump.failures)
    assert address(pump) in client.get(reverse("model-reliability")).text


def test_the_component_page_finds_what_was_simulated(client, pump):
    response = client.get(address(pump), {"norm": "100000"})
    assert "Parts fail sooner after a repair" in response.text
    assert "The mean life is below the norm of 100,000" in response.text
    assert "<b>seized" not in response.text
    assert sum(mode["failures"] for mode in response.context["modes"]) == pump.failures
    repairs = response.context["repairs"]
    assert repairs["mean_cumulative"][-1]["value"] == pytest.approx(pump.failures / 30)
    assert repairs["mean_cumulative_cost"][-1]["value"] == pytest.approx(100 * pump.failures / 30)
    assert repairs["prevention"]["value"] == pytest.approx(1 / (1 + pump.failures))
    assert repairs["restoration"]["lognormal"]["mu"] == pytest.approx(1, abs=0.1)
    for which, scale in (("first", 100_000), ("later", 50_000)):
        mean = client.get(address(pump), {"lives": which}).context["mean_life"]
        assert mean["lower"] < Weibull(3, scale).mean < mean["upper"]


def test_the_details_join_the_report(pump):
    report = full_report(pump.model)
    add_details(report, pump.model_id)
    assert report["details"]["failures"] == pump.failures + 1
    failures = {part["component"]: part["details"]["failures"] for part in report["components"]}
    assert failures == {"pump": pump.failures, "lamp": 1}


def test_an_assembly_is_not_shown_as_never_failing(add, client, clerk):
    add("vehicles", *vehicle_rows("A", 1))
    add("components", {"component": "engine", "models": ["A"]})
    add("components", {"component": "pump", "parent": "engine", "models": ["A"]})
    add("failures", at("A0", 4000) | {"component": "pump"})
    compute()
    client.force_login(clerk)
    engine = Fitment.objects.get(component__code="engine")
    table = client.get(reverse("model", args=[engine.model_id])).context["table"]
    assert [row["component"] for row in table.rows] == ["pump"]
    assert "Its parts have pages of their own" in client.get(address(engine)).text


def test_an_engineer_pins_a_law_and_a_manager_may_not(client, pump, manager):
    client.post(address(pump), {"law": "exponential"})
    assert read(pump.model_id, "report").stale
    compute()
    assert "do not agree with the law “Exponential”" in client.get(address(pump)).text
    assert client.post(address(pump), {"assumed_shape": "0"}).context["law_form"].errors
    client.post(address(pump), {"law": ""})
    assert read(pump.model_id, "report").stale
    client.force_login(manager)
    assert client.post(address(pump), {"law": "gamma"}).status_code == 403
    assert LawChoice.objects.get().law == ""


def test_pinned_laws_survive_an_export_and_an_import(add, worked_fleet, tmp_path):
    row = {"model": "T1", "component": "PUMP", "law": "exponential_sum", "assumed_shape": 2.5}
    add("laws", row)
    path = str(tmp_path / "laws.csv")
    call_command("export", "laws", path)
    LawChoice.objects.all().delete()
    call_command("import", "laws", path)
    assert list(KINDS["laws"].export_rows(None)) == [row]
    for wrong in ({"law": "cauchy"}, {"assumed_shape": 0.0}):
        with pytest.raises(Refused, match=next(iter(wrong))):
            add("laws", row | wrong)


def test_a_new_model_borrows_a_shape_from_its_analog(client, pump):
    url = address(Fitment.objects.get(model__code="B"))
    [analog] = client.get(url).context["analogs"]
    client.post(url, {"assumed_shape": analog["rounded"]})
    compute()
    fallback = client.get(url).context["fallback"]
    assert fallback["shape"] == pytest.approx(analog["shape"]["value"], abs=0.005)
    assert fallback["b10"]["value"] is None
    assert fallback["b10"]["lower"] > 0


@pytest.mark.parametrize(
    ("vehicles", "failures", "model_says", "component_says"),
    [
        (0, 0, "no vehicles yet", "no lives of known age"),
        (1, 0, "no failure yet", "No life has ended in a failure"),
        (1, 1, "fails once in", "too few failures"),
    ],
)
def test_thin_records_give_honest_pages(
    add, client, clerk, vehicles, failures, model_says, component_says
):
    add("models", {"model": "A"})
    add("components", {"component": "pump", "models": ["A"]})
    add("vehicles", *vehicle_rows("A", vehicles))
    add("readings", *[at("A0", 9000)] * vehicles)
    add("failures", *[at("A0", 4000) | {"component": "pump"}] * failures)
    client.force_login(clerk)
    model = reverse("model", args=[VehicleModel.objects.get().pk])
    component = address(Fitment.objects.get())
    assert all("being worked out" in client.get(url).text for url in (model, component))
    compute()
    assert model_says in client.get(model).text
    assert component_says in client.get(component).text


def test_a_component_that_the_model_does_not_carry_is_not_found(client, clerk, worked_fleet):
    client.force_login(clerk)
    stranger = Component.objects.create(code="stranger")
    assert client.get(reverse("component", args=[worked_fleet.pk, stranger.pk])).status_code == 404


def test_the_component_page_draws_its_charts(page, log_in, engineer, pump):
    from playwright.sync_api import expect

    log_in(engineer)
    page.goto(address(pump))
    for title in ("Survival curve", "Cost against the age", "Renewal function", "Probability plot"):
        figure = page.locator("figure", has_text=title)
        figure.scroll_into_view_if_needed()
        expect(figure.locator(".scatterlayer .trace").first).to_be_attached(timeout=20_000)
