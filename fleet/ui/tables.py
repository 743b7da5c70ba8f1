"""A table whose sorting and paging live in the URL, at two queries a page however long it is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import FieldError
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from fleet.ui.columns import Column

__all__ = ["Column", "Table", "tables_of"]

# Counting a million rows would cost more than showing the page.
COUNT_LIMIT = 10_000


def tables_of(request: HttpRequest) -> dict[str, "Table"]:
    """The tables built so far for a request, by name."""
    return vars(request).setdefault("tables", {})


@dataclass(frozen=True)
class Heading:
    column: Column
    url: str
    order: str  # as aria-sort has it


@dataclass(frozen=True)
class Page:
    rows: list[Any]
    first: int
    last: int
    total: int | None  # None: more than were counted
    previous_url: str
    next_url: str


class Table:
    def __init__(
        self,
        request: HttpRequest,
        rows: Iterable[Any],
        columns: Sequence[Column],
        *,
        name: str,
        sort: str = "",
        title: StrOrPromise = "",
        empty: StrOrPromise = "",
        per_page: int = 50,
    ) -> None:
        self.request, self.columns, self.name = request, columns, name
        self.title, self.empty, self.per_page = title, empty, per_page
        self._rows = rows if isinstance(rows, QuerySet) else list(rows)
        self._sortable = {column.key: column for column in columns if self._can_sort(column)}
        # The first table of a page gets the short parameters.
        self._prefix = f"{name}-" if tables_of(request) else ""
        asked = request.GET.get(f"{self._prefix}sort", "")
        self.sort = asked if asked.removeprefix("-") in self._sortable else sort
        tables_of(request)[name] = self

    def _can_sort(self, column: Column) -> bool:
        if column.sort is False or (column.kind == "html" and column.sort is True):
            return False
        if not isinstance(self._rows, QuerySet):
            return True
        if self._rows.query.is_sliced:
            return False
        try:
            self._rows.order_by(_sql_path(column))
        except FieldError:
            return False
        return True

    @cached_property
    def rows(self) -> QuerySet[Any] | list[Any]:
        """Every row in order, with those that lack the sorted value last."""
        key, descending = self.sort.removeprefix("-"), self.sort.startswith("-")
        if not key:
            return self._rows
        column = self._sortable.get(key) or Column(key, "")
        if isinstance(self._rows, QuerySet):
            return _ordered(self._rows, _sql_path(column), descending)
        keyed = [(column.sort_value(row), row) for row in self._rows]
        known = sorted(
            (pair for pair in keyed if pair[0] is not None),
            key=lambda pair: (isinstance(pair[0], str), pair[0]),
            reverse=descending,
        )
        return [row for _, row in known] + [row for value, row in keyed if value is None]

    @cached_property
    def page(self) -> Page:
        asked = self.request.GET.get(f"{self._prefix}page", "")
        number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 8 else 1
        total = self._count(COUNT_LIMIT + number * self.per_page)
        if total is not None:
            number = min(number, max(-(-total // self.per_page), 1))
        start = (number - 1) * self.per_page
        rows = list(self.rows[start : start + self.per_page])
        end = start + len(rows)
        return Page(
            rows,
            start + 1,
            end,
            total,
            self._url(page=number - 1) if number > 1 else "",
            self._url(page=number + 1) if total is None or end < total else "",
        )

    def _count(self, limit: int) -> int | None:
        if not isinstance(self._rows, QuerySet):
            return len(self._rows)
        rows = self._rows if self._rows.query.is_sliced else self._rows.order_by()
        found = rows[: limit + 1].count()
        return found if found <= limit else None

    def _url(self, **changes: object) -> str:
        query = self.request.GET.copy()
        query.pop(f"{self._prefix}page", None)
        for key, value in changes.items():
            query[f"{self._prefix}{key}"] = str(value)
        return f"?{query.urlencode()}"

    @property
    def export_url(self) -> str:
        """Ends where the format goes."""
        query = self.request.GET.copy()
        query["table"] = self.name
        return f"?{query.urlencode()}&export="

    @cached_property
    def _offered(self) -> list[Column]:
        is_engineer = getattr(getattr(self.request, "user", None), "is_engineer", False)
        return [c for c in self.columns if not c.export_only and (is_engineer or not c.technical)]

    @cached_property
    def shown(self) -> list[Column]:
        """The columns with something to show; of a query set, on this page. Exports keep all."""
        rows = self._rows if isinstance(self._rows, list) else self.page.rows
        return [c for c in self._offered if not rows or not all(map(c.is_blank, rows))]

    @property
    def left_out(self) -> list[tuple[str, str]]:
        """The labels of the empty columns that say why they are empty, with each reason."""
        labels: dict[str, dict[str, None]] = {}
        for column in (column for column in self._offered if column not in self.shown):
            for reason in filter(None, map(column.why_withheld, self.page.rows)):
                labels.setdefault(reason, {})[str(column.label)] = None
        return [(", ".join(names), reason) for reason, names in labels.items()]

    @property
    def shows_money(self) -> bool:
        return any(column.is_money for column in self.shown)

    @property
    def headings(self) -> Iterator[Heading]:
        for column in self.shown:
            up, down = column.key, f"-{column.key}"
            order = {up: "ascending", down: "descending"}.get(self.sort, "")
            # A first click puts the largest number or the latest date on top.
            first = up if column.kind in ("text", "label") else down
            following = {"ascending": down, "descending": up}.get(order, first)
            url = self._url(sort=following) if column.key in self._sortable else ""
            yield Heading(column, url, order)

    @property
    def body(self) -> list[list[tuple[str, SafeString]]]:
        styled = [(column.css, column) for column in self.shown]
        return [[(css, column.cell(row)) for css, column in styled] for row in self.page.rows]

    @property
    def body_html(self) -> SafeString:
        """The rows, joined here: a template would take as long again to loop over the cells."""
        tags = {c.css: f'<td class="{c.css}">' if c.css else "<td>" for c in self.columns}
        rows = ("".join(f"{tags[css]}{cell}</td>" for css, cell in row) for row in self.body)
        return SafeString("".join(f"\n<tr>{row}</tr>" for row in rows))

    @property
    def _exported(self) -> list[Column]:
        return [c for c in self.columns if callable(c.export) or (c.export and c.kind != "html")]

    def header(self) -> list[str]:
        return [heading for column in self._exported for heading in column.export_headings()]

    def export_rows(self) -> Iterator[list[Any]]:
        columns = self._exported
        rows = self.rows.iterator(2000) if isinstance(self.rows, QuerySet) else self.rows
        for row in rows:
            yield [value for column in columns for value in column.export_values(row)]


def _sql_path(column: Column) -> str:
    return (column.sort if isinstance(column.sort, str) else column.key).replace(".", "__")


def _ordered(rows: QuerySet[Any], path: str, descending: bool) -> QuerySet[Any]:
    # NULLS LAST would keep PostgreSQL from using the index of a column that is never null.
    never_null = any(field.name == path and not field.null for field in rows.model._meta.fields)
    nulls_last = None if never_null else True
    order = F(path).desc(nulls_last=nulls_last) if descending else F(path).asc()
    if rows.query.group_by and rows.query.values_select:  # the key would split the groups
        return rows.order_by(order, *rows.query.values_select)
    return rows.order_by(order, "-pk" if descending else "pk")
