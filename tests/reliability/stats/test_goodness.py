import numpy as np

from reliability.stats import Lives, Lognormal, Weibull
from reliability.stats.goodness import goodness_of_fit


def rejections(truth, law, size, runs):
    rng, rejected = np.random.default_rng(2), 0
    for _ in range(runs):
        entry = rng.uniform(0, 40, size) * (rng.random(size) < 0.3)
        life, stop = truth.sample(rng, entry=entry), entry + rng.uniform(0, 250, size)
        lives = Lives(np.minimum(life, stop), life < stop, entry)
        rejected += goodness_of_fit(law.fit(lives), lives).rejected
    return rejected / runs


def test_the_true_law_is_rejected_about_one_time_in_twenty_under_censoring():
    assert 0.025 < rejections(Weibull(2, 100), Weibull, 150, 400) < 0.08


def test_a_wrong_law_is_usually_rejected():
    assert rejections(Lognormal(4.3, 0.7), Weibull, 600, 30) > 0.85


def test_few_failures_get_no_verdict():
    lives = Lives([3, 5, 8, 13])
    check = goodness_of_fit(Weibull.fit(lives), lives)
    assert check.rejected is None
    assert "at least 15" in check.reason
