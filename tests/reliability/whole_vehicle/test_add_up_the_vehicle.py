import html
import math
import re
from collections import Counter

import numpy as np
import pytest
from django.urls import reverse
from scipy.integrate import cumulative_trapezoid

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.records import COUNTED, Failure
from fleet.writes.base import Refused
from reliability.engine import bring_up_to_date, read
from reliability.engine.renewals import Process
from reliability.models.blocks import Block
from reliability.stats import Lives, Weibull
from reliability.whole_vehicle.failure_modes import mode_shares

LIFE = 350_000.0


def design(add, *parts, speed=None):
    """A model with no vehicles, whose elements fail at random with the given mean lives."""
    add("models", {"model": "M", "normative_life": LIFE, "mean_speed": speed})
    for code, parent, mean_life, more in parts:
        fitting = {"positions": more.pop("positions", [])}
        add("components", {"component": code, "models": ["M"], "parent": parent, **fitting})
        add("blocks", {"model": "M", "component": code, "mean_life": mean_life, **more})


def whole(api):
    bring_up_to_date(jobs=["vehicle"])
    result = api.get("/api/v1/models/M/whole-vehicle/").json()
    return result, {element["component"]: element for element in result["elements"]}


def test_the_published_semi_trailer_adds_up(add, api):
    """KZAP-9370: five frame elements by their H, and the other assemblies by their L₀."""
    frame = [(f"F{h}", "FRAME", LIFE / h, {}) for h in (0.229, 0.257, 0.262, 0.323, 0.370)]
    others = [(f"A{l0}", None, 1000.0 * l0, {}) for l0 in (135, 340, 260, 130, 105, 380, 395)]
    design(add, ("FRAME", None, None, {}), *frame, *others)
    result, elements = whole(api)
    assert elements["FRAME"]["operated"]["expected_failures"] == pytest.approx(1.441, abs=1e-3)
    assert round(elements["FRAME"]["operated"]["usage_per_failure"] / 1000) == 243
    assert round(result["operated"]["usage_per_failure"] / 1000, 2) == 24.58
    assert max(elements, key=lambda code: elements[code]["shares"]["failures"]) == "A105"
    doubled = next(option for option in elements["FRAME"]["what_if"] if option["factor"] == 2)
    saved = result["operated"]["expected_failures"] - doubled["operated"]["expected_failures"]
    assert saved == pytest.approx(1.441 / 2, abs=1e-3)
    report = read(VehicleModel.objects.get().pk, "report").data
    assert report["expected_failures"] == pytest.approx(result["operated"]["expected_failures"])


@pytest.mark.parametrize("by", ["positions", "parts"])
def test_a_parallel_pair_needs_repairs_but_seldom_stops(add, api, by):
    member = {"down_hours": 25.0}
    if by == "positions":
        pair = member | {"positions": ["1", "2"], "positions_needed": 1}
        design(add, ("PUMP", None, 100_000.0, pair), speed=40.0)
    else:
        pumps = [(code, "PUMP", 100_000.0, dict(member)) for code in "AB"]
        design(add, ("PUMP", None, None, {}), *pumps, speed=40.0)
        add("blocks", {"model": "M", "component": "PUMP", "parts_needed": 1})
    result, _ = whole(api)
    rate, repair = 1 / 100_000, 1 / (25 * 40)
    assert result["operated"]["expected_failures"] == pytest.approx(7, abs=1e-3)
    # The mean time between failures of a repaired pair is (2λ + μ) / 2λ².
    expected = LIFE * 2 * rate**2 / (2 * rate + repair)
    assert result["stops"]["expected_failures"] == pytest.approx(expected, rel=1e-3)
    assert result["mission"][-1]["value"] == pytest.approx(1 - (1 - math.exp(-3.5)) ** 2)


def test_with_no_down_time_a_pair_counts_as_in_series_and_says_so(add, api):
    design(add, ("PUMP", None, 100_000.0, {"positions": ["1", "2"], "positions_needed": 1}))
    result, elements = whole(api)
    assert result["stops"]["expected_failures"] == pytest.approx(7, abs=1e-3)
    assert "in series" in elements["PUMP"]["note"]


def test_an_element_with_too_few_failures_counts_by_its_rate(worked_fleet, api):
    VehicleModel.objects.update(code="M", key="m", normative_life=160_000)
    result, elements = whole(api)
    assert (elements["BRAKE"]["basis"], elements["PUMP"]["basis"]) == ("rate", "fitted")
    assert elements["BRAKE"]["operated"]["expected_failures"] == pytest.approx(0.5)
    assert result["observed"][-1]["value"] > 0


