"""The administrator's pages."""

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request
from fleet.ui.tables import Column, Table
from fleet.views.integrations import add_tab
from fleet.views.people import depots_of
from integrations.common import journal, pages
from integrations.common.sealing import unseal
from integrations.models.sign_on import GroupRule, Provider
from integrations.sign_on.forms import GroupForm, ProviderForm

add_tab(
    gettext_lazy("Single sign-on"),
    "sign-on",
    order=10,
    also=["sign-on-provider", "sign-on-group", "sign-on-group-new"],
)


@pages.for_whole_fleet
def sign_on(request: Request) -> HttpResponseBase:
    def url(rule: GroupRule) -> str:
        return reverse("sign-on-group", args=[rule.pk])

    def remove(rule: GroupRule) -> str:
        return pages.remove_button(request, url(rule))

    rules, found = list(GroupRule.objects.prefetch_related("depots")), Provider.objects.first()
    columns = [
        Column("group", _("Group"), link=url),
        Column("role", _("Role"), value=GroupRule.get_role_display),
        Column("depots", _("Depots"), value=depots_of, sort=False),
        Column("buttons", "", "html", value=remove, export=False),
    ]
    context = {
        "provider": found,
        "unreadable": found and not unseal(found.sealed_secret),
        "table": Table(request, rules, columns, name="groups") if rules else None,
        "journal": pages.journal_table(request, journal.SIGN_ON, _("Person")),
        "address": request.build_absolute_uri(reverse("sign-on-return")),
    }
    return pages.render_part(request, "sign_on", context)


@pages.for_whole_fleet
def provider(request: Request) -> HttpResponseBase:
    form = ProviderForm(request.POST or None, instance=Provider.objects.first())
    if form.is_valid():
        form.save()
        return pages.saved(request, "sign-on")
    return pages.render_form(request, form, _("The provider"), "sign-on")


@pages.for_whole_fleet
def group(request: Request, number: int | None = None) -> HttpResponseBase:
    rule = None if number is None else get_object_or_404(GroupRule, pk=number)
    title = str(rule or _("Add a group"))
    form = GroupForm(request.POST or None, instance=rule, administrator=request.user)
    if rule and request.POST.get("action") == "remove":
        rule.delete()
    elif form.is_valid():
        form.save()
    else:
        return pages.render_form(request, form, title, "sign-on")
    return pages.saved(request, "sign-on")


urlpatterns = [
    path("integrations/sign-on/", sign_on, name="sign-on"),
    path("integrations/sign-on/provider/", provider, name="sign-on-provider"),
    path("integrations/sign-on/groups/new/", group, name="sign-on-group-new"),
    path("integrations/sign-on/groups/<int:number>/", group, name="sign-on-group"),
]
