"""`{% finished_studies %}` tells of the observation studies that may stop."""

from typing import Any

from django import template

from reliability.studies.reading import ready_to_stop

register = template.Library()


@register.inclusion_tag("reliability/studies/finished_studies.html")
def finished_studies() -> dict[str, Any]:
    return {"studies": ready_to_stop()}
