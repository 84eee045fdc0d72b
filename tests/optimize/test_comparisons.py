"""Baselines, days of passing and limits that move, on a stock that grows in a straight line."""

import numpy as np
import pytest
from builders import study
from scipy.stats import norm

from lockdownlab.errors import ConfigError

# On day d the level is d * (inflow - cut), so everything has a closed form.
TANK = """
model:
  time: daily
  parameters: {inflow: 10, cut: 0, room: 60}
  compartments: {S: 1}
  states: {level: {next: level + inflow - cut}}
outcomes:
  effort: {of: cut, take: last}
  peak: {of: level, take: max}
  full: {of: level, take: first_day_above, threshold: room}
  averted: {formula: baseline(peak) - peak}
  share_averted: {formula: 1 - peak / baseline(peak)}
analyses:
  rooms: {method: intervals, intervals: {room: [40.40036, 79.59964]}, draws: 4000}
  inflows: {method: intervals, intervals: {inflow: [8.040036, 11.959964]}, draws: 4000}
problems:
  plan:
    runs_on: configured
    days: 11
    decide: {cut: {max: 9}}
    minimize: effort
    record: []
    search: {method: control, starts: 1}
"""
LEVELS = {"decide": {"cut": {"levels": [0, 2, 4, 6, 8], "max": None}}, "search": "enumeration"}


def solved(**changes):
    return study(TANK).changed(problems={"plan": changes}).optimize()["outcomes"].iloc[0]


def simulated(**changes):
    own = {"runs_on": "configured", "days": 11, "outcomes": ["full"], "record": []}
    return study(TANK).changed(scenarios={"s": own | changes}).scenarios()["outcomes"].iloc[0]


@pytest.mark.parametrize(("room", "day"), [(60, 7), (59, 6), (-1, 0), (100, np.nan)])
def test_the_first_day_above_is_strictly_above(room, day):
    assert simulated(parameters={"room": room})["full"] == pytest.approx(day, nan_ok=True)


def test_draws_give_the_chance_of_passing_and_the_median_day():
    row = simulated(draws="inflows", parameters={"room": 95})
    assert row["full_probability"] == pytest.approx(norm.sf(9.5, 10, 1), abs=0.02)
    assert (row["full_low"], row["full_median"]) == (9, 10)
    assert np.isnan(row["full_high"])


def test_a_day_that_never_comes_keeps_a_minimum():
    row = solved(**LEVELS, limits={"full": {"min": 11}})
    assert (row["status"], row["effort"]) == ("solved", 4)


def test_a_day_has_no_derivative():
    with pytest.raises(ConfigError, match="is a day"):
        solved(limits={"full": {"min": 9}})


@pytest.mark.parametrize("search", ["control", "first-order", "response-curves"])
@pytest.mark.parametrize(("baseline", "cut"), [({}, 3), ({"cut": 2}, 5)])
def test_a_limit_may_compare_with_the_baseline(search, baseline, cut):
    row = solved(baseline=baseline, limits={"averted": {"min": 30}}, search=search)
    assert row["effort"] == pytest.approx(cut, rel=1e-3)
    assert (row["effort_baseline"], row["averted_baseline"]) == (baseline.get("cut", 0), 0)


def test_each_draw_has_its_own_baseline():
    # The share averted is cut / inflow. Against the point's baseline it would need a cut of 6.6.
    robust = {"draws": "inflows", "sample": 2000, "confidence": 0.5}
    row = solved(baseline={}, limits={"share_averted": {"min": 0.5}}, robust=robust)
    assert row["effort"] == pytest.approx(norm.ppf(0.95, 10, 1) / 2, rel=0.01)


def test_a_problem_without_a_baseline_cannot_use_one():
    with pytest.raises(ConfigError, match="Give the problem a 'baseline'"):
        solved(outcomes=["averted"])


def test_each_draw_is_held_to_its_own_limit():
    row = solved(limits={"peak": "room"}, robust={"draws": "rooms", "sample": 2000})
    assert row["effort"] == pytest.approx(10 - norm.ppf(0.05, 60, 10) / 10, rel=0.02)
    assert 0.02 < row["violation_share"] < 0.06


@pytest.mark.parametrize("search", ["control", "first-order", "response-curves"])
def test_a_limit_follows_a_decision_that_it_names(search):
    row = solved(limits={"peak": "room + 10 * cut"}, search=search)
    assert row["effort"] == pytest.approx(2, rel=1e-3)


def test_a_surprise_moves_the_limit_too():
    rule = {"method": "triggers", "problem": "plan", "watch": "level", "points": 3, "every": 1}
    rule["surprises"] = {"small": {"parameters": {"room": 5}}}
    own = study(TANK).changed(problems={"plan": {"limits": {"peak": "room"}}}, analyses={"r": rule})
    assert list(own.analyze("r")["summary"]["keeps_limits"]) == [1, 1, 0, 0]


def test_trying_every_plan_on_a_sample_proves_nothing_about_other_draws():
    assert solved(**LEVELS, limits={"peak": "room"}, robust="rooms")["quality"] == "heuristic"


@pytest.mark.parametrize("bound", [{"min": 2}, {"max": 1}, {"min": "inflow / 5"}])
def test_levels_beyond_a_bound_are_refused(bound):
    with pytest.raises(ConfigError, match="Remove that level"):
        solved(decide={"cut": {"levels": [0, 2, 4], **bound}}, search="enumeration")
