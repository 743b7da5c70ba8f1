from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.forms.people import DepotLimitedForm
from integrations.common.sealing import seal, unseal
from integrations.models.sign_on import GroupRule, Provider
from integrations.sign_on.provider import discover


class ProviderForm(forms.ModelForm):
    secret = forms.CharField(
        label=_("Client secret"), widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    field_order = ["issuer", "client_id", "secret"]

    class Meta:
        model = Provider
        fields = ("issuer", "client_id", "scopes", "groups_claim", "enabled")
        help_texts = {
            "issuer": _("Such as https://login.example.org/realms/company."),
            "scopes": _("Some providers list groups only if “groups” is added here."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if unseal(self.instance.sealed_secret):
            self.fields["secret"].required = False
            self.fields["secret"].help_text = _("Leave it blank to keep the present one.")

    def clean_scopes(self) -> str:
        return " ".join(dict.fromkeys(["openid", *self.cleaned_data["scopes"].split()]))

    def clean(self) -> dict[str, Any]:
        super().clean()
        cleaned, moved = self.cleaned_data, "issuer" in self.changed_data
        if cleaned.get("secret"):
            self.instance.sealed_secret = seal(cleaned["secret"])
        elif moved and "secret" in cleaned:  # or the stored one would be sent to the new address
            self.add_error("secret", _("This field is required."))
        # It can be switched off while the provider is down.
        if not self.errors and (moved or cleaned["enabled"]):
            try:
                self.instance.metadata = discover(cleaned["issuer"])
            except ValidationError as error:
                self.add_error("issuer", error)
        return cleaned


class GroupForm(DepotLimitedForm):
    class Meta:
        model = GroupRule
        fields = ("group", "role", "all_depots", "depots")
        help_texts = {
            "group": _("Exactly as the provider names it."),
            "role": _("A group with no role only adds its depots to the role of another group."),
        }

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if cleaned.get("role") and not (cleaned.get("all_depots") or cleaned.get("depots")):
            forms.ModelForm.clean(self)  # its depots may come from other groups
            return cleaned
        return super().clean()
