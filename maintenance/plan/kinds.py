"""Seasons of remote work."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import columns_of, required_columns
from maintenance.models.plan import Season
from maintenance.plan.writes import SeasonWriter

register(
    Kind(
        "seasons",
        _("Seasons of remote work"),
        Season,
        (
            *required_columns(Season, depot="North", name="Winter road"),
            *required_columns(Season, starts_on="2025-01-10", ends_on="2025-04-10"),
            *columns_of(Season, "margin_days", "model"),
        ),
        SeasonWriter,
    )
)
