"""Reading maintainability sheets: the list, and one sheet's indicators."""

from typing import Any

from django.db.models import Count
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import Search
from fleet.models.catalogue import VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.sheets import Section, Sheet, WorkClass
from maintenance.sheets.definitions import DEFINITIONS
from maintenance.sheets.indicators import Figure, indicators
from maintenance.sheets.wording import better, largest, source_of, unit_of

menu.add_item(
    menu.MAINTENANCE,
    gettext_lazy("Maintainability"),
    "sheets",
    order=80,
    also=[
        "repair-or-buy",
        "sheet",
        *(f"sheet-{page}" for page in ("new", "edit", "lines", "import", "copy")),
        *(f"sheet-{page}" for page in ("comparison", "overhaul", "budget")),
    ],
)
menu.add_model_tab(
    gettext_lazy("Maintainability sheet"),
    "maintainability",
    topic=menu.REPAIR,
    order=85,
    also=["sheet", "sheet-overhaul", "sheet-budget", "sheet-lines"],
)


@allow(Role.CLERK)
def sheets(request: Request) -> HttpResponseBase:
    columns = [
        Column("code", _("Code"), "label", link=lambda sheet: reverse("sheet", args=[sheet.pk])),
        Column("name", _("Name")),
        Column(
            "model.code", _("Model"), value=lambda s: s.model.code if s.model else _("Design only")
        ),
        Column("parameter_name", _("Main parameter"), wide=True),
        Column("parameter_value", _("Value"), "exact", wide=True),
        Column("parameter_unit", _("Unit"), wide=True),
        Column("size", _("Lines"), "integer"),
    ]
    search = Search(request)
    rows = list(search.apply(Sheet.objects.select_related("model")).annotate(size=Count("lines")))
    context = {
        "filters": search,
        "table": Table(request, rows, columns, name="sheets", sort="code"),
        "total": Sheet.objects.count(),
    }
    return render_page(request, "maintenance/sheets/list.html", context)


@allow(Role.CLERK)
def model_sheet(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    if own := Sheet.objects.filter(model=model).first():
        return redirect("sheet", own.pk)
    return render_page(request, "maintenance/sheets/none.html", {"model": model})


@allow(Role.CLERK)
def sheet(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet.objects.prefetch_related("lines"), pk=sheet_id)
    figures = indicators(sheet)
    sizes = [line.section for line in sheet.lines.all()]
    service, repair = figures["service_labour"], figures["repair_labour"]
    context = {
        "sheet": sheet,
        "figures": figures,
        "blank": not sizes and all(figure.value is None for figure in figures.values()),
        "hours": {
            name: figure.value and figure.value * (sheet.parameter_value or 0)
            for name, figure in (("service", service), ("repair", repair))
        },
        "table": Table(request, figures.values(), _columns(sheet), name="indicators"),
        "charts": [_by_class(sheet, figures), _heaviest_repairs(repair)],
        "sections": [(value, label, sizes.count(value)) for value, label in Section.choices],
    }
    return render_page(request, "maintenance/sheets/indicators.html", context)


def _columns(sheet: Sheet) -> list[Column]:
    def explained(figure: Figure) -> str:
        context = {"figure": figure, "definition": DEFINITIONS[figure.key]}
        return render_to_string("maintenance/sheets/formula.html", context)

    def cards(figure: Figure) -> str | None:
        return f"{reverse('cards')}?model={sheet.model_id}" if figure.cards else None

    fixed: dict[str, Any] = {"sort": False}
    return [
        Column("key", _("Indicator"), "html", value=explained, export=_label),
        Column("value", _("Value"), "number", reason="reason", **fixed),
        Column("unit", _("Unit"), value=lambda f: unit_of(f.key, sheet), **fixed),
        Column(
            "source",
            _("Source"),
            value=lambda f: source_of(f.source, f.cards),
            link=cards,
            wide=True,
            **fixed,
        ),
        Column(
            "better",
            _("Better is"),
            value=lambda figure: better(DEFINITIONS[figure.key].higher_is_better),
            wide=True,
            **fixed,
        ),
        Column(
            "contributors",
            _("Largest contributor"),
            value=lambda figure: largest(figure.contributors[:1]),
            export=lambda figure: largest(figure.contributors),
            wide=True,
            **fixed,
        ),
    ]


def _label(figure: Figure) -> str:
    return str(DEFINITIONS[figure.key].label)


def _by_class(sheet: Sheet, figures: dict[str, Figure]) -> Chart | None:
    if figures["service_labour"].value is None:
        return None
    hours = [figures[f"service_labour_{name}"].value for name in WorkClass.values]
    axis = formats.with_unit(_("Service labour"), unit_of("service_labour", sheet))
    chart = Chart(_("Service labour by work class"), x=axis, height="short")
    return chart.bars(_("Service labour"), WorkClass.labels, hours, horizontal=True)


def _heaviest_repairs(repair: Figure) -> Chart:
    chart = Chart(
        _("Where repair labour goes"), x=_("Share of repair labour"), x_percent=True, height="short"
    )
    names, shares = ([getattr(c, key) for c in repair.contributors] for key in ("name", "share"))
    return chart.bars(_("Share of repair labour"), names, shares, horizontal=True)


urlpatterns = [
    path("maintainability/", sheets, name="sheets"),
    path("maintainability/<int:sheet_id>/", sheet, name="sheet"),
    path("models/<int:model_id>/maintainability/", model_sheet, name="maintainability"),
]
