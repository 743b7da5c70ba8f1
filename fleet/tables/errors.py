"""The one error of this package, in the user's language where there is one."""

from django.apps import apps
from django.utils import translation


class TableError(ValueError):
    """A file, row or value that cannot be read. Its text is a whole sentence for the user."""


def gettext(message: str) -> str:
    """Translate inside the application; stay in English in a script with no settings."""
    return translation.gettext(message) if apps.ready else message


def quoted(cell: object) -> str:
    """A user's value, short enough and plain enough to stand inside a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(cell)[:61]).strip()
    return text if len(text) <= 60 else text[:59] + "…"
