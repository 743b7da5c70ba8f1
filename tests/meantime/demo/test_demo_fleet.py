from datetime import date

import numpy as np
import pytest

from meantime.demo.catalogue import TRAILER
from meantime.demo.load import simulate
from meantime.demo.simulate import scale_of

# Thousand km per failure at 350,000 km, as published for the KZAP-9370 semi-trailer.
PUBLISHED_L0 = [135, 243, 340, 260, 130, 105, 380, 395]


def test_the_trailers_assemblies_come_near_the_published_l0():
    rng, failures = np.random.default_rng(1), {}
    for part in (part for part in TRAILER if part.shape):
        lives = scale_of(part, 350_000) * rng.weibull(part.shape, (20_000, 14))
        each = (lives.cumsum(axis=1) <= 350_000).sum(axis=1).mean()
        assembly = part.parent or part.code
        failures[assembly] = failures.get(assembly, 0) + each * max(len(part.positions), 1)
    assert [350 / count for count in failures.values()] == pytest.approx(PUBLISHED_L0, rel=0.03)


def test_the_simulation_is_seeded_and_ends_before_today():
    today = date(2025, 3, 1)
    rows = simulate(today)
    assert rows == simulate(today)
    assert max(card["date"] for card in rows["failures"]).date() < today