def test_with_no_usage_and_no_law_an_elements_h_is_unknown(add):
    design(add, ("HOSE", None, None, {}), ("PUMP", None, LIFE, {}))
    bring_up_to_date(jobs=[])
    hose, pump = read(VehicleModel.objects.get().pk, "report").data["components"]
    assert (hose["expected_failures"], round(pump["expected_failures"], 3)) == (None, 1)


def test_an_engineer_edits_a_block_and_the_page_follows(worked_fleet, add, client, engineer):
    add("models", {"model": "T1", "mean_speed": 40.0})
    client.force_login(engineer)
    address = reverse("block", args=[worked_fleet.pk, Component.objects.get(code="BRAKE").pk])
    assert "mean_life" in client.post(address, {"shape": "2"}).context["form"].errors
    client.post(address, {"positions_needed": "1", "mean_life": "90 000", "shape": "2"})
    assert Block.objects.values_list("positions_needed", "mean_life").get() == (1, 90_000)
    bring_up_to_date(jobs=["vehicle"])
    page = client.get(reverse("whole-vehicle", args=[worked_fleet.pk]), {"factor": "3"})
    assert "any one of 2 will do" in page.text
    assert "entered law" in page.text
    assert page.context["what_if"]["factor"] == 3


def test_a_block_cannot_need_more_members_than_it_has(worked_fleet, add):
    with pytest.raises(Refused, match="only 2"):
        add("blocks", {"model": "T1", "component": "BRAKE", "positions_needed": 3})


@pytest.mark.parametrize("horizon", [40.0, 300.0])
def test_modes_share_h_as_in_a_simulation(horizon):
    """A third of all lives end in a crack, but far more of those that end early."""
    rng = np.random.default_rng(3)

    def draw(*size):
        early, worn = 300 * rng.weibull(0.8, size), 100 * rng.weibull(4, size)
        return np.minimum(early, worn), np.where(early < worn, "crack", "wear")

    class Sooner(Weibull):
        def _log_sf(self, age):
            return -((age / 300) ** 0.8) - (age / 100) ** 4

        def _integral_sf(self, age):
            grid = np.linspace(0, 400, 40_001)
            return np.interp(age, grid, cumulative_trapezoid(self.sf(grid), grid, initial=0))

    ages, modes = draw(40_000, 12)
    seen = modes[ages.cumsum(axis=1) <= horizon]
    ages, modes = draw(20_000)
    process = Process("fitted", Sooner(1.5, 80))
    shares = mode_shares(process, horizon, Lives(ages), modes, Counter(modes))
    assert shares == pytest.approx({mode: (seen == mode).mean() for mode in shares}, abs=0.015)


def test_an_element_and_its_modes_add_up_and_open_their_cards(worked_fleet, api, client, manager):
    VehicleModel.objects.update(code="M", key="m", normative_life=160_000)
    pump = Component.objects.get(code="PUMP")
    Failure.objects.update(mode="")
    cards = Failure.objects.filter(COUNTED, component=pump).values_list("pk", flat=True)
    Failure.objects.filter(pk__in=list(cards[:3])).update(mode="leak & drip")
    _, elements = whole(api)
    assert elements["BRAKE"]["modes"] == []
    leak, unstated = elements["PUMP"]["modes"]
    assert (leak["mode"], leak["failures"], unstated["mode"]) == ("leak & drip", 3, "")
    whole_pump = elements["PUMP"]["operated"]["expected_failures"]
    assert leak["operated"]["expected_failures"] == pytest.approx(0.6 * whole_pump)
    assert unstated["designed"]["usage_per_failure"] == pytest.approx(160_000 / 0.4 / whole_pump)
    client.force_login(manager)
    page = client.get(reverse("whole-vehicle", args=[worked_fleet.pk])).text
    table = page[page.index('id="table-elements"') :]
    links = re.findall(rf'href="([^"]*component={pump.pk}&[^"]*)"', table)
    opened = [client.get(html.unescape(link)).context["table"] for link in dict.fromkeys(links)]
    assert (len(links), [len(cards.page.rows) for cards in opened]) == (12, [5, 3, 2])


def test_a_block_outdates_the_model_that_it_leaves_and_none_if_unchanged(add, api):
    design(add, ("PUMP", None, 100_000.0, {}))
    add("components", {"component": "PUMP", "models": ["OTHER"]})
    whole(api)
    add("blocks", {"model": "M", "component": "PUMP", "mean_life": 100_000.0})
    assert not api.get("/api/v1/models/M/whole-vehicle/").json()["stale"]
    api.patch(f"/api/v1/blocks/{Block.objects.get().pk}/", {"model": "OTHER"})
    assert whole(api)[1]["PUMP"]["basis"] == "none"
