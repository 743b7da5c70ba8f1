"""Gives columns their roles: a header proposes, and the values under it must agree."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from fleet.guessing.profiles import Profile


@dataclass(frozen=True)
class Role:
    """`headers` and `never` are regular expressions over a header's words (see `words_of`)."""

    name: str
    # The surest first.
    headers: Sequence[str]
    never: str = ""
    fits: Callable[[Profile], object] = lambda column: column.filled

    def candidates(self, columns: Iterable[Profile]) -> list[Profile]:
        """The columns that could play it, the likeliest first."""
        ranked = []
        for column in columns:
            patterns = [f"^{self.name.replace('_', ' ')}$", *self.headers]
            rank = next((n for n, pattern in enumerate(patterns) if column.says(pattern)), None)
            if rank is None or (rank and self.never and column.says(self.never)):
                continue
            if self.fits(column):
                ranked.append((rank, not column.is_full, column.index, column))
        return [column for *_order, column in sorted(ranked, key=lambda each: each[:3])]


def assign(
    columns: Sequence[Profile],
    roles: Iterable[Role],
    settled: Mapping[str, Profile | None] | None = None,
) -> dict[str, Profile]:
    """Each role in turn takes its likeliest free column. A role `settled` as None takes none."""
    settled = settled or {}
    found = {name: column for name, column in settled.items() if column is not None}
    for role in roles:
        if role.name not in settled and role.name not in found:
            free = [column for column in columns if column not in found.values()]
            if best := role.candidates(free):
                found[role.name] = best[0]
    return found
