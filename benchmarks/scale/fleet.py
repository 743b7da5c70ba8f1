"""The simulated reference fleet, copied straight into the tables."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
from django.db import connection, transaction
from django.db.models import NOT_PROVIDED
from scipy.special import gamma

from fleet.models.records import Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin
from fleet.writes.store import store

COMPONENTS = 40
DEPOTS = 20
RECORDS_PER_VEHICLE = 100  # cards on average, and readings exactly
DAYS = 2500
DAILY_KM = 200
SHAPES = np.linspace(0.9, 3.2, COMPONENTS)


@dataclass(frozen=True)
class Fleet:
    models: list[str]
    start: datetime
    # code, model, daily_km, meter (now), by vehicle id
    vehicles: pd.DataFrame
    cards: int
    readings: int


def component_code(index):
    return f"C{index:02}"


def build(models, vehicles_per_model, seed=1):
    """Every vehicle is observed from new for DAYS, with parts that fail by known Weibull laws."""
    rng = np.random.default_rng(seed)
    start = datetime.now(UTC).replace(microsecond=0) - timedelta(days=DAYS + 1)
    codes = [f"M{index:02}" for index in range(models)]
    components = _catalogue(codes, vehicles_per_model, start)
    rows = Vehicle.objects.order_by("pk").values("pk", "code", "depot", "model__code")
    vehicles = pd.DataFrame(rows).set_index("pk").rename(columns={"model__code": "model"})
    vehicles["daily_km"] = DAILY_KM * rng.uniform(0.7, 1.3, len(vehicles))
    vehicles["meter"] = (vehicles["daily_km"] * DAYS).round(1)

    def place(frame):
        """Give each record its depot and date, in the order in which a site would get them."""
        owner = vehicles.loc[frame["vehicle_id"]]
        seconds = (frame["meter"] / owner["daily_km"].to_numpy() * 86_400).round()
        dates = np.datetime64(start.replace(tzinfo=None), "s") + seconds.to_numpy("timedelta64[s]")
        fingerprints = rng.integers(2**62, size=len(frame))
        placed = frame.assign(
            depot_id=owner["depot"].to_numpy(), date=dates, fingerprint=fingerprints
        )
        return placed.sort_values("date")

    cards = place(_cards(rng, vehicles, components))
    hours = rng.lognormal(1, 0.6, len(cards)).round(2) + 0.1
    cards = cards.assign(
        fix_hours=hours,
        labour_hours=hours,
        cost=(hours * 120).round(),
        restored_at=cards["date"] + (hours * 3600).astype("timedelta64[s]"),
    )
    shares = np.arange(1, RECORDS_PER_VEHICLE + 1) / RECORDS_PER_VEHICLE
    meters = np.outer(vehicles["meter"], shares).round(1).ravel()
    readings = pd.DataFrame({"vehicle_id": vehicles.index.repeat(len(shares)), "meter": meters})
    _copy(Failure, cards)
    _copy(Reading, place(readings))
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")
    return Fleet(codes, start, vehicles, len(cards), len(readings))


def _catalogue(models, vehicles_per_model, start):
    def add(kind, rows):
        return [one.id for one in store(kind=kind, rows=rows, origin=Origin(from_file=True))]

    add("models", [{"model": code, "mean_speed": 40.0, "normative_life": 6e5} for code in models])
    from_new = {"in_service_on": start.date(), "observed_from": 0.0, "original_parts": True}
    for model in models:
        rows = [
            {"vehicle": f"{model}-{n:04}", "model": model, "depot": f"D{n % DEPOTS:02}", **from_new}
            for n in range(vehicles_per_model)
        ]
        add("vehicles", rows)
    fitting = {"models": models, "preventive_cost": 200.0, "failure_cost": 900.0}
    return add(
        "components", [{"component": component_code(i), **fitting} for i in range(COMPONENTS)]
    )


def _cards(rng, vehicles, components):
    """A renewal process for each component of each vehicle."""
    ends = vehicles["meter"].to_numpy()[:, None]
    frames = []
    weights = rng.permutation(np.geomspace(1, 6, COMPONENTS))
    for component, shape, weight in zip(components, SHAPES, weights, strict=True):
        failures = RECORDS_PER_VEHICLE * weight / weights.sum()
        # The renewal function tends to t/mean + (cv² − 1)/2.
        cv2 = gamma(1 + 2 / shape) / gamma(1 + 1 / shape) ** 2 - 1
        mean = DAILY_KM * DAYS / (failures + (1 - cv2) / 2)
        lives = mean / gamma(1 + 1 / shape) * rng.weibull(shape, (len(vehicles), 40))
        meters = np.ceil(lives).cumsum(axis=1)
        row, column = np.nonzero(meters < ends - 1)
        found = {"vehicle_id": vehicles.index[row], "meter": meters[row, column]}
        frames.append(pd.DataFrame({**found, "component_id": component}))
    return pd.concat(frames, ignore_index=True)


@transaction.atomic
def _copy(model, frame):
    constants = {
        field.column: "[]" if field.name == "parts" else field.get_default()
        for field in model._meta.concrete_fields
        if not (field.null or field.primary_key or field.column in frame)
        and field.db_default is NOT_PROVIDED
    }
    frame = frame.assign(**constants)
    columns = ", ".join(map(connection.ops.quote_name, frame.columns))
    statement = f"COPY {model._meta.db_table} ({columns}) FROM STDIN (FORMAT csv, NULL 'NULL')"
    with connection.cursor() as cursor:
        # The keys are right by construction, and checking each would double the time.
        cursor.execute("SET LOCAL session_replication_role = replica; SET LOCAL TIME ZONE 'UTC'")
        with cursor.copy(statement) as copy:
            for first in range(0, len(frame), 20_000):
                copy.write(frame[first : first + 20_000].to_csv(header=False, index=False))
