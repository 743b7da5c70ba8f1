import pytest
from django.urls import reverse
from playwright.sync_api import expect

from fleet.models.catalogue import Fitment
from fleet.writes.base import Refused
from maintenance.models.strategies import Decision, Policy, ServiceLevel


@pytest.fixture
def url(pumps, pump, compute):
    compute("intervals")
    return reverse("interval", args=[pumps.pk, pump.pk])


def advice(api):
    return api.get("/api/v1/models/P/intervals/").json()["components"][0]


def test_three_rules_stand_side_by_side_with_the_yearly_saving(pumps, add, compute, api):
    add("service-levels", {"model": "P", "level": "O", "period": 400_000, "overhaul": True})
    compute("intervals")
    pump = advice(api)
    age, cycle, reliability = (pump["options"][rule] for rule in ("age", "cycle", "reliability"))
    assert pump["suggestion"]["strategy"] == "by_reliability"
    assert pump["costs"]["damage"] == {"value": 200, "typed": False, "records": pump["failures"]}
    assert reliability["age"] == pytest.approx(40_000 * 0.10536 ** (1 / 3), rel=0.12)
    assert cycle["per_cycle"] == pytest.approx(400_000 / cycle["age"])
    waiting = pump["replacement"]["run_to_failure_cost_rate"]
    yearly = age["yearly_saving"]
    assert yearly["value"] == pytest.approx((waiting - age["cost_rate"]) * 40 * 36_500, rel=1e-3)
    assert 0 < yearly["lower"] < yearly["value"] < yearly["upper"]


def test_new_data_propose_a_change_and_never_move_the_interval(
    url, client, manager, add, compute, api
):
    client.force_login(manager)
    adopted = round(advice(api)["options"]["age"]["age"], -2)
    client.post(url, {"rule": "age", "interval": adopted})
    compute("intervals")
    assert advice(api)["proposal"] is None
    add("strategies", {"model": "P", "component": "PUMP", "damage_cost": 5000})
    compute("intervals")
    assert advice(api)["proposal"]["interval"] < 0.6 * adopted
    assert Policy.objects.get().interval == adopted
    assert [(d.interval, d.author) for d in Decision.objects.all()] == [(adopted, "manager")]
    assert "The records now point to" in client.get(url).text


@pytest.mark.parametrize(("level", "warned"), [(0.0, False), (1.0, True)])
def test_advice_from_a_rejected_law_says_so(
    url, client, clerk, compute, monkeypatch, level, warned
):
    monkeypatch.setattr("reliability.stats.goodness.REJECT_BELOW", level)
    compute("details")
    client.force_login(clerk)
    assert ("do not agree with the law" in client.get(url).text) == warned


def test_a_clerk_reads_but_cannot_adopt(url, client, clerk):
    client.force_login(clerk)
    assert "Replace it at" in client.get(url).text
    assert client.post(url, {"rule": "age", "interval": 100}).status_code == 403
    for query in ("damage=-1", "damage=nan", "required=100", "required=x"):
        assert "out of range" in client.get(f"{url}?{query}").text


def test_the_sliders_move_the_advice_and_adopting_keeps_them(url, page, log_in, manager):
    log_in(manager)
    page.goto(url)
    answer = page.locator("#verdict strong").first
    before = answer.inner_text()
    page.get_by_label("Damage of a breakdown", exact=True).fill("2500")
    expect(answer).not_to_have_text(before)
    page.get_by_label("Required reliability", exact=True).fill("99")
    row = page.get_by_role("row").filter(has_text="Required reliability")
    expect(row).to_contain_text("99.0%")
    row.get_by_role("link", name="Adopt").click()
    page.get_by_role("button", name="Adopt and phase in").click()
    expect(page.get_by_text("is adopted, and the plan will follow it")).to_be_visible()
    policy = Policy.objects.get()
    assert (policy.rule, policy.required_reliability, policy.damage_cost) == (
        "reliability",
        0.99,
        2500,
    )
    assert policy.interval == pytest.approx(40_000 * 0.01005 ** (1 / 3), rel=0.25)


def test_typed_suppliers_give_the_worked_bucket_teeth(add, compute, api):
    add("vehicles", {"vehicle": "E1", "model": "P", "depot": "North", "unit": "h"})
    add("components", {"component": "TEETH", "models": ["P"]})
    teeth = {"model": "P", "component": "TEETH"}
    add("strategies", {**teeth, "damage_cost": 1000})
    names = ("supplier", "mean_life", "life_deviation", "preventive_cost", "repair_cost")
    offers = [("cheap", 450, 120, 400, 700), ("dear", 550, 100, 500, 800)]
    add("supplier-offers", *(teeth | dict(zip(names, offer, strict=True)) for offer in offers))
    compute("intervals")
    found = [
        (s["supplier"], round(s["age"], 1), round(s["cost_rate"], 4))
        for s in advice(api)["suppliers"]
    ]
    assert found == [("dear", 388.0, 1.4734), ("cheap", 284.3, 1.8183)]


