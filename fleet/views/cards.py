"""Entering, closing and listing failure cards."""

from django.contrib import messages
from django.http import HttpResponseBase, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from fleet.access import Request, Role, allow
from fleet.forms.cards import CardForm, CloseForm
from fleet.forms.filters import CardSearch
from fleet.forms.records import asked_for
from fleet.kinds.base import KINDS, Row
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries.meters import doubts_of
from fleet.ui import menu
from fleet.ui.editing import edit_page, warn_of_meter
from fleet.ui.pages import render_page
from fleet.ui.records import card_columns, card_label, meter_warning, record_url
from fleet.ui.tables import Table

menu.add_item(menu.DEPOT, gettext_lazy("New card"), "card-new", order=11)
menu.add_item(
    menu.DEPOT,
    gettext_lazy("Records"),
    "cards",
    order=20,
    also=[
        *("card-edit", "card-close", "card", "actions", "action", "readings", "reading"),
        *("transfers", "transfer", "measurements", "measurement"),
    ],
)


def _initial(request: Request) -> Row:
    initial = asked_for(request)
    chosen = request.GET.get("same_stop", "")
    cards = KINDS["failures"].visible(request.user)
    if chosen.isdecimal() and (first := cards.filter(pk=chosen[:18]).first()):
        row = KINDS["failures"].row_of(first)
        shared = ("vehicle", "date", "meter", "open", "restored_at")
        initial |= {name: row[name] for name in shared} | {"same_stop": first.pk, "clock": ""}
    return initial


def _saved(card: Failure) -> str:
    saved = {"number": card.pk, "vehicle": card.vehicle.code, "what": card_label(card)}
    return _("Card no. %(number)s saved: %(vehicle)s, %(what)s") % saved


def _answer_outbox(form: CardForm) -> JsonResponse:
    """An outbox never reuses a token, so a known one is a card whose answer was lost."""
    if card := form.stored_before() or form.save():
        answer = {"url": record_url(card), "message": _saved(card)}
        warning = meter_warning(doubts_of(card))
        return JsonResponse(answer | {"warning": warning} if warning else answer)
    errors = {name: list(errors) for name, errors in form.errors.items()}
    return JsonResponse({"errors": errors}, status=422)


@allow(Role.CLERK)
def new_card(request: Request) -> HttpResponseBase:
    """The card form. The page's script posts it for a JSON answer; it also works without."""
    if request.method == "POST":
        form = CardForm(request.POST, request.FILES, user=request.user)
        if request.headers.get("Accept") == "application/json":
            return _answer_outbox(form)
        if card := form.save():
            messages.success(request, _saved(card))
            warn_of_meter(request, card)
            return redirect("card-new" if "another" in request.POST else record_url(card))
    else:
        form = CardForm(user=request.user, initial=_initial(request))
    # Each vehicle that a link or a label names has its own draft, so that none covers another.
    named = [str(form.initial[name]) for name in ("vehicle", "same_stop") if name in form.initial]
    form.fields["meter" if named else "vehicle"].widget.attrs["autofocus"] = True
    context = {
        "form": form,
        "title": _("New failure card"),
        "draft": " ".join(["card", *named]),
        "no_vehicles": not Vehicle.objects.restrict(request.user).exists(),
    }
    if "blank" in request.GET:  # The copy that a device keeps must not take today's messages.
        context["messages"] = []
    return render_page(request, "fleet/card_form.html", context)


@allow(Role.CLERK)
@never_cache
def session(request: Request) -> HttpResponseBase:
    """Who is logged in now, for a card that has waited on a device."""
    return JsonResponse({"user": request.user.pk, "csrf": get_token(request)})


@allow(Role.CLERK)
def offline_worker(request: Request) -> HttpResponseBase:
    """A service worker only covers the folder that it is served from, so it is no static file."""
    return render(request, "fleet/offline.js", content_type="text/javascript")


@allow(Role.CLERK)
def close_card(request: Request, card_id: int) -> HttpResponseBase:
    card = get_object_or_404(KINDS["failures"].visible(request.user), pk=card_id)
    now = timezone.localtime(timezone=card.depot.zone)
    return edit_page(
        request,
        CloseForm,
        instance=card,
        initial={"restored_at": now} if card.restored_at is None else None,
        title=_("Close the repair of %(vehicle)s") % {"vehicle": card.vehicle.code},
        intro=card_label(card),
        submit=_("Close the repair"),
        template="fleet/close.html",
        then=record_url,
        cancel=record_url(card),
    )


@allow(Role.CLERK)
def cards(request: Request) -> HttpResponseBase:
    search = CardSearch(request)
    rows = Failure.objects.restrict(request.user)
    table = Table(
        request,
        search.apply(rows).select_related("vehicle__model", "depot", "component"),
        card_columns(request.user),
        name="cards",
        sort="-date",
        empty=_("No cards here. Clear the filters, enter a card or import your history."),
    )
    context = {
        "title": _("Failure cards"),
        "filters": search,
        "table": table,
        "actions": [(_("New card"), reverse("card-new"))],
    }
    return render_page(request, "fleet/records.html", context)


urlpatterns = [
    path("cards/", cards, name="cards"),
    path("cards/new/", new_card, name="card-new"),
    path("cards/new/offline.js", offline_worker, name="card-offline-worker"),
    path("cards/session/", session, name="card-session"),
    path("cards/<int:card_id>/close/", close_card, name="card-close"),
]
