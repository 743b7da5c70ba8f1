from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404

from fleet.codes import key_of


def by_code(rows: Any, code: str) -> Any:
    """Find a depot, model, vehicle or component by the code in a URL, or answer 404."""
    if "\x00" in code:
        raise Http404
    return get_object_or_404(rows, key=key_of(code))
