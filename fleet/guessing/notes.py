"""What a guess says for itself."""

import shlex
from dataclasses import dataclass
from typing import Literal

Step = Literal["columns", "values", "questions"]


@dataclass(frozen=True)
class Note:
    """An assumption or a question, the step that it belongs to, and the flag that settles it."""

    step: Step
    text: str
    flag: str = ""

    def __str__(self) -> str:
        return f"{self.text} [{self.flag}]" if self.flag else self.text


def flag(name: str, value: str = "") -> str:
    """As it can be pasted into a shell."""
    return f"--{name} {shlex.quote(value)}" if value else f"--{name}"
