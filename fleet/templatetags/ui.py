"""The tags and filters of the page kit."""

from typing import Any

from django import template
from django.forms import BaseForm, BaseFormSet, BoundField
from django.template import RequestContext
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fleet.ui import currency, formats, pages
from fleet.ui.charts import Chart
from fleet.ui.columns import MONEY, show
from fleet.ui.fields import NumberField
from fleet.ui.tables import Table

register = template.Library()

for function in (
    formats.number,
    formats.integer,
    formats.exact,
    formats.fixed,
    formats.amount,
    formats.money,
    formats.rough_money,
    formats.money_bounds,
    formats.percent,
    formats.p_value,
    formats.usage,
    formats.meter,
    formats.hours,
    formats.estimate,
    formats.bounds,
    formats.unit_label,
    formats.with_unit,
    formats.with_currency,
    formats.day,
    formats.month,
    formats.depot_time,
    formats.depot_day,
    formats.translated,
):
    register.filter(function.__name__, function)


@register.inclusion_tag("ui/table.html")
def table(table: Table) -> dict[str, Any]:
    return {"table": table}


@register.inclusion_tag("ui/chart.html")
def chart(chart: Chart | None) -> dict[str, Any]:
    return {"chart": chart}


@register.inclusion_tag("ui/tile.html")
def tile(
    label: str,
    figure: Any,
    *,
    kind: str = "number",
    unit: str = "",
    digits: int | None = None,
    help: str = "",
    note: str = "",
    reason: str | None = "",
    href: str = "",
    tone: str = "",
) -> dict[str, Any]:
    """One figure, with its unit and bounds, or the reason why it is withheld."""
    text, spread = show(figure, kind, digits)
    if kind in MONEY:
        text, spread = (
            formats.in_currency(text),
            spread and (formats.money_bounds(figure) or spread),
        )
    known = text != formats.DASH
    return {
        "label": label,
        "text": text,
        "unit": formats.unit_label(unit) if known else "",
        "bounds": spread if known or not spread else formats.measured(spread, unit),
        "reason": "" if known else reason or formats.part(figure, "reason"),
        "help": help,
        "note": note,
        "href": href if known else "",
        "tone": tone,
    }


@register.simple_tag
def term(word: str, explanation: str) -> SafeString:
    return format_html(
        '<span class="term" tabindex="0" data-tip="{1}" aria-description="{1}">{0}</span>',
        word,
        explanation,
    )


@register.simple_tag
def reason(sentence: str | None) -> str:
    text = formats.translated(sentence)
    return format_html('<span class="reason">{}</span>', text) if text else ""


@register.simple_tag
def badge(text: str, tone: str | None = "") -> SafeString:
    return format_html('<span class="badge {}">{}</span>', tone or "", text)


@register.simple_block_tag
def method(content: SafeString, title: str = "") -> SafeString:
    return format_html(
        '<details class="method"><summary>{}</summary><div>{}</div></details>',
        title or _("How this is worked out"),
        content,
    )


@register.simple_block_tag(takes_context=True)
def technical(context: RequestContext, content: SafeString, title: str) -> SafeString:
    """Statistics that stand on an engineer's page, and in a fold for everyone else."""
    if context["user"].is_engineer or not content.strip():
        return content
    return format_html(
        '<details class="method"><summary>{}</summary><div class="stack">{}</div></details>',
        title,
        content,
    )


@register.inclusion_tag("ui/empty.html")
def empty(title: str, advice: str = "", *, href: str = "", action: str = "") -> dict[str, Any]:
    return {"title": title, "advice": advice, "href": href, "action": action}


@register.inclusion_tag("ui/progress.html")
def progress(done: formats.Value, total: formats.Value = 1, *, label: str = "") -> dict[str, Any]:
    whole = formats.finite(total)
    share = min((formats.finite(done) or 0) / whole, 1) if whole else None
    return {"share": share, "label": label}


@register.inclusion_tag("ui/form.html")
def form(form: BaseForm) -> dict[str, Any]:
    return {"form": form}


@register.inclusion_tag("ui/field.html")
def field(field: BoundField, css: str = "") -> dict[str, Any]:
    return {"field": field, "css": css, "hint": field.name in getattr(field.form, "hinted", ())}


@register.filter
def field_label(field: BoundField) -> str:
    """A field named `price` or `…cost` holds money, and says in which currency."""
    is_money = field.name.endswith(("cost", "price")) and isinstance(field.field, NumberField)
    return formats.with_currency(field.label) if is_money else str(field.label)


register.simple_tag(currency.symbol, name="currency_symbol")


@register.inclusion_tag("ui/form_errors.html")
def form_errors(form: BaseForm) -> dict[str, Any]:
    return {"form": form}


@register.inclusion_tag("ui/filters.html", takes_context=True)
def filters(context: RequestContext, form: BaseForm) -> dict[str, Any]:
    # A form may be bound to its defaults, which leave nothing to clear.
    return {"form": form, "filtered": any(context.request.GET.get(item.html_name) for item in form)}


@register.inclusion_tag("ui/formset_grid.html")
def formset_grid(formset: BaseFormSet) -> dict[str, Any]:
    return {"formset": formset}


@register.filter
def labelled(field: BoundField, label: str = "") -> SafeString:
    """A field's input alone, named for screen readers: for a cell of a grid."""
    return field.as_widget(attrs={"aria-label": str(label or field.label)})


@register.simple_tag(takes_context=True)
def post_button(context: RequestContext, url: str, label: str, **options: Any) -> SafeString:
    return pages.post_button(context.request, url, label, **{"css": "", **options})
