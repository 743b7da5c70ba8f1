"""The mathematics of reliability, on NumPy and SciPy alone. See docs/python.md."""

from reliability.stats.analysis import analyse_lives, best_fit, best_law
from reliability.stats.curves import Estimate
from reliability.stats.fit import Fit, NoFit
from reliability.stats.law import Law
from reliability.stats.laws import (
    LAWS,
    Exponential,
    ExponentialMixture,
    ExponentialSum,
    Gamma,
    Lognormal,
    Normal,
    TruncatedNormal,
    Weibull,
    law_from_dict,
)
from reliability.stats.lives import Lives, LivesError
from reliability.stats.renewal import Renewal, renewal_function
from reliability.stats.survival import KaplanMeier, kaplan_meier

__all__ = [
    "LAWS",
    "Estimate",
    "Exponential",
    "ExponentialMixture",
    "ExponentialSum",
    "Fit",
    "Gamma",
    "KaplanMeier",
    "Law",
    "Lives",
    "LivesError",
    "Lognormal",
    "NoFit",
    "Normal",
    "Renewal",
    "TruncatedNormal",
    "Weibull",
    "analyse_lives",
    "best_fit",
    "best_law",
    "kaplan_meier",
    "law_from_dict",
    "renewal_function",
]
