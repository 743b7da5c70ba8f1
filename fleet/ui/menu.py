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
# Each of these is one page, which stands in the menu by itself.
DECISIONS, VEHICLES = "decisions", "vehicles"
# The whole top level: a new page goes into one of the groups.
GROUPS: dict[str, StrOrPromise] = {
    DECISIONS: "",
    VEHICLES: "",
    RELIABILITY: pgettext_lazy("menu", "Reliability"),
    MAINTENANCE: pgettext_lazy("menu", "Maintenance"),
    DEPOT: pgettext_lazy("menu", "Depot"),
    DATA: pgettext_lazy("menu", "Data"),
    SETTINGS: pgettext_lazy("menu", "Settings"),
}
CLERKS_FIRST = (DEPOT, VEHICLES, MAINTENANCE)
FIGURES, CAUSES, UPKEEP, REPAIR, TREE = "figures", "causes", "upkeep", "repair", "tree"
# The tabs of FRONT are always in sight. The other topics are grouped under "More".
FRONT = "front"
TOPICS: dict[str, StrOrPromise] = {
    FRONT: "",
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
    name: str = ""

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


def _open_tab(request: HttpRequest) -> Item | None:
    tabs = (tab for topic in TOPICS for tab in _visible(request, topic))
    return next((tab for tab in tabs if _is_current(request, tab)), None)


def _open_item(request: HttpRequest) -> Item | None:
    """A model's tab that has no item of its own belongs to the item that leads to the models."""
    items = [item for group in GROUPS for item in _visible(request, group)]
    found = [item for item in items if _is_current(request, item)]
    if not found and _open_tab(request):
        found = [item for item in items if "model" in item.also]
    return found[0] if found else None


def _links(
    request: HttpRequest, group: str, model_id: int | None, current: Item | None
) -> list[Link]:
    return [
        Link(
            item.label,
            reverse(item.url_name, kwargs={"model_id": model_id} if item.per_model else None),
            item is current,
        )
        for item in _visible(request, group)
        if model_id is not None or not item.per_model
    ]


def sections(request: HttpRequest, model_id: int | None) -> list[Section]:
    """The entries that hold something for this user. Only the open page's group is unfolded."""
    is_manager = getattr(request.user, "is_manager", False)
    order = GROUPS if is_manager else dict.fromkeys([*CLERKS_FIRST, *GROUPS])
    current = _open_item(request)
    # Outside the groups, a clerk has the depot's work at hand.
    unfolded = current.group if current and GROUPS[current.group] else not is_manager and DEPOT
    return [
        Section(GROUPS[group], links, unfolded=group == unfolded, name=group)
        for group in order
        if (links := _links(request, group, model_id, current))
    ]


def model_topics(request: HttpRequest, model_id: int) -> list[Section]:
    current = _open_tab(request)
    return [
        Section(label, links, name=topic)
        for topic, label in TOPICS.items()
        if (links := _links(request, topic, model_id, current))
    ]


def same_tab(request: HttpRequest, model_id: int) -> str:
    """The address of the open tab for another model."""
    tab = _open_tab(request)
    return reverse(tab.url_name if tab else "model", kwargs={"model_id": model_id})
