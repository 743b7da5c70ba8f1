"""The administrator's pages for people."""

from typing import Any

from axes.utils import reset as unlock
from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import ALL
from fleet.forms.people import UserForm
from fleet.models.people import User
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.writes.people import managed_by, save_user

menu.add_item(
    menu.SETTINGS,
    gettext_lazy("People"),
    "people",
    order=50,
    roles=[Role.ADMINISTRATOR],
    also=["person", "person-new"],
)


class PeopleFilter(forms.Form):
    q = forms.CharField(label=gettext_lazy("Search"), required=False)
    role = forms.ChoiceField(
        label=gettext_lazy("Role"), required=False, choices=[("", ALL), *Role.choices]
    )


def depots_of(holder: Any) -> str:
    return _("all depots") if holder.all_depots else ", ".join(map(str, holder.depots.all()))


@allow(Role.ADMINISTRATOR)
def people(request: Request) -> HttpResponseBase:
    users = managed_by(request.user, User.objects.prefetch_related("depots"))
    filters = PeopleFilter(request.GET)
    filters.is_valid()
    if text := filters.cleaned_data.get("q"):
        fields = ("username", "first_name", "last_name", "email")
        users = users.filter(Q(*((f"{name}__icontains", text) for name in fields), _connector="OR"))
    if role := filters.cleaned_data.get("role"):
        users = users.filter(role=role)
    columns = [
        Column("username", _("User name"), link=lambda user: reverse("person", args=[user.pk])),
        Column("last_name", _("Full name"), value=User.get_full_name, wide=True),
        Column("role", _("Role"), value=lambda user: user.get_role_display()),
        Column("depots", _("Depots"), value=depots_of, sort=False, wide=True),
        Column("last_login", _("Last log-in"), "date", wide=True),
        Column("is_active", _("Active"), "bool"),
    ]
    page = {
        "title": _("People"),
        "filters": filters,
        "table": Table(request, users, columns, name="people", empty=_("Nobody matches.")),
        "actions": [(_("Add a person"), reverse("person-new"))],
    }
    return render_page(request, "list_page.html", page)


@allow(Role.ADMINISTRATOR)
def person(request: Request, user_id: int | None = None) -> HttpResponseBase:
    users = managed_by(request.user, User.objects.all())
    user = None if user_id is None else get_object_or_404(users, pk=user_id)
    title = _("Add a person") if user is None else user.username
    form = UserForm(request.POST or None, instance=user, administrator=request.user)
    if form.is_valid():
        password = form.cleaned_data["new_password"]
        try:
            user = save_user(
                user=form.instance, depots=form.cleaned_data["depots"], password=password
            )
        except ValidationError as error:
            form.add_error(None, error)
        else:
            if password:
                unlock(username=user.username)
            messages.success(request, _("Saved."))
            return redirect("people" if user != request.user else "start")
    page = {"title": title, "form": form, "cancel": reverse("people"), "draft": True}
    return render_page(request, "form_page.html", page)


urlpatterns = [
    path("people/", people, name="people"),
    path("people/new/", person, name="person-new"),
    path("people/<int:user_id>/", person, name="person"),
]
