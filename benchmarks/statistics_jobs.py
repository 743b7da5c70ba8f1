"""One package's go at one job of statistics_speed.py; prints its time and answer as JSON.

It runs under either environment's Python, so every package is imported only when it is asked for.
A job starts from plain arrays and ends with a number, so building a package's input counts too.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

SHAPE, SCALE = 2.5, 1000.0


def simulate(size: int) -> tuple[Any, Any]:
    """Weibull lives at distinct ages, 70% of them suspended."""
    rng = np.random.default_rng(1)
    life, stop = SCALE * rng.weibull(SHAPE, size), rng.uniform(0, 1.21 * SCALE, size)
    return np.minimum(life, stop), life <= stop


def meantime_jobs(age: Any, failed: Any) -> dict[str, Callable[[], Any]]:
    ours = import_module("reliability.stats")
    replacement = import_module("maintenance.stats.replacement")

    def component() -> Any:
        life = ours.analyse_lives(ours.Lives(age, failed))
        ours.renewal_function(ours.best_law(life), 5 * SCALE).curve()
        return replacement.advise_replacement(life, 1, 5)["age"]

    return {
        "weibull": lambda: ours.Weibull.fit(ours.Lives(age, failed)).law.shape,
        "survival": lambda: ours.kaplan_meier(ours.Lives(age, failed))(SCALE),
        "renewal": lambda: ours.renewal_function(ours.Weibull(SHAPE, SCALE), 5 * SCALE)(5 * SCALE),
        "replacement": lambda: (
            replacement.optimal_replacement(ours.Weibull(SHAPE, SCALE), 1, 5).age
        ),
        "component": component,
    }


def surpyval_jobs(age: Any, failed: Any) -> dict[str, Callable[[], Any]]:
    peer, censored = import_module("surpyval"), (~failed).astype(int)
    return {
        "weibull": lambda: peer.Weibull.fit(age, censored).params[1],
        "survival": lambda: peer.KaplanMeier.fit(age, censored).sf(SCALE),
    }


def relife_jobs(age: Any, failed: Any) -> dict[str, Callable[[], Any]]:
    models = import_module("relife.lifetime_models")
    process = import_module("relife.stochastic_processes").RenewalProcess
    policy = import_module("relife.policies").AgeReplacementPolicy
    # Left to make these itself, relife 3.0.0's fit needs memory that grows as the square.
    entry = np.zeros(len(age))

    def survival() -> Any:
        ages, values = models.KaplanMeier(age, failed, entry).sf()[:2]
        return values[np.searchsorted(ages, SCALE, side="right") - 1]

    def law() -> Any:
        return models.Weibull(SHAPE, 1 / SCALE)

    return {
        "weibull": lambda: models.Weibull().fit(age, failed, entry).get_params()[0],
        "survival": survival,
        "renewal": lambda: process(law()).renewal_function(5 * SCALE, 1000)[1][-1],
        "replacement": lambda: policy(law()).compute_optimal_ar(cp=1.0, cf=5.0),
    }


def lifelines_jobs(age: Any, failed: Any) -> dict[str, Callable[[], Any]]:
    peer = import_module("lifelines")
    return {
        "weibull": lambda: peer.WeibullFitter().fit(age, failed).rho_,
        "survival": lambda: peer.KaplanMeierFitter().fit(age, failed).predict(SCALE),
    }


def reliability_jobs(age: Any, failed: Any) -> dict[str, Callable[[], Any]]:
    fit = import_module("reliability.Fitters").Fit_Weibull_2P
    estimate = import_module("reliability.Nonparametric").KaplanMeier
    optimum = import_module("reliability.Repairable_systems").optimal_replacement_time
    lives = {"failures": age[failed], "right_censored": age[~failed], "print_results": False}
    quiet = {"show_time_plot": False, "show_ratio_plot": False, "print_results": False}

    def survival() -> Any:
        found = estimate(**lives, show_plot=False)
        return found.KM[np.searchsorted(np.sort(age), SCALE, side="right") - 1]

    return {
        "weibull": lambda: fit(**lives, show_probability_plot=False).beta,
        "survival": survival,
        "replacement": lambda: optimum(1, 5, SCALE, SHAPE, **quiet).ORT,
    }


def scipy_jobs(age: Any, failed: Any) -> dict[str, Callable[[], Any]]:
    peer = import_module("scipy.stats")
    censored = peer.CensoredData.right_censored
    return {
        "weibull": lambda: peer.weibull_min.fit(censored(age, ~failed), floc=0)[0],
        "survival": lambda: peer.ecdf(censored(age, ~failed)).sf.evaluate(SCALE),
    }


PACKAGES = {
    "meantime": meantime_jobs,
    "surpyval": surpyval_jobs,
    "relife": relife_jobs,
    "lifelines": lifelines_jobs,
    "reliability": reliability_jobs,
    "scipy.stats": scipy_jobs,
}


def main(package: str, job: str, size: str) -> None:
    warnings.simplefilter("ignore")
    run = PACKAGES[package](*simulate(int(size)))[job]
    times: list[float] = []
    while sum(times) < 1 or (len(times) < 3 and sum(times) < 3):
        start = time.thread_time()
        answer = run()
        times.append(time.thread_time() - start)
    print(json.dumps({"seconds": min(times), "answer": float(np.ravel(answer)[0])}))


if __name__ == "__main__":
    main(*sys.argv[1:])
