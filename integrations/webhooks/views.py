from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Max, Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from fleet.access import Request
from fleet.ui import formats
from fleet.ui.pages import post_button, render_page
from fleet.ui.tables import Column, Table
from fleet.views.integrations import add_tab
from integrations.common import pages
from integrations.models.webhooks import Delivery, Webhook
from integrations.webhooks.forms import WebhookForm
from integrations.webhooks.writes import queue, save_webhook, send_again

add_tab(gettext_lazy("Webhooks"), "webhooks", order=40, also=["webhook", "webhook-new"])

GIVEN_UP = Q(due_at=None, delivered=False)


@pages.for_whole_fleet
def webhooks(request: Request) -> HttpResponseBase:
    if request.method == "POST":
        send_again(deliveries=Delivery.objects.filter(GIVEN_UP))
        return _on_its_way(request)
    rows = Webhook.objects.order_by("pk").annotate(
        waiting=Count("deliveries__due_at"),
        last=Max("deliveries__tried_at", filter=Q(deliveries__delivered=True)),
    )

    def trial(row: Webhook) -> str:
        return post_button(request, reverse("webhook-test", args=[row.pk]), _("Send a test"))

    columns = [
        Column("origin", _("Receiver"), value=str, link=lambda w: reverse("webhook", args=[w.pk])),
        pages.state_column(),
        Column("last", _("Last delivered"), "datetime", wide=True),
        Column("waiting", _("Events waiting"), "integer", wide=True),
        Column("test", "", "html", value=trial, export=False),
        pages.switch_column(request, "webhook"),
    ]
    context = {
        "table": Table(request, rows, columns, name="webhooks") if rows else None,
        "journal": _deliveries(request),
        "given_up": Delivery.objects.filter(GIVEN_UP).count(),
    }
    return pages.render_part(request, "webhooks", context)


def _deliveries(request: Request) -> Table | None:
    def state(delivery: Delivery) -> str:
        if delivery.delivered:
            return _("delivered")
        return _("waiting") if delivery.due_at else _("given up")

    def tone(delivery: Delivery) -> str:
        return "good" if delivery.delivered else "bad" if delivery.attempts else ""

    def again(delivery: Delivery) -> str:
        return post_button(request, reverse("webhook-again", args=[delivery.pk]), _("Send again"))

    rows = Delivery.objects.select_related("webhook").defer("body")
    if not rows.exists():
        return None
    columns = [
        Column("created_at", _("When"), "datetime"),
        Column("type", _("Event")),
        Column("webhook", _("Receiver"), wide=True),
        Column("delivered", _("Outcome"), value=state, tone=tone),
        Column("answer", _("Last answer"), value=lambda row: formats.translated(row.answer)),
        Column("attempts", _("Attempts"), "integer", wide=True),
        Column("due_at", _("Next attempt"), "datetime", wide=True),
        Column("again", "", "html", value=again, export=False),
    ]
    title = _("Last successes and errors")
    return Table(request, rows, columns, name="deliveries", title=title, per_page=20)


@pages.for_whole_fleet
@never_cache
def webhook(request: Request, number: int | None = None) -> HttpResponseBase:
    row = None if number is None else get_object_or_404(Webhook, pk=number)
    if row and "action" in request.POST:
        return pages.switch(request, row, "webhooks")
    form = WebhookForm(request.POST or None, instance=row)
    if form.is_valid():
        url, renew = form.cleaned_data["url"], form.cleaned_data.get("new_secret", False)
        try:
            secret = save_webhook(webhook=form.instance, url=url, new_secret=renew)
        except ValidationError as error:
            form.add_error("url", error)
        else:
            if secret:
                return render_page(request, "integrations/webhooks/secret.html", {"secret": secret})
            return pages.saved(request, "webhooks")
    return pages.render_form(request, form, str(row or _("Add a webhook")), "webhooks")


@pages.for_whole_fleet
@require_POST
def send_test(request: Request, number: int) -> HttpResponseBase:
    queue([get_object_or_404(Webhook, pk=number)], "webhook.test", lambda: [{}])
    return _on_its_way(request)


@pages.for_whole_fleet
@require_POST
def again(request: Request, number: int) -> HttpResponseBase:
    send_again(deliveries=Delivery.objects.filter(pk=number))
    return _on_its_way(request)


def _on_its_way(request: Request) -> HttpResponseBase:
    messages.success(request, _("It is queued. Reload this page to see the answer."))
    return redirect("webhooks")


urlpatterns = [
    path("integrations/webhooks/", webhooks, name="webhooks"),
    path("integrations/webhooks/new/", webhook, name="webhook-new"),
    path("integrations/webhooks/<int:number>/", webhook, name="webhook"),
    path("integrations/webhooks/<int:number>/test/", send_test, name="webhook-test"),
    path("integrations/deliveries/<int:number>/again/", again, name="webhook-again"),
]
