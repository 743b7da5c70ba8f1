"""Simulate lives.csv, and record what lifelines makes of it in expected.json.

Run it from an environment that has lifelines, which cannot share one with Meantime's pandas.
"""

import json
from pathlib import Path

import lifelines
import numpy as np
import pandas as pd
from lifelines.statistics import multivariate_logrank_test

HERE = Path(__file__).parent
PRECISE = {"ftol": 1e-14, "maxiter": 2000}


def simulate(size=240):
    rng = np.random.default_rng(6)
    frame = pd.DataFrame(
        {
            "depot": rng.integers(0, 4, size),
            "rough": rng.integers(0, 2, size),
            "load": rng.uniform(0.6, 1.3, size).round(2),
        }
    )
    scale = 100 * np.exp(-0.4 * frame.rough - 0.6 * (frame.load - 1) - 0.3 * (frame.depot == 2))
    life, limit = scale * rng.weibull(1.8, size), rng.uniform(20, 160, size)
    frame["age"] = np.ceil(np.minimum(life, limit))  # whole numbers, so that there are ties
    frame["failed"] = (life < limit).astype(int)
    frame["entry"] = np.floor(frame.age * rng.uniform(0, 0.8, size)) * (rng.random(size) < 0.4)
    return frame


def regression(frame, formula, **options):
    fit = lifelines.WeibullAFTFitter().fit(
        frame, "age", "failed", formula=formula, fit_options=PRECISE, **options
    )
    return {
        "coefficients": fit.params_["lambda_"].to_dict(),
        "standard_errors": fit.standard_errors_["lambda_"].to_dict(),
        "shape": float(np.exp(fit.params_["rho_"].iloc[0])),
        "loglik": fit.log_likelihood_,
    }


def main():
    frame = simulate()
    frame.to_csv(HERE / "lives.csv", index=False)
    ranks = multivariate_logrank_test(frame.age, frame.depot, frame.failed)
    pooled, apart = regression(frame, "1"), regression(frame, "C(depot)")
    expected = {
        "source": f"lifelines {lifelines.__version__}",
        "log_rank": {"statistic": ranks.test_statistic, "p_value": ranks.p_value},
        "likelihood_ratio": 2 * (apart["loglik"] - pooled["loglik"]),
        "censored": regression(frame, "rough + load"),
        "truncated": regression(frame, "rough + load", entry_col="entry"),
    }
    (HERE / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")


if __name__ == "__main__":
    main()
