"""Codes are the names people know things by. Letter case and stray spaces never matter."""


def tidy(code: str) -> str:
    return " ".join(code.split())


def key_of(code: str) -> str:
    return (code if code.isalnum() else tidy(code)).casefold()
