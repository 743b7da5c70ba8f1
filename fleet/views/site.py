"""The administrator names the site's currency."""

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.site import CurrencyForm
from fleet.ui import currency, formats, menu
from fleet.ui.pages import render_page
from fleet.writes.site import set_currency

menu.add_item(
    menu.SETTINGS, gettext_lazy("Currency"), "currency", order=20, roles=[Role.ADMINISTRATOR]
)


@allow(Role.ADMINISTRATOR)
def choose_currency(request: Request) -> HttpResponseBase:
    form = CurrencyForm(request.POST or None, current=currency.stored(), today=timezone.localdate())
    if form.is_valid():
        set_currency(code=form.cleaned_data["currency"])
        messages.success(request, _("Saved."))
        return redirect("currency")
    intro = _("Pages and e-mails show money like this: %(sum)s.") % {"sum": formats.money(12_500)}
    context = {"form": form, "title": _("Currency"), "intro": intro}
    return render_page(request, "form_page.html", context)


urlpatterns = [path("settings/currency/", choose_currency, name="currency")]
