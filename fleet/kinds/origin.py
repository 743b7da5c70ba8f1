"""Where rows come from."""

from dataclasses import dataclass
from typing import Self

from fleet.models.people import Actor

# The `source` of records that were typed in the browser.
FORM_SOURCE = "form"


@dataclass(frozen=True)
class Origin:
    actor: Actor = None
    # The namespace of external ids.
    source: str = ""
    # A file updates what it finds changed, and adds only rows that are not stored yet.
    from_file: bool = False
    batch: int | None = None
    create_missing: bool = False

    @classmethod
    def form(cls, actor: Actor) -> Self:
        return cls(actor=actor, source=FORM_SOURCE)
