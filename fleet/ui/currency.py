"""The site's currency, which is active for a request or a block of code as a language is."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache

from babel import Locale
from babel.numbers import get_currency_symbol
from django.apps import apps
from django.utils.translation import get_language

_active: ContextVar[Callable[[], str]] = ContextVar("currency", default=str)


def stored() -> str:
    # By name, so that formatting a number needs no models.
    sites = apps.get_model("fleet", "Site").objects
    return sites.values_list("currency", flat=True).first() or ""


@contextmanager
def of_site() -> Iterator[None]:
    """Name money within the block. The currency is read once, and only if a sum is shown."""
    token = _active.set(cache(stored))
    try:
        yield
    finally:
        _active.reset(token)


def language() -> str:
    return (get_language() or "en")[:2]


def symbol() -> str:
    """Empty while no currency is set."""
    code = _active.get()()
    return code and get_currency_symbol(code, language())


def named(digits: str) -> str:
    """A sum with its currency on the side where the language has it: $1,200 and 1 200 ₽."""
    code = _active.get()()
    return _frame(code, language()).format(digits) if code else digits


@lru_cache(32)
def _frame(code: str, locale: str) -> str:
    sign = get_currency_symbol(code, locale)
    pattern = Locale.parse(locale).currency_formats["standard"]
    before, after = pattern.prefix[0], pattern.suffix[0]
    # CLDR parts a sign made of letters from the digits, which Babel leaves to its caller.
    if sign[-1].isalpha():
        before = re.sub("¤$", "¤\N{NO-BREAK SPACE}", before)
    return f"{before}{{}}{after}".replace("¤", sign)
