"""Marks sentences for translation without importing Django."""


def gettext_noop(message: str) -> str:
    """Return the sentence unchanged: results keep English, and pages translate it."""
    return message
