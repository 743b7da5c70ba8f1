"""Which of the four strategies suits a component, and why."""

from dataclasses import dataclass

from reliability.stats.text import gettext_noop

SCHEDULED = "scheduled"
ON_CONDITION = "on_condition"
BY_RELIABILITY = "by_reliability"
RUN_TO_FAILURE = "run_to_failure"

# A part is cheap when a planned replacement costs at most this share of a breakdown.
CHEAP = 0.1

MEASURED = gettext_noop("Its wear is measured, so each part can serve until its own limit is near.")
CRITICAL_AND_CHEAP = gettext_noop(
    "It is safety-critical, cheap beside a breakdown, and not shown to wear out. Inspect it at "
    "each service, and replace it at the first doubt or at the maker's interval."
)
CRITICAL_AND_WEARING = gettext_noop(
    "It is safety-critical and it wears out, so it goes no later than the age that keeps the "
    "required reliability."
)
CRITICAL_AND_UNKNOWN = gettext_noop(
    "It is safety-critical, and its records do not show that age foretells its failures. Inspect "
    "it at each service and keep any maker's interval; if it goes on failing, change its design "
    "or supplier."
)
PAYS = gettext_noop("It wears out, and replacing it in time costs less than its breakdowns.")
DOES_NOT_PAY = gettext_noop("Replacing it early would save nothing: keep spares for it.")
NOT_SHOWN = gettext_noop("It is not yet shown to wear out, so an early replacement may be wasted.")
NO_COSTS = gettext_noop("It wears out, but its costs are needed to tell whether replacing it pays.")
NO_LAW = gettext_noop("There are too few usable lives to show that an early replacement would pay.")


@dataclass(frozen=True)
class Suggestion:
    strategy: str
    reason: str


def suggest_strategy(
    *,
    measured: bool,
    critical: bool,
    wears_out: bool,
    verdict: str,
    preventive_cost: float | None,
    failure_cost: float | None,
) -> Suggestion:
    """`verdict` is that of the age-replacement advice."""
    if measured:
        return Suggestion(ON_CONDITION, MEASURED)
    if critical:
        if wears_out:
            return Suggestion(BY_RELIABILITY, CRITICAL_AND_WEARING)
        cheap = preventive_cost and failure_cost and preventive_cost <= CHEAP * failure_cost
        return Suggestion(ON_CONDITION, CRITICAL_AND_CHEAP if cheap else CRITICAL_AND_UNKNOWN)
    if verdict == "replace":
        return Suggestion(BY_RELIABILITY, PAYS)
    if wears_out and (preventive_cost is None or failure_cost is None):
        return Suggestion(RUN_TO_FAILURE, NO_COSTS)
    reasons = {"run_to_failure": DOES_NOT_PAY, "not_shown": NOT_SHOWN}
    return Suggestion(RUN_TO_FAILURE, reasons.get(verdict, NO_LAW))
