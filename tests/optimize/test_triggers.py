"""Trigger rules, against a plain loop and an optimum that is known by reasoning."""

import itertools

import numpy as np
import pytest
from builders import study

from lockdownlab.errors import ConfigError

# Cases double in an open day and halve in a locked one.
DOUBLING = """
model:
  time: daily
  parameters: {lockdown: {value: 0, range: [0, 1]}, first: {value: 1}, rise: {value: 2}}
  compartments: {people: 1}
  states:
    cases: {initial: first, next: "cases * where(lockdown, 0.5, rise)"}
    locked: {change: lockdown}
outcomes: {cost: {of: locked}, peak: {of: cases, take: max}}
problems:
  plan:
    runs_on: configured
    days: 15
    decide: {lockdown: {levels: [0, 1], every: 1, periods: 14}}
    minimize: cost
    limits: {peak: 20}
    search: enumeration
analyses:
  t:
    method: triggers
    problem: plan
    watch: cases
    surprises: {head_start: {label: A head start, parameters: {first: 16}}}
"""

SIR = """
model: sir
outcomes: {cost: {of: restriction**2, take: sum}, peak: {of: I, take: max}}
problems:
  plan:
    runs_on: configured
    start_from: 30
    days: 120
    decide: {restriction: {max: 0.8, every: 14, periods: 9}}
    minimize: cost
    limits: {peak: 30000}
    search: control
analyses:
  t: {method: triggers, problem: plan, watch: active, every: 7}
"""


def by_hand(above, below, cases=1.0):
    """Days locked, and the peak."""
    locked, days, peak = False, 0, cases
    for _ in range(14):
        locked = cases > below if locked else cases >= above
        days, cases = days + locked, cases * (0.5 if locked else 2)
        peak = max(peak, cases)
    return days, peak


@pytest.fixture(scope="module")
def doubling():
    return study(DOUBLING)


def test_the_rule_is_as_cheap_as_any_plan_can_be(doubling):
    found = doubling.analyze().metrics
    # Staying at or below 2**4 after 14 days takes (14 - 4) / 2 halvings.
    assert found["cost.t.rule"] == found["cost.t.calendar"] == 5
    assert by_hand(found["above.t.rule"], found["below.t.rule"]) == (5, found["peak.t.rule"])


def test_the_rule_answers_a_surprise_from_the_first_day_and_the_calendar_does_not(doubling):
    found = doubling.analyze().metrics
    days, peak = by_hand(found["above.t.rule"], found["below.t.rule"], cases=16)
    assert (found["cost.t.rule.head_start"], found["peak.t.rule.head_start"]) == (days, peak)
    assert found["peak.t.calendar.head_start"] == 16 * found["peak.t.calendar"]
    kept = [found[f"keeps_limits.t.{policy}.head_start"] for policy in ("rule", "calendar")]
    assert kept == [1, 0]


def test_it_has_a_standard_figure_and_table(doubling):
    titles = [axes.get_title("left") for axes in doubling.figure("analyses.t").axes]
    assert titles == ["(a) As planned", "(b) As planned", "(c) A head start", "(d) A head start"]
    assert doubling.table("analyses.t").cells[3][:2] == ["A head start", "Fixed calendar"]


def test_a_limit_that_no_rule_keeps_is_reported():
    rule = study(DOUBLING).changed(analyses={"t": {"between": [40, 80]}}).analyze()["summary"]
    assert (rule.status[0], rule.keeps_limits[0], rule.peak[0]) == ("infeasible", 0, 64)


def test_each_region_follows_its_own_cases(tmp_path):
    (tmp_path / "regions.csv").write_text("region,cases\nnorth,1\nsouth,16\n")
    regional = study(DOUBLING, tmp_path).changed(
        data={"places": {"file": "regions.csv", "kind": "regions", "region_column": "region"}},
        regions={"data": "places"},
        parameters={"first": {"data": "places", "column": "cases"}},
        outcomes={"peak": {"over_regions": "max"}},
    )
    found = regional.analyze().metrics
    assert (found["cost.t.rule"], found["cost.t.calendar"]) == (5 + 7, 7 + 7)


