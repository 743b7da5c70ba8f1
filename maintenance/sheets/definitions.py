"""What each indicator is called, how it is worked out, and which way is better."""

from dataclasses import dataclass, replace

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from maintenance.models.sheets import WorkClass


@dataclass(frozen=True)
class Definition:
    """`specific` indicators are per 1,000 of usage and per unit of the main parameter."""

    label: StrOrPromise
    formula: StrOrPromise
    meaning: StrOrPromise
    higher_is_better: bool = False
    specific: bool = False
    in_hours: bool = False
    # For the share of one work class: the key of the whole.
    part_of: str = ""


def _with_classes(key: str, whole: Definition) -> dict[str, Definition]:
    return {key: whole} | {
        f"{key}_{value}": replace(
            whole, label=format_lazy("{}: {}", whole.label, label), part_of=key
        )
        for value, label in WorkClass.choices
    }


_ADAPTABILITY = _("Σ β·T_main / (Σ β·T_main + Σ β·T_additional)")

DEFINITIONS: dict[str, Definition] = {
    **_with_classes(
        "service_labour",
        Definition(
            _("Service labour"),
            "(1000 / N)·Σ β·T / l",
            _(
                "N is the main parameter. An operation has the complexity β, the main and "
                "additional labour T, and the period l."
            ),
            specific=True,
            in_hours=True,
        ),
    ),
    "repair_labour": Definition(
        _("Repair labour"),
        "(1000 / N)·Σ T / L",
        _(
            "N is the main parameter, and T the main and additional labour of a component's "
            "repairs over the usage L."
        ),
        specific=True,
        in_hours=True,
    ),
    "service_adaptability": Definition(
        _("Adaptability to service"),
        _ADAPTABILITY,
        _(
            "The share of service labour, over a cycle, that goes on the task itself. The "
            "contributors are those with the most additional labour."
        ),
        higher_is_better=True,
    ),
    "repair_adaptability": Definition(
        _("Adaptability to repair"),
        _ADAPTABILITY,
        _(
            "The share of repair labour that goes on the repair itself. The contributors are "
            "those with the most additional labour."
        ),
        higher_is_better=True,
    ),
    "restoration_hours": Definition(
        _("Mean restoration time"),
        "Σ (λᵢ / λ)·Tᵢ",
        _(
            "Each component's time to find and fix a failure, weighted by its share of the "
            "failures."
        ),
        in_hours=True,
    ),
    **_with_classes(
        "operations",
        Definition(
            _("Service operations"),
            "(1000 / N)·Σ n / l",
            _("N is the main parameter, and n the number of operations done at the period l."),
            specific=True,
        ),
    ),
    "fluids": Definition(
        _("Grades of fuels, lubricants and fluids"),
        _("the number of grades prescribed"),
        _("Each grade has to be bought, stored and kept apart from the others."),
    ),
    "tool_use": Definition(
        _("Tool use"),
        _("tools / the points they serve"),
        _("The contributors are the tools that serve the fewest points."),
    ),
    "repeatability": Definition(
        _("Repeatability of standard parts"),
        _("1 − sizes / all standard parts"),
        _("The contributors are the sizes of which the vehicle has the fewest."),
        higher_is_better=True,
    ),
}
