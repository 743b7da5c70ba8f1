"""The first step of an import: the file, and how it is saved."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.codes import tidy
from fleet.imports.auto.vehicles import model_named_after
from fleet.imports.plan import ALL, AUTO, Plan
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
    if name == AUTO:
        return _("Work it out from the file")
    if name == ALL:
        return _("An export of all records")
    return _("Failure cards or work orders") if name == "failures" else KINDS[name].label


def _kinds_by_group() -> list[tuple[Any, Any]]:
    records = [kind.name for kind in file_kinds() if kind.is_record]
    rest = [kind.name for kind in file_kinds() if kind.name not in (*records, *CATALOGUE)]
    groups = {
        _("History"): [*records, ALL],
        _("What the fleet consists of"): CATALOGUE,
        _("Settings of the analyses"): sorted(rest, key=lambda name: str(kind_label(name))),
    }
    grouped = [(title, [(n, kind_label(n)) for n in names]) for title, names in groups.items()]
    return [(AUTO, kind_label(AUTO)), *grouped]


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), max_length=255)
    kind = forms.ChoiceField(label=_("What it holds"), initial=AUTO)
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
    """What must be settled before the file can be worked out."""

    kind = forms.ChoiceField(label=_("What it holds"), required=False)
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

    def __init__(self, data: Any, plan: Plan, survey: dict[str, Any] | None = None) -> None:
        named = next((n for n, (mark, _label) in DELIMITERS.items() if mark == plan.delimiter), "")
        super().__init__(data, initial=plan.how_saved() | {"kind": plan.kind, "delimiter": named})
        self._plan = plan
        self.fields["kind"].choices = _kinds_by_group()  # type: ignore[attr-defined]
        if survey:
            is_text = survey["format"] in ("csv", "html")
            wanted = {
                "encoding": is_text,
                "delimiter": survey["format"] == "csv",
                "hidden_sheets": plan.hidden_sheets or survey.get("hidden"),
                "skip_hidden_rows": survey.get("hidden"),
            }
            self.fields = {n: field for n, field in self.fields.items() if wanted.get(n, True)}

    def plan(self) -> Plan:
        """The file is worked out afresh, unless a mapping was to serve and still can."""
        data = self.cleaned_data
        kind = data["kind"] or self._plan.kind
        return replace(
            self._plan if self._plan.mapping and kind == self._plan.kind else Plan(kind),
            encoding=data["encoding"] or None,
            delimiter=DELIMITERS.get(data["delimiter"], (None,))[0],
            hidden_sheets=data["hidden_sheets"],
            skip_hidden_rows=data["skip_hidden_rows"],
        )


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


class NamesakesForm(forms.Form):
    """The question about codes that are stored with another model or unit."""

    answer = forms.ChoiceField(
        label=_("Are they the same vehicles?"),
        choices=[
            ("other", _("No: keep them apart")),
            ("same", _("Yes: add these records to the stored vehicles")),
        ],
        widget=forms.RadioSelect,
    )
    before = forms.CharField(
        label=_("To keep them apart, put this before each code of the file"),
        max_length=30,
        required=False,
    )

    def __init__(self, data: Any, plan: Plan, file_name: str) -> None:
        self._plan, self._name = plan, file_name
        super().__init__(data, initial={"before": f"{tidy(PurePath(file_name).stem)[:20]}-"})

    def clean(self) -> None:
        if self.cleaned_data.get("answer") == "other" and not self.cleaned_data.get("before"):
            self.add_error("before", _("New vehicles need it."))

    def plan(self) -> Plan:
        plan = self._plan
        if self.cleaned_data["answer"] == "same":
            return replace(plan, same_vehicles=True)
        constants = dict(plan.constants)
        if "model" in plan.assumed:
            # It was taken from the stored vehicles, which these are not.
            constants["model"] = model_named_after(
                self._name, constants.get("unit", ""), self._plan.layouts
            )
        notes = [note for note in plan.notes if note["step"] != "questions"]
        return replace(plan, prefix=self.cleaned_data["before"], constants=constants, notes=notes)


class StartForm(forms.Form):
    mapping = forms.CharField(
        label=_("Save this mapping as"),
        max_length=100,
        required=False,
        help_text=_("The next file with these headers starts from it. Leave empty not to save."),
    )
    skip_invalid = forms.BooleanField(required=False, widget=forms.HiddenInput)
