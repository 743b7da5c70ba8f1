from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from integrations.models.webhooks import Webhook

TOPICS = {
    "failure": _("New and changed cards"),
    "warning": _("Early warnings"),
    "decision": _("Decisions"),
    "work": _("Work that falls due"),
    "import": _("Finished imports"),
}


class WebhookForm(forms.ModelForm):
    url = forms.CharField(
        label=_("Receiver’s address"), widget=forms.URLInput({"autocomplete": "off"})
    )
    topics = forms.MultipleChoiceField(
        label=_("Events"), choices=TOPICS, widget=forms.CheckboxSelectMultiple
    )
    language = forms.ChoiceField(label=_("Language of its texts"), choices=settings.LANGUAGES)
    new_secret = forms.BooleanField(label=_("Replace the signing secret"), required=False)

    field_order = ["url"]

    class Meta:
        model = Webhook
        fields = ("topics", "language")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["topics"] = self.instance.topics or list(TOPICS)
        if self.instance.pk:
            self.fields["url"].required = False
            self.fields["url"].help_text = _("Leave it blank to keep the present one.")
        else:
            del self.fields["new_secret"]

    def clean_topics(self) -> list[str]:
        topics = self.cleaned_data["topics"]
        return [] if set(topics) == set(TOPICS) else topics
