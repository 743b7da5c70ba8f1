"""The menu and the tabs of a model. Each module of views adds its own pages when imported."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy, pgettext_lazy
from django_stubs_ext import StrOrPromise

DEPOT, RELIABILITY, MAINTENANCE, DATA, SETTINGS = (
    "depot",
    "reliability",
    "maintenance",
    "data",
    "settings",
)
GROUPS = {
    DEPOT: pgettext_lazy("menu", "Depot"),
    RELIABILITY: pgettext_lazy("menu", "Reliability"),
    MAINTENANCE: pgettext_lazy("menu", "Maintenance"),
    DATA: pgettext_lazy("menu", "Data"),
    SETTINGS: pgettext_lazy("menu", "Settings"),
}
FIGURES, CAUSES, UPKEEP, REPAIR, TREE = "figures", "causes", "upkeep", "repair", "tree"
TOPICS = {
    FIGURES: GROUPS[RELIABILITY],
    CAUSES: pgettext_lazy("menu", "Comparisons"),
    UPKEEP: GROUPS[MAINTENANCE],
    REPAIR: gettext_lazy("Maintainability"),
    TREE: gettext_lazy("Component tree"),
}
MODEL_COOKIE = "model"


@dataclass(frozen=True)
class Item:
    group: str
    label: StrOrPromise
    url_name: str
    order: int
    roles: tuple[str, ...] | None
    per_model: bool
    also: tuple[str, ...]


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str
    current: bool


@dataclass(frozen=True)
class Section:
    """A group of the menu, or a topic of a model's tabs."""

    label: StrOrPromise
    links: list[Link]
    unfolded: bool = False

    @property
    def url(self) -> str:
        return self.links[0].url

    @property
    def current(self) -> bool:
        return any(link.current for link in self.links)


_items: dict[tuple[str, str], Item] = {}


def add_item(
    group: str,
    label: StrOrPromise,
    url_name: str,
    *,
    order: int = 50,
    roles: Iterable[str] | None = None,
    per_model: bool = False,
    also: Iterable[str] = (),
) -> None:
    """Put a page in the menu. `also` names other pages that keep the item highlighted."""
    allowed = None if roles is None else tuple(roles)
    _items[group, url_name] = Item(group, label, url_name, order, allowed, per_model, tuple(also))


def add_model_tab(
    label: StrOrPromise,
    url_name: str,
    *,
    topic: str = FIGURES,
    order: int = 50,
    roles: Iterable[str] | None = None,
    also: Iterable[str] = (),
) -> None:
    add_item(topic, label, url_name, order=order, roles=roles, per_model=True, also=also)


def _visible(request: HttpRequest, group: str) -> list[Item]:
    user = request.user
    if not user.is_authenticated:
        return []
    items = (item for item in _items.values() if item.group == group)
    return sorted(
        (item for item in items if item.roles is None or any(map(user.has_role, item.roles))),
        key=lambda item: item.order,
    )


def _is_current(request: HttpRequest, item: Item) -> bool:
    match = request.resolver_match
    return match is not None and match.url_name in (item.url_name, *item.also)


def _links(request: HttpRequest, group: str, model_id: int | None) -> list[Link]:
    return [
        Link(
            item.label,
            reverse(item.url_name, kwargs={"model_id": model_id} if item.per_model else None),
            _is_current(request, item),
        )
        for item in _visible(request, group)
        if model_id is not None or not item.per_model
    ]


def _daily_groups(request: HttpRequest, model_id: int | None) -> tuple[str, ...]:
    if not getattr(request.user, "is_manager", False):
        return (DEPOT, MAINTENANCE)
    # With no model yet, the work is to set the fleet up.
    return (DATA, SETTINGS) if model_id is None else (RELIABILITY, MAINTENANCE)


def sections(request: HttpRequest, model_id: int | None) -> list[Section]:
    """The groups that hold something for this user. Those of their daily work start unfolded."""
    daily = _daily_groups(request, model_id)
    return [
        Section(label, links, unfolded=group in daily)
        for group, label in GROUPS.items()
        if (links := _links(request, group, model_id))
    ]


def model_topics(request: HttpRequest, model_id: int) -> list[Section]:
    return [
        Section(label, links)
        for topic, label in TOPICS.items()
        if (links := _links(request, topic, model_id))
    ]


def same_tab(request: HttpRequest, model_id: int) -> str:
    """The address of the open tab for another model."""
    tabs = (tab for topic in TOPICS for tab in _visible(request, topic))
    name = next((tab.url_name for tab in tabs if _is_current(request, tab)), "model")
    return reverse(name, kwargs={"model_id": model_id})
