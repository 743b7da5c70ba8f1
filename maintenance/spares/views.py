"""Demand for spares, the order list and the stock on hand."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.grids import MOST_ROWS, grid, save_grid
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.supply import Stock
from maintenance.plan.wording import BASES, short_month
from maintenance.spares.forms import OrderFilter, SparesFilter, StockRow
from maintenance.spares.supply import Need, Needs, order_list, read_needs, with_stock

MOST_BARS = 12

menu.add_item(
    menu.MAINTENANCE,
    gettext_lazy("Spares and capacity"),
    "spares",
    order=30,
    also=["spares-component", "orders", "stock", "capacity", "workshops"],
)


def _needs(form: SparesFilter, depot: Depot | None, component: Component | None = None) -> Needs:
    model = form.chosen("model")
    return read_needs(form.service_level, depot, [model.pk] if model else None, component)


def _year_columns(level: float) -> list[Column]:
    def last(name: str) -> Any:
        return lambda need: need.demand and float(getattr(need.demand, name)[-1])

    return [
        Column("mean", _("Expected"), "fixed", digits=1, reason="reason"),
        Column(
            "stock",
            _("Stock for %(level)s") % {"level": formats.percent(level)},
            "integer",
            value=lambda need: need.stock[-1] if need.stock else None,
            help=_("So many parts last the year with this probability."),
        ),
        Column("planned", _("Planned"), "fixed", digits=1, value=last("planned"), wide=True),
        Column("failures", _("Failures"), "fixed", digits=1, value=last("failures"), wide=True),
        Column(
            "other",
            _("Other causes"),
            "fixed",
            digits=1,
            value=last("other"),
            help=_("Defects, damage and secondary failures, at their observed rate."),
            wide=True,
        ),
        Column(
            "norm",
            _("Norm"),
            "number",
            help=_("Parts per 100 vehicles a year."),
            wide=True,
        ),
    ]


def _month_column(index: int, month: str) -> Column:
    return Column(month, short_month(month), "fixed", digits=1, value=lambda n: n.monthly[index])


@allow(Role.CLERK)
def spares(request: Request) -> HttpResponseBase:
    form = SparesFilter(request.GET, user=request.user)
    needs = _needs(form, form.chosen("depot"))
    chosen = request.GET.copy()
    for key in set(chosen) - set(form.fields):
        del chosen[key]

    def link(need: Need) -> str:
        return f"{reverse('spares-component', args=[need.component.pk])}?{chosen.urlencode()}"

    name = Column("component", _("Component"), value=lambda need: str(need.component), link=link)
    basis = Column(
        "basis",
        _("Rests on"),
        value=lambda need: ", ".join(str(BASES[basis]) for basis in sorted(need.bases)),
        wide=True,
    )
    fitted = Column("fitted_failures", _("Failures behind it"), "integer", wide=True)
    known = [need for need in needs.rows if need.mean]
    months = [_month_column(index, month) for index, month in enumerate(needs.months)]
    top = known[:MOST_BARS]
    chart = Chart(
        _("The parts most in demand"),
        x=_("Parts in the next 365 days"),
        note=_("The whisker ends at the stock."),
    ).bars(
        _("Expected"),
        [str(need.component) for need in top],
        [need.mean for need in top],
        horizontal=True,
        lower=[need.mean for need in top],
        upper=[max(need.stock[-1], need.mean or 0) for need in top],
        links=[link(need) for need in top],
    )
    columns = [name, *_year_columns(form.service_level), basis, fitted]
    context = {
        "form": form,
        "top": top[0] if top else None,
        "total": sum(need.mean or 0 for need in known),
        "stopped": [
            (m, needs.stopped[m.pk]) for m in VehicleModel.objects.filter(pk__in=needs.stopped)
        ],
        "chart": chart,
        "table": Table(request, needs.rows, columns, name="spares", sort="-mean"),
        "months": Table(request, known, [name, *months], name="spares-by-month"),
    }
    return render_page(request, "maintenance/spares/spares.html", context)


@allow(Role.CLERK)
def spares_component(request: Request, component_id: int) -> HttpResponseBase:
    component = get_object_or_404(Component, pk=component_id)
    form = SparesFilter(request.GET, user=request.user)
    needs = _needs(form, form.chosen("depot"), component)
    need = needs.rows[0] if needs.rows else Need(component)
    context: dict[str, Any] = {"form": form, "component": component, "need": need}
    if need.demand is not None:
        stock = _("Stock for %(level)s") % {"level": formats.percent(form.service_level)}
        rows = zip(needs.months, need.monthly, need.demand.mean, need.stock, strict=True)
        months = [dict(zip(("month", "mean", "sum", "stock"), r, strict=True)) for r in rows]
        by_month = [
            Column("month", _("Month"), value=lambda r: formats.month(r["month"]), sort=False),
            Column("mean", _("Expected"), "fixed", digits=1),
            Column("sum", _("From today"), "fixed", digits=1),
            Column("stock", stock, "integer", help=_("Lasts from today to the end of that month.")),
        ]
        labels = [short_month(month) for month in needs.months]
        chart = Chart(_("Parts needed from today"), x=_("To the end of the month"), y=_("Parts"))
        chart.bars(_("Expected"), labels, need.demand.mean).line(stock, labels, need.stock)
        depots = {id(n): (d, n) for d in form.depots for n in _needs(form, d, component).rows}
        depot = Column("depot", _("Depot"), value=lambda need: str(depots[id(need)][0]))
        by_depot = [depot, *_year_columns(form.service_level)]
        context |= {
            "chart": chart,
            "months": Table(request, months, by_month, name="by-month"),
            "depots": Table(request, [n for _d, n in depots.values()], by_depot, name="by-depot"),
        }
    return render_page(request, "maintenance/spares/spares_component.html", context)


@allow(Role.CLERK)
def orders(request: Request) -> HttpResponseBase:
    form = OrderFilter(request.GET, user=request.user)
    depots = form.depots
    listed = with_stock(depots)
    rows = order_list(listed, form.service_level)
    short = [order for order in rows if order.quantity]
    columns = [
        Column("component", _("Component"), value=lambda order: str(order.component)),
        Column("component.code", _("Code"), "label", wide=True),
        Column("depot", _("Depot"), value=lambda order: str(order.depot)),
        Column("quantity", _("To order"), "integer"),
        Column("on_hand", _("On hand"), "integer", reason=lambda order: _("No stock is entered.")),
        Column("on_order", _("On order"), "integer", wide=True),
        Column("needed", _("Needed"), "integer", wide=True),
        Column("demand", _("Expected"), "fixed", digits=1, wide=True),
        Column("lead_days", _("Lead time"), "integer", unit="d", wide=True),
        Column(
            "through",
            _("To the end of"),
            "label",
            value=lambda order: formats.month(order.through),
            sort="through",
            help=_("The month in which an order placed 30 days from now would come in."),
            wide=True,
        ),
    ]
    empty = _("Nothing needs ordering.")
    context = {
        "form": form,
        "depots": depots,
        "unstocked": [depot for depot in depots if depot not in listed],
        "listed": bool(rows),
        "guessed": all(order.on_hand is None for order in rows),
        "parts": sum(order.quantity for order in short),
        "lines": len(short),
        "table": Table(request, short, columns, name="orders", sort="-quantity", empty=empty),
    }
    return render_page(request, "maintenance/spares/orders.html", context)


@allow(Role.MANAGER)
def stock(request: Request, depot_id: int) -> HttpResponseBase:
    depot = get_object_or_404(Depot.objects.restrict(request.user), pk=depot_id)
    shelf = {stock.component_id: stock for stock in Stock.objects.filter(depot=depot)}
    models = depot.vehicles.values("model")
    fitted = Component.objects.filter(fitments__model__in=models, children=None).distinct()
    components = sorted({*fitted, *Component.objects.filter(pk__in=shelf)}, key=str)
    rows = [
        {
            "title": str(component),
            "component": component.code,
            **{name: getattr(shelf.get(component.pk), name, None) for name in StockRow.columns},
        }
        for component in components
    ]
    formset = grid(request, StockRow, rows)
    back = f"{reverse('orders')}?depot={depot.pk}"
    if save_grid(formset, depot=depot.code):
        messages.success(request, _("The stock is saved."))
        return redirect(back)
    intro = _("With no lead time, 30 days are assumed. A long list is easier to import.")
    if len(rows) > MOST_ROWS:
        intro = _("Only the first %(count)s are shown. Import the rest.") % {"count": MOST_ROWS}
    title = _("Stock of spares: %(depot)s") % {"depot": depot}
    context = {"title": title, "intro": intro, "formset": formset, "cancel": back}
    return render_page(request, "fleet/settings_grid.html", context)


urlpatterns = [
    path("spares/", spares, name="spares"),
    path("spares/<int:component_id>/", spares_component, name="spares-component"),
    path("spares/orders/", orders, name="orders"),
    path("spares/stock/<int:depot_id>/", stock, name="stock"),
]
