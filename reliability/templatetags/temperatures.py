"""`{% monthly_temperature card %}`: the mean at the card's depot in the card's month."""

from django import template
from django.utils.translation import gettext as _

from fleet.models.records import Failure
from fleet.ui import formats
from reliability.models.conditions import MonthlyTemperature

register = template.Library()


@register.simple_tag
def monthly_temperature(card: Failure) -> str:
    month = card.date.astimezone(card.depot.zone).date().replace(day=1)
    row = MonthlyTemperature.objects.filter(depot=card.depot, month=month).first()
    if row is None:
        return ""
    degrees = formats.fixed(row.temperature, 1)
    return _("The month’s mean at this depot: %(degrees)s °C") % {"degrees": degrees}
