"""What can be posted to the sorting page. Each form's `write` says what it has done."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fleet.codes import tidy
from fleet.forms.catalogue import CatalogueForm
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.people import User
from fleet.queries.search import components_of, find_component
from fleet.writes.settings import put, remove
from reliability.models.sorting import SortingStep
from reliability.sorting import writes
from reliability.sorting.asking import MOST_CARDS
from reliability.sorting.inferring import infer_if_quick
from reliability.sorting.learning import NO_COMPONENT

OTHER, NEW = "other", "new"
MOST_NAMES = 100
LONGEST_NAME = 100


def _id_field(**options: Any) -> forms.IntegerField:
    return forms.IntegerField(min_value=0, max_value=2**53, **options)


def _component_input() -> forms.TextInput:
    return forms.TextInput({"list": "components", "autocomplete": "off"})


class StepForm(forms.Form):
    engineers_only = True

    def __init__(self, model: VehicleModel, user: User, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.model, self.user = model, user

    def write(self) -> str:
        raise NotImplementedError

    def save(self) -> str | None:
        """None, with the errors on the form, if nothing was done."""
        try:
            return self.write() if self.is_valid() else None
        except ValidationError as refusal:
            self.add_error(None, " ".join(dict.fromkeys(refusal.messages)))
            return None

    def named(self, name: str) -> Component:
        if component := find_component(self.model.pk, name):
            return component
        raise ValidationError(gettext("There is no component “%(code)s”.") % {"code": name})


class CardsField(forms.Field):
    """Each ticked text stands for its cards' ids, split by spaces."""

    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        ids = " ".join(value or ()).split()
        if len(ids) > MOST_CARDS:
            raise ValidationError(self.error_messages["required"])
        return [_id_field().clean(pk) for pk in ids]


class AnswerForm(StepForm):
    engineers_only = False

    cards = CardsField(error_messages={"required": _("Tick the texts that the answer is for.")})
    choice = forms.RegexField(rf"^([0-9]{{1,15}}|{OTHER}|{NEW})$")
    name = forms.CharField(
        label=_("Another component"),
        required=False,
        max_length=LONGEST_NAME,
        widget=_component_input(),
    )
    suggested = _id_field(required=False)

    def write(self) -> str:
        step = writes.answer(
            model=self.model,
            cards=self.cleaned_data["cards"],
            component=(component := self._component()),
            suggested=self.cleaned_data["suggested"],
            actor=self.user,
        )
        said = {"count": len(step.cards), "component": component or gettext("No component")}
        return gettext("%(component)s. Cards sorted: %(count)s.") % said

    def _component(self) -> Component | str | None:
        choice, name = self.cleaned_data["choice"], tidy(self.cleaned_data["name"])
        if choice.isdecimal():
            if int(choice) == NO_COMPONENT:
                return None
            if found := components_of(self.model.pk).filter(pk=choice).first():
                return found
            raise ValidationError(gettext("That component has been removed. Choose another."))
        if not name:
            raise ValidationError(gettext("Type the component's name."))
        return name if choice == NEW and self.user.is_engineer else self.named(name)


class UndoForm(StepForm):
    engineers_only = False

    number = _id_field()

    def write(self) -> str:
        step = writes.undo(model=self.model, pk=self.cleaned_data["number"], actor=self.user)
        if step is None:
            return gettext("That step has been undone already.")
        return gettext("Undone: “%(text)s”.") % {"text": step.text}


class StartForm(StepForm, CatalogueForm):
    def write(self) -> str:
        name = self.cleaned_data["catalogue"]
        return _added(writes.start_from_catalogue(model=self.model, name=name, actor=self.user))


class PhrasesForm(StepForm):
    names = forms.CharField(
        label=_("Phrases that the texts repeat"),
        help_text=_("Each line becomes a component. Correct the names, and delete what is none."),
        widget=forms.Textarea({"rows": 8}),
    )

    def clean_names(self) -> list[str]:
        names = [name for line in self.cleaned_data["names"].splitlines() if (name := tidy(line))]
        if len(names) > MOST_NAMES or any(len(name) > LONGEST_NAME for name in names):
            limits = {"lines": MOST_NAMES, "length": LONGEST_NAME}
            raise ValidationError(
                gettext("At most %(lines)s lines of %(length)s letters.") % limits
            )
        return names

    def write(self) -> str:
        names = self.cleaned_data["names"]
        return _added(writes.start_from_names(model=self.model, names=names, actor=self.user))


def _added(step: SortingStep) -> str:
    return gettext("Components added: %(count)s.") % {"count": len(step.components["fitted"])}


class RuleForm(StepForm):
    words = forms.CharField(label=_("A text with all of these words"), max_length=200)
    component = forms.CharField(label=_("Component"), max_length=200, widget=_component_input())

    def write(self) -> str:
        component = self.named(self.cleaned_data["component"])
        row = self.cleaned_data | {"model": self.model.code, "component": component.code}
        put(kind="keyword-rules", rows=[row], actor=self.user)
        infer_if_quick(self.model.pk)
        return gettext("The rule is saved.")


class RemoveRuleForm(StepForm):
    number = _id_field()

    def write(self) -> str:
        remove(kind="keyword-rules", pk=self.cleaned_data["number"], actor=self.user)
        infer_if_quick(self.model.pk)
        return gettext("The rule is removed.")


FORMS: dict[str, type[StepForm]] = {
    "answer": AnswerForm,
    "undo": UndoForm,
    "catalogue": StartForm,
    "phrases": PhrasesForm,
    "rule": RuleForm,
    "remove_rule": RemoveRuleForm,
}
