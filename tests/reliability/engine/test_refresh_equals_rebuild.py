"""A refresh keeps what a card has hardly moved, and must still agree with a rebuild."""

from datetime import timedelta

import numpy as np
import pytest
from django.core.management import call_command
from django.utils import timezone

from fleet.changes import mark_changed
from fleet.models import Fitment, VehicleModel
from reliability.engine import bring_up_to_date, context, read_keys
from reliability.stats.carry_over import DERIVED_TOLERANCE, LOGLIK_TOLERANCE, TOLERANCE

VEHICLES, DAYS, PACE = 240, 1000, 100
SHAPES = {"PUMP": 3.0, "BELT": 1.8, "LAMP": 1.0}


def at(vehicle, km, **fields):
    moment = timezone.now() - timedelta(DAYS + 200 - km / PACE)
    return {"vehicle": f"V{vehicle}", "date": moment, "meter": float(km), **fields}


@pytest.fixture
def model(add):
    rng, numbers, end = np.random.default_rng(1), range(VEHICLES), DAYS * PACE
    depots = [{"vehicle": f"V{n}", "depot": "NS"[n % 2]} for n in numbers]
    add("vehicles", *(row | {"model": "M", "observed_from": 0} for row in depots))
    costs = {"models": ["M"], "preventive_cost": 100.0, "failure_cost": 600.0}
    add("components", *({"component": code, **costs} for code in SHAPES))
    add("readings", *(at(n, km) for n in numbers for km in (0, end)))
    failures = [
        at(n, km, component=code)
        for code, shape in SHAPES.items()
        for n in numbers
        for km in np.ceil(60_000 * rng.weibull(shape, 12)).cumsum()
        if km < end
    ]
    add("failures", *failures)
    bring_up_to_date(jobs=[])
    return VehicleModel.objects.get()


def components(model):
    bring_up_to_date(jobs=[])
    stored = read_keys(model.pk, "report").data
    return {part["component"]: part for key, part in stored.items() if key.isdigit()}


def assert_close(ours, theirs, tolerance):
    if isinstance(ours, dict):
        assert ours.keys() == theirs.keys()
        ours, theirs = list(ours.values()), [theirs[key] for key in ours]
    if isinstance(ours, list):
        for one, other in zip(ours, theirs, strict=True):
            assert_close(one, other, tolerance)
    elif isinstance(ours, float):
        assert ours == pytest.approx(theirs, rel=tolerance, abs=1e-9)
    else:
        assert ours == theirs


def assert_equals_a_rebuild(model):
    refreshed = components(model)
    call_command("recompute", "--background")
    for code, rebuilt in components(model).items():
        part = refreshed[code]
        for which, life in rebuilt.pop("lives").items():
            own = part["lives"][which]
            for key in ("failures", "exposure", "survival", "best", "wears_out"):
                assert own[key] == life[key]
            for law in ("weibull", life["best"]):
                for key in ("b10", "mean", "bounds"):
                    assert_close(own["fits"][law][key], life["fits"][law][key], TOLERANCE)
            for law, fit in life["fits"].items():
                assert abs(own["fits"][law]["loglik"] - fit["loglik"]) <= LOGLIK_TOLERANCE
        assert (part["exposure"], part["mtbf"]) == (rebuilt["exposure"], rebuilt["mtbf"])
        assert_close({key: part[key] for key in rebuilt}, rebuilt, DERIVED_TOLERANCE)


def test_a_card_refits_its_own_component_alone(model, add, monkeypatch):
    before, fitted, analyse = components(model), [], context.analyse_lives
    monkeypatch.setattr(
        context, "analyse_lives", lambda lives, **more: fitted.append(1) or analyse(lives, **more)
    )
    add("failures", at(0, DAYS * PACE + 50, component="LAMP"))
    after = components(model)
    assert len(fitted) == 2
    assert after["PUMP"]["exposure"] == before["PUMP"]["exposure"] + 50
    for key in ("replacement", "spares_next_year", "repair_quality"):
        assert after["PUMP"][key] == before["PUMP"][key]
    assert_equals_a_rebuild(model)


def test_small_changes_do_not_add_up(model, add):
    for first in range(0, 100, 20):
        add("readings", *(at(n, DAYS * PACE + 60) for n in range(first, first + 20)))
        bring_up_to_date(jobs=[])
    assert_equals_a_rebuild(model)


def test_new_costs_change_the_advice_though_the_fits_are_kept(model):
    before = components(model)["PUMP"]["replacement"]["age"]
    Fitment.objects.update(failure_cost=3000)
    mark_changed([model.pk])
    assert components(model)["PUMP"]["replacement"]["age"] < 0.7 * before
    assert_equals_a_rebuild(model)
