"""The first step of an import: the file, and how it is saved."""

from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.imports.plan import ALL, Plan
from fleet.kinds.base import KINDS, file_kinds
from fleet.models.imports import SavedMapping
from fleet.tables import limits
from fleet.tables.errors import TableError

ENCODINGS = ("utf-8", "utf-16", "cp1251", "cp1252", "cp1250", "cp866", "koi8-r", "gbk", "cp932")
CATALOGUE = ("depots", "models", "vehicles", "components", "parameters")
DELIMITERS = {
    "comma": (",", _("comma")),
    "semicolon": (";", _("semicolon")),
    "tab": ("\t", _("tab")),
    "bar": ("|", _("vertical bar")),
}


def kind_label(name: str) -> Any:
    if name == ALL:
        return _("An export of all records")
    return _("Failure cards or work orders") if name == "failures" else KINDS[name].label


def _kinds_by_group() -> list[tuple[Any, list[tuple[str, Any]]]]:
    records = [kind.name for kind in file_kinds() if kind.is_record]
    rest = [kind.name for kind in file_kinds() if kind.name not in (*records, *CATALOGUE)]
    groups = {
        _("History"): [*records, ALL],
        _("What the fleet consists of"): CATALOGUE,
        _("Settings of the analyses"): sorted(rest, key=lambda name: str(kind_label(name))),
    }
    return [(title, [(n, kind_label(n)) for n in names]) for title, names in groups.items()]


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), max_length=255)
    kind = forms.ChoiceField(label=_("What it holds"), initial="failures")
    mapping = forms.ModelChoiceField(
        SavedMapping.objects.all(),
        label=_("Saved mapping"),
        required=False,
        empty_label=_("Recognise it by the headers"),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = _kinds_by_group()  # type: ignore[attr-defined]
        file = self.fields["file"]
        file.help_text = _("CSV, xlsx, xls or ods, up to %(limit)d MB.") % {
            "limit": limits.MAX_BYTES // limits.MEGABYTE
        }
        file.widget.attrs |= {"data-limit": limits.MAX_BYTES, "data-too-large": limits.too_large()}
        if not SavedMapping.objects.exists():
            del self.fields["mapping"]

    def clean_file(self) -> Any:
        try:
            limits.check_size(self.cleaned_data["file"].size)
        except TableError as error:
            raise ValidationError(str(error)) from None
        return self.cleaned_data["file"]

    def plan(self) -> Plan:
        saved = self.cleaned_data.get("mapping")
        return Plan.from_json(saved.plan) if saved else Plan(self.cleaned_data["kind"])


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Search"), max_length=255, required=False)


class FormatForm(forms.Form):
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        required=False,
        choices=[("", _("detect")), *((name, name) for name in ENCODINGS)],
    )
    delimiter = forms.ChoiceField(
        label=_("Separator"),
        required=False,
        choices=[("", _("detect")), *((name, label) for name, (_c, label) in DELIMITERS.items())],
    )
    hidden_sheets = forms.BooleanField(label=_("Read hidden sheets"), required=False)
    skip_hidden_rows = forms.BooleanField(label=_("Leave out hidden rows"), required=False)

    def __init__(self, data: Any, plan: Plan) -> None:
        named = next((n for n, (mark, _label) in DELIMITERS.items() if mark == plan.delimiter), "")
        super().__init__(data, initial=plan.to_json() | {"delimiter": named})
        self._plan = plan

    def plan(self) -> Plan:
        delimiter = DELIMITERS.get(self.cleaned_data["delimiter"], (None,))[0]
        encoding = self.cleaned_data["encoding"] or None
        hidden = {name: self.cleaned_data[name] for name in ("hidden_sheets", "skip_hidden_rows")}
        return replace(self._plan, encoding=encoding, delimiter=delimiter, **hidden)


class DoubtForm(forms.Form):
    """The question about a column that the file itself cannot settle."""

    ANSWERS = {
        "date": [("dmy", _("The day comes first")), ("mdy", _("The month comes first"))],
        "number": [
            (".", _("The point marks decimals: 1,234.5")),
            (",", _("The comma marks decimals: 1.234,5")),
        ],
    }

    def __init__(self, data: Any, plan: Plan, question: dict[str, str]) -> None:
        super().__init__(data)
        self._plan, self._type = plan, question["type"]
        self.fields["answer"] = forms.ChoiceField(
            label=_("How is “%(example)s” in column “%(column)s” to be read?") % question,
            choices=self.ANSWERS[self._type],
            widget=forms.RadioSelect,
        )

    def plan(self) -> Plan:
        if self._type == "date":
            return replace(self._plan, date_order=self.cleaned_data["answer"])
        return replace(self._plan, decimal=self.cleaned_data["answer"])


class StartForm(forms.Form):
    mapping = forms.CharField(
        label=_("Save this mapping as"),
        max_length=100,
        required=False,
        help_text=_("The next file with these headers starts from it. Leave empty not to save."),
    )
    skip_invalid = forms.BooleanField(required=False, widget=forms.HiddenInput)
