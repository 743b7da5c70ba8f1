"""The review queue, where each doubt has its fix at hand, and the depots' completeness."""

from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import Search
from fleet.forms.review import FindingSearch, SettleForm
from fleet.kinds.base import KINDS
from fleet.models.depots import Depot
from fleet.models.review import Finding, FindingKind
from fleet.queries.completeness import completeness
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.records import record_url, vehicle_url, when
from fleet.ui.tables import Column, Table

menu.add_item(menu.DEPOT, gettext_lazy("Review queue"), "review", order=40, also=["completeness"])


def _records(request: Request, findings: list[Finding]) -> dict[tuple[str, Any], Any]:
    """The records that the findings are about, and those that they may repeat."""
    wanted: dict[str, set[Any]] = {}
    for finding in findings:
        if finding.record_kind:
            ids = wanted.setdefault(finding.record_kind, set())
            ids |= {finding.record_id, finding.detail.get("other")}
    return {
        (kind, record.pk): record
        for kind, ids in wanted.items()
        for record in KINDS[kind].visible(request.user).filter(pk__in=ids - {None})
    }


def _entries(request: Request, findings: list[Finding], refused: SettleForm | None) -> list[Any]:
    records, entries = _records(request, findings), []
    for finding in findings:
        record = records.get((finding.record_kind, finding.record_id))
        other = records.get((finding.record_kind, finding.detail.get("other")))
        # Until the worker catches up, a finding may be about what has been voided or moved.
        link = vehicle_url(finding.vehicle, request.user)
        if (record is None or record.voided_at) if finding.record_kind else not link:
            continue
        version = getattr(record, "version", None)
        mine = refused is not None and refused.finding.pk == finding.pk
        entries.append(
            {
                "finding": finding,
                "vehicle_url": link,
                "version": version,
                "form": refused if mine else SettleForm(finding),
                "record": record,
                "records": [(one, when(one), record_url(one)) for one in (record, other) if one],
            }
        )
    return entries


@allow(Role.CLERK)
def review(request: Request) -> HttpResponseBase:
    findings = Finding.objects.restrict(request.user).select_related("vehicle", "depot")
    form = None
    if request.method == "POST":
        chosen = request.POST.get("finding", "")
        finding = findings.filter(pk=chosen[:18]).first() if chosen.isdecimal() else None
        if finding is None:
            messages.info(request, _("That entry has been settled already."))
            return redirect(request.get_full_path())
        form = SettleForm(finding, request.POST)
        if form.save(request.user):
            messages.success(
                request, _("Settled: %(vehicle)s.") % {"vehicle": finding.vehicle.code}
            )
            return redirect(request.get_full_path())
    search = FindingSearch(request)
    columns = [
        Column(
            "date",
            _("Date"),
            "datetime",
            value=lambda f: f.date and f.date.astimezone(f.depot.zone),
        ),
        Column("vehicle.code", _("Vehicle")),
        Column("depot", _("Depot")),
        Column("kind", _("Finding"), value=Finding.get_kind_display),
        Column("record_id", _("Record no.")),
        Column("detail.meter", _("Meter"), "exact", sort=False),
    ]
    table = Table(
        request, search.apply(findings), columns, name="review", sort="-date", per_page=25
    )
    counts = dict(findings.values_list("kind").annotate(Count("pk")))
    context = {
        "filters": search,
        "table": table,
        "entries": _entries(request, table.page.rows, form),
        "counts": [(kind, kind.label, counts[kind]) for kind in FindingKind if kind in counts],
    }
    return render_page(request, "fleet/review.html", context)


@allow(Role.CLERK)
def scores(request: Request) -> HttpResponseBase:
    search = Search(request)
    chosen = set(search.apply(Depot.objects.all()))
    rows = [row for row in completeness(request.user) if row.depot in chosen]
    shares = {
        "component": _("Component named"),
        "meter": _("Meter given"),
        "repair_time": _("Repair time given"),
        "cause": _("Cause class given"),
        "readings": _("Vehicles read lately"),
    }
    table = Table(
        request,
        rows,
        [
            Column("depot", _("Depot"), link=lambda r: f"{reverse('review')}?depot={r.depot.pk}"),
            Column("score", _("Completeness"), "bar", help=_("The mean of the five shares.")),
            Column(
                "cards",
                _("Cards in the last year"),
                "integer",
                link=lambda row: f"{reverse('cards')}?depot={row.depot.pk}",
            ),
            *(Column(f"shares.{key}", text, "percent", wide=True) for key, text in shares.items()),
        ],
        name="completeness",
        sort="score",
        empty=_("No depots here. An administrator adds them, and so does an import of vehicles."),
    )
    scored = [row for row in rows if row.score is not None]
    context = {
        "filters": search,
        "table": table,
        "lowest": min(scored, key=lambda row: row.score or 0, default=None),
        "several": len(scored) > 1,
    }
    return render_page(request, "fleet/completeness.html", context)


urlpatterns = [
    path("review/", review, name="review"),
    path("review/completeness/", scores, name="completeness"),
]
