"""The page that sorts the pile, one group of like texts at a time."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.records import Failure
from fleet.queries.search import component_labels, components_of
from fleet.ui import formats, menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.writes.starter_trees import CATALOGUES
from reliability.sorting import asking
from reliability.sorting.forms import FORMS
from reliability.sorting.learning import NO_COMPONENT, knowledge_of, offered
from reliability.sorting.pile import UNSORTED, cards_of, pile_of, sample
from reliability.sorting.progress import Progress, progress_of
from reliability.sorting.writes import steps_of
from reliability.stats.texts.sorter import NOTHING
from reliability.stats.texts.words import is_fault

menu.add_model_tab(gettext_lazy("Sort by text"), "sorting", topic=menu.TREE, order=60)

MOST_SKIPPED = 100


@allow(Role.CLERK)
def sorting(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    forms = {name: form(model, request.user) for name, form in FORMS.items()}
    if request.method == "POST":
        if (name := request.POST.get("step", "")) not in FORMS:
            raise BadRequest("Unknown step.")
        if FORMS[name].engineers_only and not request.user.is_engineer:
            raise PermissionDenied
        forms[name] = FORMS[name](model, request.user, request.POST)
        if done := forms[name].save():
            messages.success(request, done)
            return redirect(request.path if "start" in request.GET else request.get_full_path())
    pile, components = pile_of(model.pk, request.user), components_of(model.pk).in_bulk()
    progress, labels = progress_of(cards_of(model.pk, request.user)), component_labels()
    context = {
        "model": model,
        "forms": forms,
        "progress": progress,
        "table": _ranking(request, model, progress),
        "names": sorted(labels[pk] for pk in components),
        "last": steps_of(model, request.user).defer("cards").first(),
        "rules": model.keyword_rules.select_related("component"),
        "score": model.sorting_steps.aggregate(
            asked=Count("right"), right_first=Count("pk", filter=Q(right=True))
        ),
    }
    begun = components and "start" not in request.GET
    if begun or not progress.waiting:
        context |= _question(request, model, pile, components)
    elif request.user.is_engineer:
        _offer_starts(forms, pile)
        context["starting"] = True
    return render_page(request, "reliability/sorting/sorting.html", context)


def _ids(request: Request, name: str) -> list[int]:
    given = request.GET.get(name, "").split("-")
    return [int(pk) for pk in given if pk.isdecimal() and len(pk) < 18]


def _question(
    request: Request, model: VehicleModel, pile: QuerySet[Failure], components: dict[int, Component]
) -> dict[str, Any]:
    """The inferred cards of the component that the address names, or else the next group."""
    skipped = _ids(request, "skip")[-MOST_SKIPPED:]
    chosen = [pk for pk in _ids(request, "confirm")[:1] if pk in components]
    group = asking.group_to_confirm(pile, chosen[0]) if chosen else None
    confirming = group is not None
    group = group or asking.next_group(pile, knowledge_of(model.pk), set(skipped))
    if group is None:
        return {}
    head = group.heaps[0]
    return {
        "group": group,
        "confirming": confirming,
        "choices": [components[pk] for pk in offered(group.labels) if pk in components],
        "suggested": None if group.labels[0] == NOTHING else group.labels[0],
        "none_first": group.labels[0] == NO_COMPONENT,
        "new_name": " ".join([word for word in head.words if not is_fault(word)][:3]),
        "skip": "-".join(map(str, [*skipped, head.cards[0].id])),
    }


def _offer_starts(forms: dict[str, Any], pile: QuerySet[Failure]) -> None:
    cards = sample(pile.filter(UNSORTED))
    label = _("%(name)s: recognises %(share)s of the texts")
    forms["catalogue"].fields["catalogue"].choices = [
        (key, label % {"name": CATALOGUES[key].name, "share": formats.percent(share)})
        for key, share in asking.catalogue_shares(cards).items()
    ]
    forms["phrases"].initial = {"names": "\n".join(asking.phrases_in(cards))}


def _ranking(request: Request, model: VehicleModel, progress: Progress) -> Table:
    def cards(row: dict[str, Any]) -> str:
        return f"{reverse('cards')}?model={model.pk}&component={row['component'].pk}"

    columns = [
        Column(
            "component",
            _("Component"),
            sort="component.name",
            link=lambda row: reverse("component", args=[model.pk, row["component"].pk]),
        ),
        Column("component.parent", _("Part of"), sort=False, wide=True),
        Column("cards", _("Cards"), "integer", link=cards),
        Column(
            "inferred",
            _("To confirm"),
            "integer",
            link=lambda row: f"?confirm={row['component'].pk}" if row["inferred"] else None,
            help=_("Inferred from the text. They count here, but end no life until confirmed."),
        ),
    ]
    if progress.money is not None:
        columns += [
            Column("net", _("Cost"), "money"),
            Column("share", _("Share"), "bar", wide=True),
        ]
    return Table(request, progress.ranking, columns, name="by-cost", per_page=25)


urlpatterns = [path("models/<int:model_id>/sorting/", sorting, name="sorting")]
