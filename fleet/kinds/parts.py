"""What happens to numbered parts away from vehicles."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import columns_of, required_columns
from fleet.models.parts import PartEvent
from fleet.writes.parts import PartEventWriter

register(
    Kind(
        "part-events",
        _("Events of parts"),
        PartEvent,
        (
            *required_columns(PartEvent, serial="P-1001", component="PUMP", date="2024-03-18"),
            *required_columns(PartEvent, event="overhauled", depot="North"),
            *columns_of(PartEvent, "supplier", "lot", "age", "unit", "cost", "notes"),
        ),
        PartEventWriter,
    )
)
