"""Units of usage. Kilometres and miles convert; distance, hours and days never do."""

KM_A_MILE = 1.609344

# The most that a meter can advance in a day before its value is doubted.
DAILY_LIMIT = {"km": 2500.0, "mi": 2500.0 / KM_A_MILE, "h": 24.0, "d": 1.0}

# The values at which meters of five or six digits, and hour meters of four or five, return to 0.
ROLL_OVERS = {"km": (1e5, 1e6), "mi": (1e5, 1e6), "h": (1e4, 1e5), "d": ()}

_FACTORS = {("mi", "km"): KM_A_MILE, ("km", "mi"): 1 / KM_A_MILE}


def factor(unit: str, to: str) -> float | None:
    """What turns usage in one unit into another, or None where the two cannot be pooled."""
    return 1.0 if unit == to else _FACTORS.get((unit, to))
