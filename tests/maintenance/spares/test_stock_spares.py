import pytest
from django.urls import reverse

from fleet.models.depots import Depot
from maintenance.models.supply import Stock, Workshop


def results(api, path):
    return api.get(f"/api/v1/{path}").json()["results"]


def test_demand_adds_up_over_depots_and_months(pumps, compute, api):
    compute("plan")
    [fleet], [north], [south] = (
        results(api, f"spares/{q}") for q in ("", "?depot=North", "?depot=South")
    )
    assert fleet["mean"] == pytest.approx(40 * 36_500 / 35_719, rel=0.12)
    assert fleet["mean"] == pytest.approx(north["mean"] + south["mean"], abs=1e-3)
    assert fleet["mean"] == pytest.approx(sum(fleet["monthly"]))
    assert fleet["norm"] == pytest.approx(fleet["mean"] / 40 * 100)
    assert fleet["mean"] < fleet["stock"] <= north["stock"] + south["stock"]
    assert results(api, "spares/?service_level=0.999")[0]["stock"] > fleet["stock"]
    for level in ("1", "nan", "0"):
        assert api.get(f"/api/v1/spares/?service_level={level}").status_code == 400


def test_models_that_share_a_component_share_its_stock(simulate, compute, api):
    simulate("P", 10, 1100)
    simulate("Q", 10, 1100, seed=4)
    compute("plan")
    [both], [p], [q] = (results(api, f"spares/{query}") for query in ("", "?model=P", "?model=Q"))
    assert both["mean"] == pytest.approx(p["mean"] + q["mean"])


@pytest.mark.parametrize(
    ("stock", "quantity"),
    [
        ({"on_hand": 0, "lead_days": 10}, None),
        ({"on_hand": 0, "lead_days": 120}, 1),
        ({"on_hand": 0, "on_order": 1, "lead_days": 120}, None),
    ],
)
def test_an_order_covers_the_lead_time(trucks, add, compute, api, stock, quantity):
    """North's one belt falls due in 140 days."""
    compute("plan")
    add("stock", {"depot": "North", "component": "BELT", **stock})
    assert [order["quantity"] for order in results(api, "orders/")] == (
        [quantity] if quantity else []
    )


def test_labour_follows_from_demand_and_is_set_against_capacity(
    pumps, add, compute, api, client, clerk
):
    levels = [("A", 10_000, 2), ("B", 50_000, 10)]
    add(
        "service-levels",
        *({"model": "P", "level": c, "period": p, "labour_hours": h} for c, p, h in levels),
    )
    add("workshops", {"depot": "North", "hours_per_month": 10})
    compute("plan")
    months, [pump] = results(api, "workload/?depot=North"), results(api, "spares/?depot=North")
    assert sum(m["repairs"] for m in months) == pytest.approx(4 * pump["mean"], rel=1e-3)
    # Each 50,000 km take four A and one B.
    assert sum(m["services"] for m in months) == pytest.approx(20 * 36_500 / 50_000 * 18, rel=1e-3)
    assert sum(m["capacity"] for m in months) == pytest.approx(120, rel=0.02)
    client.force_login(clerk)
    assert "<strong>North</strong> will fall short" in client.get(reverse("capacity")).text


def test_a_manager_enters_the_stock_of_their_own_depot_only(trucks, client, make_user):
    north, south = Depot.objects.order_by("code")
    client.force_login(make_user("north", "manager", north))
    rows = {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 1, "form-0-component": "BELT"}
    rows |= {"form-0-on_hand": "7"}
    assert client.post(reverse("stock", args=[south.pk]), rows).status_code == 404
    assert client.post(reverse("stock", args=[north.pk]), rows).status_code == 302
    assert list(Stock.objects.values_list("depot", "on_hand", "on_order")) == [(north.pk, 7, 0)]


@pytest.mark.parametrize("fleet", ["empty", "pumps"])
def test_every_page_opens_and_exports(fleet, request, add, compute, client, engineer):
    model = (
        request.getfixturevalue("pumps").pk
        if fleet == "pumps"
        else add("models", {"model": "P"})[0]
    )
    [component] = add("components", {"component": "PUMP", "models": ["P"]})
    pages = [reverse(name) for name in ("plan", "spares", "orders", "capacity")]
    pages += [reverse(name, args=[model]) for name in ("strategies", "intervals", "backtest")]
    pages += [
        reverse("interval", args=[model, component]),
        reverse("spares-component", args=[component]),
    ]
    client.force_login(engineer)
    assert {client.get(page).status_code for page in pages} == {200}
    compute("intervals", "plan", "backtest")
    for page in pages:
        assert 'class="answer' in client.get(page).text, page
        export = client.get(page, {"export": "csv"})
        assert export.status_code == 200
        assert fleet == "empty" or export["Content-Type"].startswith("text/csv")


def test_a_workshops_hours_can_be_cleared(trucks, add, client, manager):
    north, south = Depot.objects.order_by("code")
    add("workshops", *({"depot": depot.code, "hours_per_month": 10} for depot in (north, south)))
    client.force_login(manager)
    form = {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 2, "form-1-hours_per_month": 10}
    form |= {"form-0-depot": north.code, "form-1-depot": south.code}
    assert client.post(reverse("workshops"), form).status_code == 302
    assert [workshop.depot for workshop in Workshop.objects.all()] == [south]
