"""Statistics in plain words."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from fleet.models.catalogue import Unit, VehicleModel
from fleet.ui import formats
from reliability.stats import LAWS, Estimate

Life = dict[str, Any]

# A Weibull shape between this and 1 makes no practical difference, however certain it is.
NEARLY_RANDOM = 0.9


def law_label(name: str | None) -> str:
    return _(LAWS[name].label) if name else ""


def parameter_label(name: str) -> str:
    return {
        "shape": pgettext("of a law", "shape"),
        "scale": pgettext("of a law", "scale"),
        "scale1": pgettext("of a law", "first scale"),
        "scale2": pgettext("of a law", "second scale"),
        "weight": pgettext("of a law", "share of the first"),
        "mu": "μ",
        "sigma": "σ",
    }[name]


def figure(life: Life | None, name: str, law: str | None = None) -> dict[str, Any]:
    """A parameter, `b10` or `mean` of the chosen law, or of the named one, as an estimate."""
    life = life or {}
    fit = life.get("fits", {}).get(law or life.get("best"))
    if not fit:
        reason = life.get("unfitted", {}).get(law) or life.get("reason")
        return Estimate(None, reason=reason).to_dict()
    lower, upper = fit["bounds"][name]
    reason = fit.get("reason") if fit[name] is None else None
    return Estimate(fit[name], lower, upper, reason).to_dict()


def pattern(life: Life | None) -> str | None:
    """What the bounds on the Weibull shape show."""
    fit = (life or {}).get("fits", {}).get("weibull")
    if not fit:
        return None
    if life and life.get("unrepresentative"):
        return "unaged"
    lower, upper = fit["bounds"]["shape"]
    if lower and lower > 1:
        return "wear"
    if upper and upper < 1:
        own = (life or {}).get("own_shape")
        if not own or ((own["upper"] or 1) < 1 and own["value"] <= NEARLY_RANDOM):
            return "early"
        if fit["shape"] <= NEARLY_RANDOM:
            return "unlike"
    return "random" if lower and upper and upper / lower < 2 else "unclear"


_PATTERNS = {
    "wear": gettext_lazy("Wears out"),
    "early": gettext_lazy("Fails early"),
    "random": gettext_lazy("Fails at random"),
    "unclear": gettext_lazy("Not yet clear"),
    "unaged": gettext_lazy("Ages mostly unknown"),
    "unlike": gettext_lazy("Vehicles may differ"),
}


def pattern_label(life: Life | None) -> str | None:
    label = _PATTERNS.get(pattern(life) or "")
    if label and life and life["weak"]:
        return _("%(pattern)s (few failures)") % {"pattern": label}
    return None if label is None else str(label)


def pattern_sentence(life: Life) -> str:
    return {
        "wear": _("It wears out: the older the part, the likelier it is to fail."),
        "early": _("It fails early: look at how it is made, fitted or repaired."),
        "random": _("It fails at random: an old part is about as good as a new one."),
        "unclear": _("It is not yet shown to wear out."),
        "unaged": _("Most failures were of parts of unknown age, so wear-out is not shown."),
        "unlike": _(
            "It is not shown to fail early: the short lives may come from vehicles that fail "
            "more often than the others."
        ),
    }.get(pattern(life) or "", "")


def per_usage(unit: str) -> tuple[int, str]:
    """Rates are shown for 1,000 units of usage; with no unit, for one."""
    if not unit:
        return 1, _("per unit of usage")
    return 1000, _("per %(usage)s") % {"usage": formats.usage(1000, unit)}


def times(estimate: dict[str, Any], factor: float) -> dict[str, Any]:
    ends = ("value", "lower", "upper")
    return estimate | {end: estimate[end] and estimate[end] * factor for end in ends}


def awaits_readings(model: VehicleModel, report: dict[str, Any] | None) -> bool:
    """The model has failure cards, and none counts for want of meter readings around it."""
    if not report or model.unit == Unit.DAYS:
        return False
    return not report.get("failures") and any(report.get("left_out", {}).values())
