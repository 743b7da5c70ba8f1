"""The page of a form that creates or corrects something, and the history shown beside it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.access import Request
from fleet.forms.kinds import KindForm
from fleet.kinds.base import Row
from fleet.models.people import User
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries.meters import doubts_of
from fleet.ui import formats
from fleet.ui.pages import render_page
from fleet.ui.records import card_label, meter_warning, vehicle_url
from fleet.writes.authorship import Revision, revisions
from fleet.writes.base import Stale


def edit_page(
    request: Request,
    form_class: type[KindForm],
    *,
    title: str,
    then: Callable[[Any], str],
    cancel: str,
    instance: Any = None,
    initial: Row | None = None,
    template: str = "fleet/edit.html",
    **context: Any,
) -> HttpResponseBase:
    """Show a form, and save it. `then` gives the page to go on to for what was stored."""
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = form_class(*posted, user=request.user, instance=instance, initial=initial)
    status = 200
    try:
        if posted and (stored := form.save()):
            messages.success(request, _("Saved."))
            if {"meter", "hours"} & set(form.fields):
                warn_of_meter(request, stored)
            return redirect(way_back(request) or then(stored))
    except Stale:
        current = type(instance).objects.get(pk=instance.pk)
        missed = current.version - form.cleaned_data["version"]
        context |= {"stale": True, "missed": history_of(current, request.user)[:missed]}
        form, status = form.over(current), 409
    context |= {"form": form, "title": title, "cancel": way_back(request) or cancel}
    return render_page(request, template, context, status=status)


def warn_of_meter(request: Request, record: Any) -> None:
    if warning := meter_warning(doubts_of(record)):
        messages.warning(request, warning)


def way_back(request: Request) -> str:
    """The page that sent the user here to mend something, if it is one of ours."""
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else ""


def history_of(instance: Any, user: User) -> list[Revision]:
    """Who changed what and when, newest first, with values as text."""
    depot = getattr(instance, "depot", None)
    return [
        replace(
            revision,
            changes=[
                replace(
                    change,
                    label=capfirst(change.label),
                    before=as_text(change.before, user, depot),
                    after=as_text(change.after, user, depot),
                )
                for change in revision.changes
            ],
        )
        for revision in revisions(instance)
    ]


def as_text(value: Any, user: User, depot: Any) -> str:
    """A stored value of any type. What belongs to another depot is not named."""
    match value:
        case None | "" | []:
            return formats.DASH
        case bool():
            return _("Yes") if value else _("No")
        case float():
            return formats.exact(value)
        case datetime() | date():
            return formats.depot_time(value, depot)
        case list():
            return "; ".join(as_text(item, user, depot) for item in value)
        case dict():
            return ", ".join(as_text(item, user, depot) for item in value.values())
        case Vehicle():
            return value.code if vehicle_url(value, user) else _("a vehicle of another depot")
        case Failure():
            visible = Failure.objects.restrict(user).filter(pk=value.pk).exists()
            return card_label(value) if visible else _("a card of another depot")
    return str(value)
