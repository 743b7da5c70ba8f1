"""The frame of a page: its title, the menu, and the tabs and switcher of a model."""

from typing import Any

from django import template
from django.db.models import Count
from django.http import HttpRequest
from django.template import RequestContext
from django.template.loader_tags import BLOCK_CONTEXT_KEY
from django.utils.html import strip_tags
from django.utils.safestring import SafeString

from fleet.models.catalogue import VehicleModel
from fleet.ui import menu

register = template.Library()


@register.simple_tag(takes_context=True)
def repeat_block(context: RequestContext, name: str) -> SafeString:
    """The text of a block that is also rendered elsewhere, as a heading is in the title."""
    block = context.render_context[BLOCK_CONTEXT_KEY].get_block(name)
    return SafeString(strip_tags(block.render(context)).strip())


def _current_model(request: HttpRequest) -> int | None:
    """The model of this page, or else the one last looked at, or else the most numerous."""
    if request.resolver_match and (model_id := request.resolver_match.kwargs.get("model_id")):
        return int(model_id)
    models = VehicleModel.objects.all()
    if not (last := request.COOKIES.get(menu.MODEL_COOKIE)):
        models = models.alias(size=Count("vehicles")).order_by("-size", "key")
    known = list(models.values_list("pk", flat=True))
    return next((pk for pk in known if str(pk) == last), known[0] if known else None)


@register.inclusion_tag("ui/menu.html", takes_context=True)
def main_menu(context: RequestContext) -> dict[str, Any]:
    return {"sections": menu.sections(context.request, _current_model(context.request))}


@register.inclusion_tag("ui/model_tabs.html", takes_context=True)
def model_tabs(context: RequestContext, model: VehicleModel) -> dict[str, Any]:
    topics = menu.model_topics(context.request, model.pk)
    more = [topic for topic in topics if topic.name != menu.FRONT]
    return {
        "front": [link for topic in topics if topic not in more for link in topic.links],
        "more": more,
        "opened": next((link for topic in more for link in topic.links if link.current), None),
    }


@register.inclusion_tag("ui/switcher.html", takes_context=True)
def model_switcher(context: RequestContext, model: VehicleModel) -> dict[str, Any]:
    links = [
        menu.Link(str(other), menu.same_tab(context.request, other.pk), other == model)
        for other in VehicleModel.objects.all()
    ]
    return {"current": model, "links": links}
