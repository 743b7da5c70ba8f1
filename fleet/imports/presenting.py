"""A stored report as its pages show it: before the import, and after."""

from datetime import date
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.imports import files
from fleet.imports.fields import OUTCOMES, fields_of
from fleet.imports.readiness import analyses
from fleet.imports.span import span_sentences
from fleet.kinds.base import KINDS
from fleet.models.catalogue import VehicleModel
from fleet.models.imports import Import, State
from fleet.ui.formats import day
from fleet.ui.tables import Column, Table

MODELS_ASSESSED = 10


def report_context(request: HttpRequest, batch: Import) -> dict[str, Any]:
    report = batch.report
    rows = [
        {
            "name": ": ".join(
                map(str, filter(None, [KINDS[group["kind"]].label, OUTCOMES.get(group["sort"])]))
            ),
            "rows": sum(group["counts"].values()),
            "created": group["counts"]["created"],
            **{end: date.fromisoformat(group[end]) for end in ("first", "last") if group[end]},
            **group["totals"],
        }
        for group in report["groups"]
    ]
    optional = [
        Column("first", _("Earliest"), "date", wide=True),
        Column("last", _("Latest"), "date", wide=True),
        Column("cost", _("Total cost"), "fixed", digits=2),
        Column("labour_hours", _("Total labour, hours"), "fixed", digits=1, wide=True),
    ]
    optional = [column for column in optional if any(column.key in row for row in rows)]
    columns = [
        Column("name", _("Stored as")),
        Column("rows", _("Rows"), "integer"),
        Column("created", _("Created"), "integer", wide=True),
        *optional,
    ]
    rows = [dict.fromkeys(column.key for column in columns) | row for row in rows]
    notes = batch.plan.get("notes", ())
    counts = report["counts"]
    unread = (header for sheet in report["sheets"] for header in sheet["unread"])
    return {
        "report": report,
        "table": Table(request, rows, columns, name="totals") if rows else None,
        "accepted": counts["created"] + counts["updated"] + counts["unchanged"],
        "added": [(KINDS[name].label, count) for name, count in report["added"].items()],
        "unread": list(dict.fromkeys(unread)),
        "span": span_sentences(report.get("span", {}), day),
        "read": _columns_read(batch),
        "assumed": [(reverse(f"import-{n['step']}", args=[batch.pk]), n["text"]) for n in notes],
        "has_refused_file": files.refused_format(batch) is not None,
    }


def _columns_read(batch: Import) -> list[tuple[str, Any]]:
    """Each header that was read, with its field."""
    kind = KINDS.get(batch.plan["kind"])
    fields = fields_of(kind) if kind else {}
    read = {h: name for sheet in batch.report["sheets"] for name, h in sheet["read"].items()}
    return [(header, fields[name].label) for header, name in read.items() if name in fields]


def outcome_context(batch: Import) -> dict[str, Any]:
    if batch.state != State.DONE:
        return {}
    models = VehicleModel.objects.filter(pk__in=batch.report["model_ids"])
    return {
        "assessed": [(model, analyses(model)) for model in models[:MODELS_ASSESSED]],
        "other_models": models[MODELS_ASSESSED:],
    }
