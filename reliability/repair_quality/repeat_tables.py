"""Repeat repairs as the pages show them."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.ui.tables import Column, Table

Row = dict[str, Any]


def repeat_sections(
    request: HttpRequest,
    model_id: int,
    result: Row,
    depot_names: dict[int, str],
    component_id: int | None = None,
) -> Row:
    """The context of repeats.html: for the whole model, or for one component."""
    if not (found := result.get("repeats")):
        return {}
    whole, depots, parts = found["all"], found["depots"], found["components"]
    if component_id:
        whole = next((row for row in parts if row["component_id"] == component_id), None)
        if whole is None:
            return {}
        depots, parts = whole["depots"], []
    depots = [row | {"name": depot_names.get(row["depot_id"], row["depot"])} for row in depots]
    depots = depots if len(depots) > 1 else []
    by_part = Column(
        "name",
        _("Component"),
        link=lambda row: reverse("repair-quality-component", args=[model_id, row["component_id"]]),
    )
    return {
        "repeats": found | {"all": whole},
        "repeating": [row["name"] for row in (*depots, *parts) if row["excessive"]],
        "repeat_tables": [
            _table(request, rows, first, name)
            for rows, first, name in (
                (depots, Column("name", _("Depot")), "repeats-by-depot"),
                (parts, by_part, "repeats-by-component"),
            )
            if rows
        ],
    }


def _table(request: HttpRequest, rows: list[Row], first: Column, name: str) -> Table:
    columns = [
        first,
        Column("repairs", _("Repairs"), "integer", wide=True),
        Column("repeats", _("Repeated"), "integer"),
        Column("share", _("Share repeated"), "percent", digits=1),
        Column("expected", _("Expected by chance"), "integer", wide=True),
        Column(
            "ratio",
            _("Times chance"),
            "estimate",
            tone=lambda row: "bad" if row["excessive"] else None,
            help=_("Repeats over those that the same vehicles’ own failure rates would bring."),
        ),
    ]
    return Table(request, rows, columns, name=name, sort="-repeats", per_page=10)
