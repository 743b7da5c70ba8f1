"""The menu and the tabs of a model. Each module of `views/` adds its own pages when imported."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import pgettext_lazy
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
MODEL_COOKIE = "model"
_TABS = "model tabs"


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
    order: int = 50,
    roles: Iterable[str] | None = None,
    also: Iterable[str] = (),
) -> None:
    add_item(_TABS, label, url_name, order=order, roles=roles, per_model=True, also=also)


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


def sections(request: HttpRequest, model_id: int | None) -> list[tuple[StrOrPromise, list[Link]]]:
    """The groups of the menu that hold something for this user."""
    groups = [(label, _links(request, group, model_id)) for group, label in GROUPS.items()]
    return [(label, links) for label, links in groups if links]


def model_tabs(request: HttpRequest, model_id: int) -> list[Link]:
    return _links(request, _TABS, model_id)


def same_tab(request: HttpRequest, model_id: int) -> str:
    """The address of the open tab for another model."""
    tabs = _visible(request, _TABS)
    name = next((tab.url_name for tab in tabs if _is_current(request, tab)), "model")
    return reverse(name, kwargs={"model_id": model_id})