def test_a_continuous_rule_beats_a_coarse_grid_and_can_be_written_as_a_switch():
    example = study(SIR)
    rule = example.analyze()["summary"].iloc[0]
    assert (rule.status, rule.quality) == ("solved", "heuristic")

    def tried(above, below, strict):
        switch = {"above": above, "below": below, "strict": strict, "relaxed": 0, "every": 7}
        switch |= {"watch": "active", "starts_strict": bool(start >= above)}
        base = example.context.simulator()
        own = example.changed(parameters={"restriction": switch}).settings.parameters
        runs = base.starting_from(base.state_on(30)).changed(own).run(120, ["restriction", "I"])
        return (runs["restriction"] ** 2).sum(), runs["I"].max()

    start = example.simulate(31)["active"][0, -1]
    assert tried(rule.above, rule.below, rule.strict) == pytest.approx((rule.cost, rule.peak))
    coarse = [tried(x, x / 2, y) for x, y in itertools.product([3e3, 1e4, 2e4], [0.6, 0.7, 0.8])]
    assert rule.peak <= 30_000
    assert rule.cost <= min(cost for cost, peak in coarse if peak <= 30_000)


def test_on_draws_the_rule_keeps_its_share_and_costs_less_than_a_safe_calendar(monkeypatch):
    draws = {"first": 2 ** np.random.default_rng(1).uniform(-4, 4, 400)}
    monkeypatch.setattr("lockdownlab.optimize.robust.draws_of", lambda *_: draws)
    example = study(DOUBLING.replace("14}", "10}").replace("days: 15", "days: 11")).changed(
        problems={"plan": {"robust": "draws"}},
        analyses={"draws": {"method": "intervals", "intervals": {"first": [0, 99]}}},
    )
    found = example.analyze("t").metrics
    assert max(found["violation_share.t.rule"], found["violation_share.t.calendar"]) <= 0.07
    assert found["expected_cost.t.rule"] < 0.8 * found["expected_cost.t.calendar"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"watch": "case"}, "Did you mean 'cases'"),
        ({"between": [5, 1]}, "the lower first"),
        ({"strict": 2}, "must be at most 1"),
        ({"surprises": {"planned": {"parameters": {"first": 2}}}}, "Rename"),
        ({"surprises": {"x": {"parameters": {"frist": 2}}}}, "Did you mean 'first'"),
        ({"watch": "locked"}, "never exceeds 0"),
    ],
)
def test_refusals(doubling, changes, message):
    with pytest.raises(ConfigError, match=message):
        doubling.changed(analyses={"t": changes}).analyze()


def test_refuses_two_decisions(doubling):
    with pytest.raises(ConfigError, match="one decision"):
        doubling.changed(problems={"plan": {"decide": {"rise": {"levels": [2, 3]}}}})


@pytest.mark.parametrize("separation", [2, 7.3])
def test_separated_thresholds_are_the_ones_that_were_tried(doubling, separation):
    found = doubling.changed(analyses={"t": {"separation": separation}}).analyze().metrics
    above, below = found["above.t.rule"], found["below.t.rule"]
    assert above >= separation * below
    assert by_hand(above, below) == (found["cost.t.rule"], found["peak.t.rule"])


def test_a_rule_waits_for_the_day_from_which_its_decision_is_made(tmp_path):
    text = """
        model: sir
        outcomes: {peak: {of: active, take: max}}
        problems:
          calendar:
            runs_on: configured
            days: 90
            decide: {restriction: {levels: [0, 0.6], every: 30, periods: 2, from: 29}}
            minimize: peak
            search: enumeration
        analyses:
          rule: {method: triggers, problem: calendar, watch: active, every: 7, points: 3}
    """
    curves = study(text, tmp_path).analyze("rule")["details"].query("policy == 'rule'")
    assert curves["day"][curves["restriction"] > 0].min() == 29
