"""What the pages of all parts share."""

from collections.abc import Mapping
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fleet.access import Request, Role, View, allow
from fleet.ui import formats
from fleet.ui.pages import post_button, render_page
from fleet.ui.tables import Column, Table
from fleet.views.integrations import tabs_for
from integrations.common.pausing import pause
from integrations.models.base import Pausable, Pause
from integrations.models.journal import Entry


def for_whole_fleet(view: View) -> View:
    """These parts reach every depot, so for an administrator of some they do not exist."""

    @wraps(view)
    def guarded(request: Request, **place: Any) -> HttpResponseBase:
        if request.user.depot_ids is not None:
            raise Http404
        return view(request, **place)

    return allow(Role.ADMINISTRATOR)(guarded)


def render_part(request: Request, name: str, context: Mapping[str, Any]) -> HttpResponseBase:
    page = {"tabs": tabs_for(request), **context}
    return render_page(request, f"integrations/{name}/{name}.html", page)


def render_form(request: Request, form: Any, title: str, back: str) -> HttpResponseBase:
    page = {"title": title, "form": form, "cancel": reverse(back)}
    return render_page(request, "form_page.html", page)


def journal_table(request: Request, part: str, subject: str) -> Table | None:
    entries = Entry.objects.filter(part=part)
    if not entries.exists():
        return None
    columns = [
        Column("at", _("When"), "datetime"),
        Column("subject", subject),
        Column(
            "ok",
            _("Outcome"),
            value=lambda entry: _("success") if entry.ok else _("error"),
            tone=lambda entry: "good" if entry.ok else "bad",
        ),
        Column(
            "text",
            _("Details"),
            value=lambda entry: f"{formats.translated(entry.text)} {entry.detail}".strip(),
        ),
        Column("times", _("Times so far"), "integer", wide=True),
    ]
    title = _("Last successes and errors")
    return Table(request, entries, columns, name="journal", title=title, per_page=20)


def state_column() -> Column:
    return Column(
        "paused",
        _("State"),
        value=lambda row: row.get_paused_display() or _("switched on"),
        tone=lambda row: "warn" if row.paused else "good",
    )


def switch_column(request: Request, route: str) -> Column:
    """Buttons that post to a view which calls `switch`."""

    def buttons(row: Pausable) -> SafeString:
        url = reverse(route, args=[row.pk])
        label, action = (_("Resume"), "resume") if row.paused else (_("Pause"), "pause")
        return format_html(
            "{} {}", post_button(request, url, label, action=action), remove_button(request, url)
        )

    return Column("buttons", "", "html", value=buttons, export=False)


def remove_button(request: Request, url: str) -> SafeString:
    sure = _("Remove it for good?")
    return post_button(request, url, _("Remove"), css="small quiet", confirm=sure, action="remove")


def switch(request: Request, row: Pausable, back: str) -> HttpResponseBase:
    action = request.POST["action"]
    if action == "remove":
        row.delete()
    else:
        pause(row, "" if action == "resume" else Pause.BY_HAND)
    return saved(request, back)


def saved(request: Request, back: str) -> HttpResponseBase:
    messages.success(request, _("Saved."))
    return redirect(back)
