"""Service levels, strategies, a season, stock and workshops for the simulated fleet."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.writes.settings import put
from maintenance.models.strategies import Decision
from meantime.demo.catalogue import MAKES
from meantime.demo.load import Demo

# Model, component, strategy, interval, criticality.
STRATEGIES = (
    ("DT-30", "FAN-BELT", "scheduled", 32_000, "high"),
    ("DT-30", "STEERING-JOINT", "by_reliability", 40_000, "high"),
    ("DT-30", "BATTERY", "run_to_failure", None, "low"),
    ("ST-20", "WIRING", "run_to_failure", None, "low"),
    ("ST-20", "BRAKE-LINING", "on_condition", None, "high"),
    ("ST-24", "HUB-BEARING", "by_reliability", 320_000, "high"),
    ("CB-12", "COMPRESSOR", "by_reliability", 240_000, "high"),
    ("EX-45", "TEETH", "by_reliability", 500, "medium"),
)
# Labour hours a month; the polar mine's are too few.
WORKSHOPS = {"CEN": 480, "RIV": 320, "LAK": 160, "HAR": 320, "POL": 300, "TUN": 420}


def load(demo: Demo) -> None:
    engineer = demo.users["engineer"]
    levels: list[Row] = [
        {"model": make.code, "level": code, "period": period, "labour_hours": hours}
        for make in MAKES
        for code, period, hours in make.services
    ]
    overhaul = {"level": _("Overhaul"), "period": 8000, "labour_hours": 160, "overhaul": True}
    put(kind="service-levels", rows=[*levels, {"model": "EX-45", **overhaul}], actor=engineer)

    names = ("model", "component", "strategy", "interval", "criticality")
    put(
        kind="strategies",
        rows=[dict(zip(names, row, strict=True)) for row in STRATEGIES],
        actor=engineer,
    )
    # The simulated belts have been replaced on schedule from the start.
    Decision.objects.filter(strategy="scheduled").update(
        decided_at=timezone.now() - timedelta(days=6 * 365)
    )
    offer = {"model": "EX-45", "component": "TEETH", "supplier": _("Hardfaced Parts")}
    figures = {"preventive_cost": 720, "repair_cost": 1020, "mean_life": 760, "life_deviation": 110}
    put(kind="supplier-offers", rows=[offer | figures], actor=engineer)

    start = demo.today + timedelta(days=25)
    season = {"depot": "TUN", "name": _("Winter road"), "model": "DT-30", "starts_on": start}
    put(kind="seasons", rows=[season | {"ends_on": start + timedelta(days=60)}], actor=engineer)
    hours = [{"depot": depot, "hours_per_month": each} for depot, each in WORKSHOPS.items()]
    put(kind="workshops", rows=hours, actor=engineer)
    put(kind="stock", rows=[*_stock("CEN"), *_stock("POL")], actor=engineer)


def _stock(depot: str) -> list[Row]:
    """The same few of everything, as a store without a forecast might keep."""
    parts = {p.code: p for make in MAKES if depot in make.vehicles for p in make.parts if p.shape}
    return [
        {
            "depot": depot,
            "component": code,
            "on_hand": 4 if part.costs[0] > 400 else 8,
            "lead_days": 60 if part.costs[0] > 400 else 14,
        }
        for code, part in parts.items()
    ]
