"""What becomes of each row."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _


class Status(StrEnum):
    CREATED = "created"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    REFUSED = "refused"
    # Its code or external id is stored with other content. Files update instead.
    CONFLICT = "conflict"


@dataclass(slots=True)
class Outcome:
    status: Status
    # 0 where it was refused.
    id: int = 0
    errors: dict[str, str] = field(default_factory=dict)
    # An identical row came before it in the same file.
    repeated: bool = False

    @classmethod
    def refused(cls, error: ValidationError) -> Self:
        messages = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        return cls(Status.REFUSED, 0, {name: " ".join(text) for name, text in messages.items()})


class Refused(ValidationError):
    """Nothing was stored. It reads as the errors of the first bad row; `outcomes` has them all."""

    def __init__(self, outcomes: list[Outcome]) -> None:
        self.outcomes = outcomes
        self.errors = next(outcome.errors for outcome in outcomes if outcome.errors)
        super().__init__({name: [text] for name, text in self.errors.items()})


class Stale(Exception):
    """Someone else has changed the row since this version of it was read."""

    def __str__(self) -> str:
        return _("Someone else has changed this since you opened it.")


def refuse(column: str, message: str, **values: object) -> ValidationError:
    return ValidationError({column: message % values if values else message})
