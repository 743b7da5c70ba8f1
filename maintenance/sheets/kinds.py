"""All maintainability sheets, as two tables: the sheets, and their lines."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from maintenance.models.sheets import Sheet, SheetLine
from maintenance.sheets.sections import FIELDS
from maintenance.sheets.writes import SheetLineWriter, SheetWriter

CODE = Column.of(
    Sheet, "sheet", "code", label=_("maintainability sheet"), required=True, example="T1"
)
EXAMPLE = {"work_class": "lubrication", "period": 15_000, "main_hours": 0.4}

register(
    Kind(
        "sheets",
        _("Maintainability sheets"),
        Sheet,
        (
            CODE,
            *columns_of(Sheet, "name", "model", "unit", "parameter_name", "parameter_value"),
            *columns_of(Sheet, "parameter_unit", "mean_speed"),
        ),
        SheetWriter,
        files_only=True,
    )
)
register(
    Kind(
        "sheet-lines",
        _("Lines of maintainability sheets"),
        SheetLine,
        (
            Column.of(SheetLine, "sheet", label=CODE.label, required=True, example="T1"),
            Column.of(SheetLine, "section", required=True, example="service"),
            Column.of(SheetLine, "name", required=True, example="Change the oil"),
            *(
                Column.of(SheetLine, name, example=EXAMPLE.get(name))
                for name in FIELDS
                if name not in ("section", "name")
            ),
        ),
        SheetLineWriter,
        order=110,
        files_only=True,
    )
)
