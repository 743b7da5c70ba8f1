"""The failures and the cost of the coming year."""

from typing import Any

from maintenance.forecast.results import forecast_results
from reliability.engine import Context, job

FORECAST = "forecast"


@job(FORECAST, daily=True, version=4)
def forecast(context: Context) -> dict[str, Any]:
    return forecast_results(context)
