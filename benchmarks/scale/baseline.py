"""The plain pandas and lifelines script: all lives, Kaplan–Meier curves and Weibull fits.

It runs in an environment of its own, as `python baseline.py DATABASE_URL`, and prints JSON.
"""

import json
import sys
import time
import warnings

import pandas as pd
import psycopg
from lifelines import KaplanMeierFitter, WeibullFitter


def rebuild(connection):
    def read(query):
        return pd.read_sql(query, connection)

    vehicles = read("SELECT id AS vehicle_id, model_id FROM fleet_vehicle")
    fitments = read("SELECT model_id, component_id FROM fleet_fitment")
    cards = read("SELECT vehicle_id, component_id, meter FROM fleet_failure")
    readings = read("SELECT vehicle_id, meter FROM fleet_reading")

    ends = pd.concat([cards, readings]).groupby("vehicle_id", as_index=False)["meter"].max()
    suspensions = vehicles.merge(fitments).merge(ends).assign(failed=False)
    lives = pd.concat([cards.merge(vehicles).assign(failed=True), suspensions], ignore_index=True)
    lives = lives.sort_values(["meter", "failed"], ascending=[True, False])
    fitted_at = lives.groupby(["vehicle_id", "component_id"])["meter"].shift(fill_value=0)
    lives["age"] = lives["meter"] - fitted_at

    fits = {}
    for (model, component), group in lives[lives["age"] > 0].groupby(["model_id", "component_id"]):
        KaplanMeierFitter().fit(group["age"], group["failed"])
        weibull = WeibullFitter().fit(group["age"], group["failed"])
        fits[f"{model}/{component}"] = [weibull.rho_, weibull.lambda_]
    return fits


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with psycopg.connect(sys.argv[1]) as database:
        began = time.perf_counter()
        found = rebuild(database)
        print(json.dumps({"seconds": time.perf_counter() - began, "fits": found}))
