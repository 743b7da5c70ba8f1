"""The records that would unlock most. A row's size is the number of cards that they concern."""

from collections.abc import Callable, Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fleet.models.catalogue import VehicleModel
from fleet.models.people import Role
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.economics.life import NO_AGES, NO_COSTS, NO_PRICE
from maintenance.economics.reading import summaries
from maintenance.intervals.reading import advice_rows, lacks_costs
from maintenance.models.decisions import Advice
from reliability.sorting.pile import pile_of

HINTS = {
    "sort": _("They can be sorted by their text, many at a time."),
    "import": _("They have no text to sort by, so an export that names the parts is quickest."),
}

Lack = Callable[[VehicleModel, dict[str, Any]], Advice | None]


def _lack(
    name: str, sentence: StrOrPromise, button: StrOrPromise, role: str = Role.ENGINEER
) -> Callable[[Lack], Lack]:
    """Register a function from a model and the summary of its records to a row, if one is due."""

    def words(row: Advice) -> str:
        figures = {"count": formats.integer(row.size), "day": formats.day(row.facts.get("day"))}
        hint = HINTS.get(row.facts.get("hint"))
        return str(sentence) % (row.names | figures) + (f" {hint}" if hint else "")

    def decorate(lack: Lack) -> Lack:
        def find(model: VehicleModel) -> Iterator[Advice]:
            records = summaries([model.pk]).get(model.pk)
            if records and records["cards"] and (row := lack(model, records)):
                yield row

        register(Source(name, find, words, button, role=role))
        return lack

    return decorate


def _by_import(size: int, url: str, **facts: Any) -> Advice:
    return Advice(size=size, url=url, action_url=reverse("imports"), facts=facts)


@_lack(
    "newer_records",
    _(
        "Add the newer records of model %(model)s. They end on %(day)s, and its advice is as of "
        "that day."
    ),
    _("Import"),
)
def newer(model: VehicleModel, records: dict[str, Any]) -> Advice | None:
    url = reverse("cards", query={"model": model.pk})
    return _by_import(records["cards"], url, day=records["as_of"]) if records["stopped"] else None


@_lack(
    "costs",
    _(
        "Add the costs of repairs of model %(model)s, to learn what each decision is worth and "
        "which vehicles to replace. Cards with no cost: %(count)s."
    ),
    _("Import"),
)
def costs(model: VehicleModel, records: dict[str, Any]) -> Advice | None:
    url = reverse("economics", args=[model.pk])
    return _by_import(records["unpriced"], url) if NO_COSTS in records["lacking"] else None


@_lack(
    "components",
    _(
        "Say what failed on the cards of model %(model)s, to learn which parts cost most and "
        "when to replace them. Cards with no component: %(count)s."
    ),
    _("Name the components"),
    Role.CLERK,
)
def components(model: VehicleModel, records: dict[str, Any]) -> Advice | None:
    if 4 * records["unsorted"] < records["cards"]:
        return None
    url = reverse("cards", query={"model": model.pk, "unstated": "component"})
    worded = pile_of(model.pk).exists()
    action = reverse("sorting", args=[model.pk]) if worded else url
    facts = {"hint": "sort" if worded else "import"}
    return Advice(size=records["unsorted"], url=url, action_url=action, facts=facts)


@_lack(
    "price",
    _("Enter the price of a new vehicle of model %(model)s, to learn which vehicles to replace."),
    _("Enter the price"),
    Role.MANAGER,
)
def price(model: VehicleModel, records: dict[str, Any]) -> Advice | None:
    if NO_PRICE not in records["lacking"] or NO_COSTS in records["lacking"]:
        return None
    url, form = (reverse(name, args=[model.pk]) for name in ("economics", "model-price"))
    return Advice(size=records["cards"], url=url, action_url=form)


@_lack(
    "ages",
    _(
        "Add the dates on which the vehicles of model %(model)s entered service, to learn when to "
        "sell them."
    ),
    _("Import"),
)
def ages(model: VehicleModel, records: dict[str, Any]) -> Advice | None:
    if NO_AGES not in records["lacking"] or NO_COSTS in records["lacking"]:
        return None
    return _by_import(records["cards"], reverse("economics", args=[model.pk]))


def part_costs(model: VehicleModel) -> Iterator[Advice]:
    for row in advice_rows(model):
        if lacks_costs(row) and row["life"]["wears_out"]:
            url, form = (reverse(n, args=[model.pk, row["id"]]) for n in ("interval", "strategy"))
            size = row["life"]["failures"]
            yield Advice(component_id=row["id"], size=size, url=url, action_url=form)


def _part_sentence(row: Advice) -> str:
    text = _(
        "Enter what it costs to replace “%(component)s” on %(model)s in time, and after a failure. "
        "It wears out, so an interval may pay."
    )
    return text % row.names


register(Source("part_costs", part_costs, _part_sentence, _("Enter costs"), role=Role.ENGINEER))
