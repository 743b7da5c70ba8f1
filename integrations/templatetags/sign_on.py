from django import template

from integrations.models.sign_on import Provider

register = template.Library()


@register.simple_tag
def sign_on_offered() -> bool:
    return Provider.objects.filter(enabled=True).exists()
