"""How a user says what a table's columns and words mean, as in --map and --value."""

from argparse import ArgumentTypeError


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise ArgumentTypeError(f"“{text}” is not of the form NAME=VALUE")
    return name.strip(), value.strip()


def replacement(text: str) -> tuple[str, str, str]:
    name, colon, rest = text.partition(":")
    theirs, equals, ours = rest.rpartition("=")
    if not colon or not equals:
        raise ArgumentTypeError(f"“{text}” is not of the form FIELD:THEIRS=OURS")
    return name.strip().lower(), theirs, ours
