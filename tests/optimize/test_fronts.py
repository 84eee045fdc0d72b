"""Pareto fronts, against their definition and a front that is known in closed form."""

import itertools

import numpy as np
import pytest
from builders import study
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from lockdownlab.analyses.pareto.front import spread, undominated
from lockdownlab.errors import ConfigError, SolverError

SIR = """
model: sir
outcomes:
  effort: {of: restriction**2, take: sum}
  peak: {of: I, take: max}
  spared: {of: S}
problems:
  plan:
    runs_on: configured
    days: 130
    decide: {restriction: {levels: [0, 0.3, 0.6], every: 14, periods: 6, from: 29}}
    minimize: effort
    limits: {peak: 100000}
    search: enumeration
analyses:
  front: {method: pareto, problem: plan, minimize: [effort, peak], maximize: spared, points: 5}
"""


def front(text=SIR, **changes):
    return study(text).changed(analyses={"front": changes}).analyze()


def unbeaten(costs):
    rows = set(map(tuple, costs))
    return {x for x in rows if not any(y != x and all(np.less_equal(y, x)) for y in rows)}


TABLES = arrays(float, st.tuples(st.integers(1, 30), st.integers(2, 4)), elements=st.integers(0, 5))


@given(TABLES)
def test_undominated_rows_follow_the_definition(costs):
    assert sorted(map(tuple, costs[undominated(costs)])) == sorted(unbeaten(costs))


@given(TABLES, st.integers(4, 40))
def test_a_spread_has_the_best_of_every_aim(costs, count):
    costs = costs[undominated(costs)]
    chosen = spread(costs, count)
    assert len(set(chosen)) == len(chosen) == min(count, len(costs))
    assert (costs[chosen].min(axis=0) == costs.min(axis=0)).all()


def test_a_spread_keeps_a_knee_that_weights_would_choose():
    x = np.linspace(0, 1, 101)
    # Concave on both sides of the knee, so that only it and the ends are best for any weights.
    y = np.where(x < 0.13, 1 - x**2, 0.3 * (1 - x**2))
    assert {0, 13, 100} <= set(spread(np.column_stack([x, y]), 6))


def test_the_enumerated_front_is_that_of_separate_simulations():
    example, costs = study(SIR), {}
    for plan in itertools.product(range(3), repeat=4):
        values = {"values": [0.3 * x for x in plan], "every": 14, "from": 29}
        runs = example.simulate(130, {"restriction": values}, record=["I", "S"])
        effort = round(14 * sum((0.3 * x) ** 2 for x in plan), 9)
        costs[effort, runs["I"].max(), -runs["S"][0, -1]] = "".join(map(str, plan))
    found = front(SIR.replace("periods: 6", "periods: 4"), ignore_limits="peak")["summary"]
    assert set(found.plan) == {costs[x] for x in unbeaten(list(costs))}
    assert set(found.quality) == {"proved"}


def test_limits_hold_and_the_details_belong_to_their_points():
    found = front(record=["I"])
    summary, details = found["summary"].set_index("point"), found["details"]
    assert summary.peak.max() <= 100_000
    assert list(details) == ["point", "day", "date", "restriction", "I"]
    peaks = details.groupby("point")["I"].max()
    assert peaks.to_dict() == summary.peak[summary.detailed == 1].to_dict()
    assert len(peaks) == 5


def test_nsga_finds_the_enumerated_front_and_follows_the_seed():
    settings = {"enumerate_up_to": 0, "population": 20, "generations": 15}
    exact, bred = front()["summary"], front(**settings)["summary"]
    assert set(bred.quality) == {"heuristic"}
    assert len(set(bred.plan) & set(exact.plan)) >= 0.95 * len(exact)
    assert bred.equals(front(**settings)["summary"])


def test_a_continuous_front_approaches_the_line_between_two_ideals():
    found = study("""
    model: sir
    outcomes:
      near: {formula: (restriction - 0.2)**2 + (reporting_share - 0.5)**2}
      far: {formula: (restriction - 0.6)**2 + (reporting_share - 0.8)**2}
    problems:
      plan:
        runs_on: configured
        days: 2
        decide: {restriction: {}, reporting_share: {}}
        minimize: near
        search: control
    analyses:
      front: {method: pareto, problem: plan, minimize: [near, far], population: 40, generations: 40}
    """).analyze()["summary"]
    detour = np.sqrt(found.near) + np.sqrt(found.far) - 0.5
    assert detour.median() < 0.002
    assert max(found.near.min(), found.far.min()) < 1e-3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"minimize": ["effort"], "maximize": []}, "two or more outcomes"),
        ({"ignore_limits": "effort"}, "limit of 'plan'"),
        ({"case": "plans"}, "Did you mean 'plan'"),
        ({"region": "north"}, "region"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ConfigError, match=message):
        front(**changes)


def test_no_feasible_plan_is_an_error():
    with pytest.raises(SolverError, match="keeps the limits"):
        front(SIR.replace("peak: 100000", "peak: 1"))
