"""A small version of the benchmark, whose outbreaks share nothing with the fitted model."""

import numpy as np
import pytest

from benchmarks.following.adviser import follow
from benchmarks.following.outbreaks import DISEASES, Outbreaks
from benchmarks.following.thresholds import deaths_at


@pytest.mark.slow
@pytest.mark.parametrize(
    ("disease", "signals"), [("covid", ["cases", "admissions", "deaths"]), ("influenza", ["cases"])]
)
def test_those_who_follow_the_advice_keep_their_beds(disease, signals):
    count, reviews = 2, 4
    followed, said = follow(DISEASES[disease], signals, count, 7, reviews, effort=0.2)
    idle = Outbreaks(DISEASES[disease], count, 7)
    for _ in range(reviews):
        idle.advance(np.ones((1, count)))
    assert idle.outcomes()["overflow"].any()
    assert not followed.outcomes()["overflow"].any()
    assert followed.outcomes()["deaths"].sum() < idle.outcomes()["deaths"].sum() / 2
    errors = [advice["now"]["r"]["median"] - advice["true_r"] for advice in said]
    assert np.mean(np.abs(errors)) < 0.15


def test_the_rival_is_the_best_rule_or_toss_between_two():
    rules = {"cost": np.array([0.1, 0.2, 0.3]), "deaths": np.array([900.0, 800.0, 100.0])}
    assert [deaths_at(cost, rules) for cost in (0.2, 0.4)] == pytest.approx([500, 100])
    assert np.isnan(deaths_at(0.05, rules))
