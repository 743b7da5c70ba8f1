"""Answering a decision, and filtering the list."""

from copy import copy
from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.forms.filters import choice
from fleet.models.people import User
from fleet.ui.fields import DayField
from maintenance.models.decisions import Advice, Answer, DecisionKind
from maintenance.plan.forms import DepotFilter

LONGEST_POSTPONEMENT = timedelta(days=2 * 366)
MINE, ALL = "mine", "all"


class DecisionFilter(DepotFilter):
    kind = choice(pgettext_lazy("of a decision", "Kind"), DecisionKind.choices)
    show = choice(
        pgettext_lazy("decisions", "Show"),
        [
            (ALL, pgettext_lazy("decisions", "All open")),
            (MINE, pgettext_lazy("decisions", "Assigned to me")),
            (Answer.POSTPONED.value, pgettext_lazy("decisions", "Postponed")),
            (Answer.DISMISSED.value, pgettext_lazy("decisions", "Dismissed")),
            (Answer.ADOPTED.value, pgettext_lazy("decisions", "Adopted")),
        ],
        pgettext_lazy("decisions", "The top few of each kind"),
    )

    @property
    def viewer(self) -> User:
        """The user, as one who sees only the chosen depot."""
        viewer = copy(self.user)
        if depot := self.chosen("depot"):
            viewer.depot_ids = frozenset([depot.pk])
        return viewer


class AnswerForm(forms.Form):
    answer = forms.ChoiceField(
        label=_("What to do with it"),
        widget=forms.RadioSelect,
        choices=[
            (Answer.ASSIGNED.value, _("Assign it")),
            (Answer.POSTPONED.value, _("Postpone it")),
            (Answer.DISMISSED.value, _("Dismiss it, until its evidence doubles")),
            (Answer.REOPENED.value, _("Put it back on the list")),
        ],
    )
    assignee = forms.ChoiceField(label=_("Assigned to"), required=False)
    until = DayField(label=_("Postponed until"), required=False)
    reason = forms.CharField(label=_("Reason"), required=False, max_length=500)

    def __init__(self, data: Any, *, row: Advice, **options: Any) -> None:
        super().__init__(data, **options)
        people = User.objects.filter(is_active=True)
        if depot := row.vehicle.depot_id if row.vehicle else row.depot_id:
            people = people.filter(Q(all_depots=True) | Q(depots=depot))
        elif row.model_id:
            people = people.filter(Q(all_depots=True) | Q(depots__vehicles__model=row.model_id))
        named = [
            (user.username, user.get_full_name() or user.username) for user in people.distinct()
        ]
        self.fields["assignee"].choices = [("", "—"), *named]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        given, today = self.cleaned_data, timezone.localdate()
        needs = {
            Answer.ASSIGNED: ("assignee", _("Say who is to do it.")),
            Answer.POSTPONED: ("until", _("Say until when it is postponed.")),
            Answer.DISMISSED: ("reason", _("Say why it is dismissed.")),
        }
        for answer, (name, message) in needs.items():
            if given.get("answer") == answer and not given.get(name) and name not in self.errors:
                self.add_error(name, message)
        if given.get("answer") != Answer.POSTPONED:
            given["until"] = None
        elif given.get("until") and not today < given["until"] <= today + LONGEST_POSTPONEMENT:
            self.add_error("until", _("Choose a day in the next two years."))
        return given
