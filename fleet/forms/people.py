from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django import forms
from django.contrib.auth import password_validation
from django.contrib.auth.forms import UserCreationForm
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models.depots import Depot
from fleet.models.people import Token, User
from fleet.ui.fields import DayField


def _name_the_blank(language: Any) -> None:
    language.choices = [("", _("as in the browser")), *language.choices[1:]]


class FirstAdministratorForm(UserCreationForm):
    class Meta:
        model = User
        fields = ("username", "email")


class ProfileForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ("first_name", "last_name", "email", "language", "digest")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _name_the_blank(self.fields["language"])

    def clean_digest(self) -> bool:
        if self.cleaned_data["digest"] and not self.cleaned_data.get("email"):
            raise ValidationError(_("Give an e-mail address to send them to."))
        return self.cleaned_data["digest"]


class DepotLimitedForm(forms.ModelForm):
    """An administrator hands out no depot that is not their own."""

    def __init__(self, *args: Any, administrator: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["depots"] = forms.ModelMultipleChoiceField(
            Depot.objects.restrict(administrator),
            label=_("Or only these depots") if administrator.all_depots else _("Depots"),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )
        if not administrator.all_depots:
            del self.fields["all_depots"]
        elif not Depot.objects.exists():
            self.initial["all_depots"] = True
            self.fields["depots"].help_text = _("No depots yet")

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        super().clean()
        if bool(cleaned.get("all_depots")) == bool(cleaned.get("depots")):
            self.add_error("depots", _("Choose either all depots or some of them."))
        return cleaned


class UserForm(DepotLimitedForm):
    new_password = forms.CharField(
        label=_("New password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    field_order = ["username", "new_password", "first_name", "last_name", "email", "language"]

    class Meta:
        model = User
        fields = (
            "username",
            "first_name",
            "last_name",
            "email",
            "role",
            "language",
            "all_depots",
            "depots",
            "is_active",
        )
        help_texts = {
            "username": "",
            "role": _(
                "A clerk enters cards. A manager also decides on intervals, stock and warnings. An"
                " engineer also keeps the catalogue and imports. An administrator also manages"
                " people and integrations."
            ),
            "is_active": _("Untick this to lock the person out. Their records stay."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _name_the_blank(self.fields["language"])
        if self.instance.pk:
            self.fields["new_password"].required = False
            self.fields["new_password"].help_text = _("Leave it blank to keep the present one.")
        else:
            self.fields["new_password"].label = _("Password")

    def clean_new_password(self) -> str:
        if password := self.cleaned_data["new_password"]:
            password_validation.validate_password(password, self.instance)
        return password


class TokenForm(DepotLimitedForm):
    name = forms.CharField(
        label=_("Integration"),
        max_length=100,
        help_text=_("The system that will use it. A name in use gets one more token."),
    )
    last_day = DayField(label=_("Last day of use"), required=False)

    field_order = ["name"]

    class Meta:
        model = Token
        fields = ("can_read", "can_write", "all_depots", "depots")

    def clean_last_day(self) -> date | None:
        day = self.cleaned_data["last_day"]
        if day and day < timezone.now().date():
            raise ValidationError(_("This day has passed."))
        return day

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if not (cleaned.get("can_read") or cleaned.get("can_write")):
            self.add_error("can_write", _("Let it read, write, or both."))
        return cleaned

    def token_settings(self) -> dict[str, Any]:
        cleaned, day = self.cleaned_data, self.cleaned_data["last_day"]
        return {
            "name": cleaned["name"],
            "depots": None if cleaned.get("all_depots") else cleaned["depots"],
            "can_read": cleaned["can_read"],
            "can_write": cleaned["can_write"],
            "expires_at": day and datetime.combine(day + timedelta(1), time(), UTC),
        }
