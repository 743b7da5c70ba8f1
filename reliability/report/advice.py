"""A part's recommendation in a few words, for every table that shows it."""

from typing import Any

from django.utils.translation import gettext as _

from fleet.ui import formats


def advice_words(replacement: dict[str, Any] | None, unit: str) -> str | None:
    advice = replacement or {}
    if advice.get("age"):
        measured = advice.get("strategy") == "on_condition"
        words = _("On condition, else at %(age)s") if measured else _("Replace at %(age)s")
        return words % {"age": formats.usage(advice["age"], unit)}
    return {
        "on_condition": _("On condition"),
        "inspect": _("Inspect at each service"),
        "run_to_failure": _("Run to failure"),
        "not_shown": _("Run to failure for now"),
    }.get(advice.get("verdict", ""))
