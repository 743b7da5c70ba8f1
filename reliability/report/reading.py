"""A model's whole report, put together from its stored results."""

from typing import Any

from fleet.models.catalogue import VehicleModel
from reliability.engine.store import FAILED, NOT_YET, REPORT, read_keys
from reliability.stats import Estimate


def full_report(model: VehicleModel) -> dict[str, Any]:
    stored = read_keys(model.pk, REPORT)
    head = {
        "model": model.code,
        "unit": model.unit,
        "stale": stored.stale,
        "computed_at": stored.computed_at and stored.computed_at.isoformat(),
    }
    if "" not in stored.data:
        return head | _withheld(FAILED if stored.failed else NOT_YET)
    summary = stored.data[""]
    components = [stored.data[str(component["id"])] for component in summary["components"]]
    return head | {"reason": None} | summary | {"components": components}


def _withheld(reason: str) -> dict[str, Any]:
    estimate = Estimate.withheld(reason).to_dict()
    return {
        "reason": reason,
        **dict.fromkeys(("vehicles", "exposure", "failures")),
        "mtbf": estimate,
        "availability": {"inherent": estimate, "operational": estimate},
        "renewal": [],
        "economic_life": {"years": None, "cost_per_year": None, "reason": reason},
        "components": [],
    }
