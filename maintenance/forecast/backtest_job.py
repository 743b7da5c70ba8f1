"""Last year's forecast, beside what happened."""

from typing import Any

from maintenance.forecast.backtest import backtest
from reliability.engine import Context, job


@job("backtest")
def backtest_last_year(context: Context) -> dict[str, Any]:
    return {"": backtest(context)}
