"""The administrator's pages for other systems' tokens, and the tabs to the other integrations."""

from collections.abc import Sequence

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from fleet.access import Request, Role, allow
from fleet.forms.filters import TokenSearch
from fleet.forms.people import TokenForm
from fleet.models.people import Token
from fleet.ui import menu
from fleet.ui.pages import post_button, render_page
from fleet.ui.tables import Column, Table
from fleet.views.people import depots_of
from fleet.writes.people import managed_by
from fleet.writes.tokens import create_token, revoke_token

_tabs: list[tuple[int, StrOrPromise, Sequence[str]]] = []


def add_tab(label: StrOrPromise, url_name: str, *, order: int, also: Sequence[str] = ()) -> None:
    """Give a page a tab here. It and the pages in `also` keep the menu's item highlighted."""
    _tabs.append((order, label, (url_name, *also)))
    menu.add_item(
        menu.SETTINGS,
        gettext_lazy("Integrations"),
        "integrations",
        order=60,
        roles=[Role.ADMINISTRATOR],
        also=[name for _order, _label, names in _tabs for name in names],
    )


def tabs_for(request: Request) -> list[menu.Link]:
    """All but tokens concern every depot."""
    return [
        menu.Link(label, url := reverse(names[0]), url == request.path)
        for _order, label, names in (sorted(_tabs) if request.user.depot_ids is None else ())
    ]


add_tab(gettext_lazy("Tokens"), "integrations", order=0, also=["token-new"])


@allow(Role.ADMINISTRATOR)
def integrations(request: Request) -> HttpResponseBase:
    def state(token: Token) -> str:
        if not token.is_active:
            return _("revoked") if token.revoked_at else _("expired")
        url = reverse("token-revoke", args=[token.pk])
        sure = _("Whatever uses this token will stop working. Revoke it?")
        return post_button(request, url, _("Revoke"), confirm=sure)

    search = TokenSearch(request)
    tokens = (
        search.apply(Token.objects.all()).select_related("integration").prefetch_related("depots")
    )
    columns = [
        Column("integration.name", _("Integration")),
        Column("prefix", _("Token"), value=lambda token: f"{token.prefix}…", wide=True),
        Column("depots", _("Depots"), value=depots_of, sort=False, wide=True),
        Column("can_read", _("Reads"), "bool", wide=True),
        Column("can_write", _("Writes"), "bool", wide=True),
        Column("expires_at", _("Expires"), "datetime", wide=True),
        Column("last_used_at", _("Last used"), "datetime"),
        Column("revoked_at", _("State"), "html", value=state),
    ]
    table = Table(
        request,
        managed_by(request.user, tokens),
        columns,
        name="tokens",
        empty=_("No tokens here. Create one for each system that posts records or reads results."),
    )
    page = {
        "title": _("Integrations"),
        "tabs": tabs_for(request),
        "filters": search,
        "table": table,
        "actions": [
            (_("Create a token"), reverse("token-new")),
            (_("REST reference"), reverse("api-docs")),
        ],
    }
    return render_page(request, "fleet/people/tokens.html", page)


@allow(Role.ADMINISTRATOR)
@never_cache
def new_token(request: Request) -> HttpResponseBase:
    form = TokenForm(request.POST or None, administrator=request.user)
    if form.is_valid():
        try:
            secret = create_token(**form.token_settings())
        except ValidationError as error:
            form.add_error("name", error)
        else:
            return render_page(request, "fleet/people/token.html", {"secret": secret})
    page = {"title": _("Create a token"), "form": form, "cancel": reverse("integrations")}
    return render_page(request, "form_page.html", page)


@allow(Role.ADMINISTRATOR)
@require_POST
def revoke(request: Request, token_id: int) -> HttpResponseBase:
    tokens = managed_by(request.user, Token.objects.all())
    revoke_token(token=get_object_or_404(tokens, pk=token_id))
    messages.success(request, _("The token is revoked."))
    return redirect("integrations")


urlpatterns = [
    path("integrations/", integrations, name="integrations"),
    path("integrations/new/", new_token, name="token-new"),
    path("integrations/<int:token_id>/revoke/", revoke, name="token-revoke"),
]
