"""How the values of one column stand to those of another."""

from fleet.guessing.profiles import MOSTLY, Profile

# A column that contradicts its neighbour in more of the rows than this was damaged on its way.
CONTRADICTED = 0.2


def twins(day: Profile | None, clock: Profile) -> bool:
    """As "Down date" and "Down time", where the second is no length of time."""
    return day is not None and clock.words == day.words.replace("date", "time").replace(
        "дата", "время"
    )


def in_step(one: Profile, other: Profile) -> bool:
    return (
        len(set(zip(one.texts, other.texts, strict=True))) == len(one.counts) == len(other.counts)
    )


def counts_days(down: Profile, start: Profile, end: Profile) -> bool:
    """Whether it is the days between the two, with or without the first, where these are some."""
    rows = zip(down.numbers, start.dates, end.dates, strict=True)
    agree = [0 <= n - (b - a).days <= 1 for n, a, b in rows if a and b and b > a and n is not None]
    return 0 < sum(agree) >= MOSTLY * len(agree)


def follows(start: Profile, end: Profile) -> bool:
    """Nearly always on the day or after, and mostly within three months, as a repair's end is."""
    gaps = [
        (b.date() - a.date()).days for a, b in zip(start.dates, end.dates, strict=True) if a and b
    ]
    return 0 < sum(0 <= gap <= 90 for gap in gaps) >= 0.75 * len(gaps)


def often_below(column: Profile, share: Profile) -> bool:
    """Whether it is often too small to include the share, even after a discount."""
    pairs = zip(column.numbers, share.numbers, strict=True)
    short = [a < MOSTLY * b for a, b in pairs if a and b]
    return sum(short) > CONTRADICTED * len(short)


def lacking(column: Profile, other: Profile, *, whole: bool = False) -> bool:
    """Whether it is often zero where `other` is not; or, as the `whole`, under half of it."""
    pairs = zip(column.numbers, other.numbers, strict=True)
    short = [a <= (b / 2 if whole else 0) for a, b in pairs if a is not None and b and b > 0]
    return sum(short) > max(2, CONTRADICTED * len(short))
