import os
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.models.imports import SavedMapping
from integrations.models.folders import Folder


class FolderForm(forms.ModelForm):
    language = forms.ChoiceField(label=_("Language of its texts"), choices=settings.LANGUAGES)

    class Meta:
        model = Folder
        fields = ("path", "mapping", "silent_days", "language")
        help_texts = {
            "path": _(
                "Its full path, as the worker sees it. Every table in it is moved, so use it for "
                "nothing else."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["mapping"] = forms.ChoiceField(
            label=self.fields["mapping"].label,
            choices=SavedMapping.objects.values_list("name", "name"),
            help_text=_("Import one of the files in the browser first, and save its mapping."),
        )

    def clean_path(self) -> str:
        """The worker may be on another computer, so only it can tell whether the folder exists."""
        if not os.path.isabs(path := self.cleaned_data["path"]):
            raise ValidationError(_("Give the full path, such as /srv/exports/workshop."))
        return os.path.normpath(path)
