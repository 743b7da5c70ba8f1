"""One record of any kind: its page and history, entering and correcting it, and voiding it."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.forms import records as record_forms
from fleet.forms.cards import CardForm, PhotosForm, photo_limits
from fleet.forms.kinds import KindForm
from fleet.kinds.base import KINDS
from fleet.models.records import Failure
from fleet.queries.meters import doubts_of
from fleet.ui import formats
from fleet.ui.editing import as_text, edit_page, history_of, way_back
from fleet.ui.pages import render_page
from fleet.ui.records import card_state, meter_warning, record_url, vehicle_url, when
from fleet.writes.base import Stale
from fleet.writes.stops import others_of_stop
from fleet.writes.store import reinstate, void

UNLISTED = {"vehicle", "date", "external_id", "reviewed", "parts", "stop", "open"}


@dataclass(frozen=True)
class Pages:
    """The pages of one kind of record. `name` starts the names of its routes."""

    name: str
    form: type[KindForm]
    template: str = "fleet/record.html"
    form_template: str = "fleet/edit.html"

    def get(self, request: Request, ids: dict[str, int]) -> Any:
        records = KINDS[self.form.kind_name].visible(request.user)
        return get_object_or_404(records, pk=ids[f"{self.name}_id"])


class VoidForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason for voiding"), max_length=500)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)


def title_of(record: Any) -> str:
    what = {"kind": capfirst(record._meta.verbose_name), "number": record.pk}
    return _("%(kind)s no. %(number)s") % what


def _facts(request: Request, pages: Pages, record: Any) -> list[tuple[str, str]]:
    facts = []
    for column in KINDS[pages.form.kind_name].columns:
        value = None if column.name in UNLISTED else getattr(record, column.name)
        if value is None or value is False or value == "":
            continue
        if column.name == "remedy" and getattr(record, "open", False):
            continue
        if column.name in ("meter", "new_meter"):
            text = formats.meter(value, record.vehicle.unit)
        elif column.name in ("hours", "new_hours"):
            text = formats.meter(value, "h")
        elif column.name.endswith("_hours"):
            text = formats.exact(round(value, 2))
        elif column.name.endswith("cost"):
            text = formats.in_currency(formats.exact(value))
        elif column.name == "value":
            text = formats.measured(formats.exact(value), record.parameter.unit)
        else:
            shown = column.choices[value] if column.choices else value
            text = as_text(shown, request.user, record.depot)
        facts.append((column.name, capfirst(column.label), text))
    order = {name: place for place, name in enumerate(pages.form.names)}
    facts.sort(key=lambda fact: order.get(fact[0], len(order)))
    return [(label, text) for name, label, text in facts if name != "depot"]


@allow(Role.CLERK)
def show(request: Request, pages: Pages, **ids: int) -> HttpResponseBase:
    record = pages.get(request, ids)
    context = {
        "record": record,
        "title": title_of(record),
        "kind": KINDS[pages.form.kind_name],
        "when": when(record),
        "vehicle_url": vehicle_url(record.vehicle, request.user),
        "facts": _facts(request, pages, record),
        "history": history_of(record, request.user),
        "urls": {action: record_url(record, action) for action in ("edit", "void", "reinstate")},
    }
    if isinstance(record, Failure):
        context |= {
            "state": card_state(record),
            "meter_warning": "saved" in request.GET and meter_warning(doubts_of(record)),
            "others": others_of_stop(record, request.user).select_related("component"),
            "photos": record.photos.filter(voided_at=None).defer("content", "thumbnail"),
            "photo_form": PhotosForm(),
            "photo_limits": photo_limits(),
        }
    return render_page(request, pages.template, context)


@allow(Role.CLERK)
def edit(request: Request, pages: Pages, **ids: int) -> HttpResponseBase:
    record = pages.get(request, ids)
    replaced = any(getattr(record, name, None) is not None for name in ("new_meter", "new_hours"))
    return edit_page(
        request,
        record_forms.MeterReplacementForm if replaced else pages.form,
        instance=record,
        title=_("Correct: %(record)s") % {"record": title_of(record)},
        then=record_url,
        cancel=record_url(record),
        template=pages.form_template,
    )


@allow(Role.CLERK)
def void_record(request: Request, pages: Pages, **ids: int) -> HttpResponseBase:
    record = pages.get(request, ids)
    form = VoidForm(request.POST or None, initial={"version": record.version})
    missed = 0
    if form.is_valid():
        try:
            void(kind=pages.form.kind_name, pk=record.pk, actor=request.user, **form.cleaned_data)
            messages.success(request, _("Voided. It no longer counts in any figure."))
            return redirect(way_back(request) or record_url(record))
        except Stale as conflict:
            missed = record.version - form.cleaned_data["version"]
            form = VoidForm({"reason": form.cleaned_data["reason"], "version": record.version})
            form.add_error(None, f"{conflict} " + _("Nothing was voided."))
        except forms.ValidationError as refusal:
            form.add_error(None, " ".join(refusal.messages))
    context = {
        "form": form,
        "title": _("Void: %(record)s") % {"record": title_of(record)},
        "intro": _("It drops out of every figure, but keeps its history and can be reinstated."),
        "submit": _("Void"),
        "danger": True,
        "keep": "reason",
        "record": record,
        "missed": history_of(record, request.user)[:missed],
        "cancel": way_back(request) or record_url(record),
    }
    return render_page(request, "fleet/void.html", context)


@allow(Role.CLERK)
@require_POST
def reinstate_record(request: Request, pages: Pages, **ids: int) -> HttpResponseBase:
    record = pages.get(request, ids)
    try:
        reinstate(kind=pages.form.kind_name, pk=record.pk, actor=request.user)
        messages.success(request, _("Reinstated."))
    except forms.ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
    return redirect(record_url(record))


urlpatterns = [
    path(f"{pages.name}s/<int:{pages.name}_id>/{tail}", view, {"pages": pages}, pages.name + name)
    for pages in (
        Pages("card", CardForm, "fleet/card.html", "fleet/card_form.html"),
        Pages("action", record_forms.ActionForm),
        Pages("reading", record_forms.ReadingForm),
        Pages("transfer", record_forms.TransferForm),
        Pages("measurement", record_forms.MeasurementCorrectionForm),
    )
    for tail, view, name in (
        ("", show, ""),
        ("edit/", edit, "-edit"),
        ("void/", void_record, "-void"),
        ("reinstate/", reinstate_record, "-reinstate"),
    )
]
