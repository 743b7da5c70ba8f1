from datetime import date, timedelta

import numpy as np
import pytest

from fleet.models.catalogue import VehicleModel
from reliability.engine import bring_up_to_date, read

NEW = date(2020, 1, 1)


@pytest.fixture
def result(db):
    def result(model, job, key=""):
        bring_up_to_date([model.pk], jobs=[job])
        return read(model.pk, job, str(key)).data

    return result


@pytest.fixture
def fleet(add):
    """Add vehicles that run 100 a day from new, each with a pump that fails at the given usages."""

    def fleet(model, failures, *, days=1000, depot="North", unit="km", component="pump", **columns):
        same = {"model": model, "depot": depot, "unit": unit, "in_service_on": NEW, **columns}
        add("vehicles", *({"vehicle": code, "observed_from": 0, **same} for code in failures))
        add("components", {"component": component, "models": [model], "failure_cost": 500})
        last = {"date": NEW + timedelta(days), "meter": 100 * days}
        add("readings", *({"vehicle": code, **last} for code in failures))
        cards = [
            {"vehicle": code, "date": NEW + timedelta(usage // 100), "meter": usage}
            | {"component": component, "find_hours": 1, "fix_hours": 4}
            for code, usages in failures.items()
            for usage in usages
        ]
        add("failures", *cards)
        return VehicleModel.objects.get(code=model)

    return fleet


@pytest.fixture
def renewals():
    """Usages of failure by vehicle; `scale(usage)` is the scale of a part fitted then."""
    rng = np.random.default_rng(8)

    def renewals(prefix, count, scale, shape=3, until=100_000):
        failures = {f"{prefix}{number}": [] for number in range(count)}
        for usages in failures.values():
            usage = 0
            while (usage := usage + 1 + round(scale(usage) * rng.weibull(shape))) < until:
                usages.append(usage)
        return failures

    return renewals