def test_suppliers_are_compared_from_the_fleets_own_records(simulate, add, ago, compute, api):
    simulate("P", 2, 1000, scale=1e9)
    add("components", {"component": "PUMP", "preventive_cost": 100, "failure_cost": 500})
    for vehicle, supplier, life, cost in (
        ("P-0", "Long", 15_000, 340),
        ("P-1", "Short", 7_000, 300),
    ):
        meters = [life * (i + 0.1 * (i % 3)) for i in range(1, 7)]
        card = {"vehicle": vehicle, "component": "PUMP", "supplier": supplier, "cost": cost}
        add("failures", *({**card, "date": ago(1000 - m / 100), "meter": m} for m in meters))
    compute("intervals")
    long, short = sorted(advice(api)["suppliers"], key=lambda s: s["supplier"])
    assert (long["preventive_cost"], short["preventive_cost"]) == (120, 80)
    assert long["failures"] == short["failures"] == 5
    assert long["mean_life"]["value"] == pytest.approx(15_000, rel=0.05)


def test_an_engineer_chooses_a_strategy_and_types_costs(trucks, client, engineer):
    client.force_login(engineer)
    fitment = Fitment.objects.get()
    url = reverse("strategy", args=[trucks.pk, fitment.component_id])
    assert "needs an interval" in client.post(url, {"strategy": "by_reliability"}).text
    typed = {"strategy": "run_to_failure", "interval": "50 000", "failure_cost": "12.5"}
    assert client.post(url, {**typed, "criticality": "low"}).status_code == 302
    policy = Policy.objects.get()
    assert (policy.strategy, policy.interval, policy.criticality) == ("run_to_failure", None, "low")
    assert Fitment.objects.get().failure_cost == 12.5


def test_each_level_takes_in_the_parts_that_fall_on_it(trucks, add, compute, api):
    levels = [("A", 10_000), ("B", 20_000)]
    add("service-levels", *({"model": "M", "level": code, "period": p} for code, p in levels))
    add("components", {"component": "OIL", "models": ["M"]})
    add("strategies", {"model": "M", "component": "OIL", "strategy": "scheduled", "interval": 45e3})
    compute("intervals")
    found = api.get("/api/v1/models/M/intervals/").json()["service_levels"]
    takes = {lv["level"]: [(c["component"], c["every"]) for c in lv["takes"]] for lv in found}
    assert takes == {"A": [("BELT", 5)], "B": [("OIL", 2)]}


def test_a_grid_with_one_bad_row_stores_nothing(trucks, client, engineer):
    client.force_login(engineer)
    url = reverse("service-levels", args=[trucks.pk])
    rows = {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 0}
    rows |= {"form-0-level": "A", "form-0-period": "15 000", "form-1-level": "a"}
    assert "stored already" in client.post(url, {**rows, "form-1-period": "9"}).text
    assert not ServiceLevel.objects.exists()
    client.post(url, {**rows, "form-1-level": "B", "form-1-period": "60000"})
    a, b = ServiceLevel.objects.all()
    rows |= {"form-INITIAL_FORMS": 2, "form-0-id": a.pk, "form-0-period": "10000"}
    client.post(url, {**rows, "form-1-id": b.pk, "form-1-DELETE": "on"})
    assert list(ServiceLevel.objects.values_list("code", "period")) == [("A", 10_000)]


@pytest.mark.parametrize(
    ("kind", "row", "column"),
    [
        (
            "strategies",
            {"component": "BELT", "strategy": "on_condition", "interval": 5},
            "interval",
        ),
        ("strategies", {"component": "BELT", "required_reliability": 1}, "required_reliability"),
        ("service-levels", {"level": "A", "period": 0}, "period"),
        (
            "supplier-offers",
            {"component": "BELT", "supplier": "S", "mean_life": 5},
            "life_deviation",
        ),
    ],
)
def test_a_setting_that_makes_no_sense_is_refused_by_column(trucks, add, kind, row, column):
    with pytest.raises(Refused) as refusal:
        add(kind, {"model": "M", **row})
    assert list(refusal.value.errors) == [column]


def test_an_interval_that_services_cut_short_is_priced_as_the_plan_keeps_it(
    pumps, add, compute, api
):
    add("service-levels", {"model": "P", "level": "A", "period": 12_000})
    add("strategies", {"model": "P", "component": "PUMP", "strategy": "scheduled", "interval": 2e4})
    compute("intervals")
    options = advice(api)["options"]
    assert options["planned"]["age"] == 12_000
    assert options["planned"]["cost_rate"] > options["adopted"]["cost_rate"]
