"""Ensembles of scenarios, on a model with a closed form: X(t) = size × exp(−rate × t)."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from lockdownlab import load_study
from lockdownlab.analyses.intervals.run import truncated_normal
from lockdownlab.config.task import Reference
from lockdownlab.errors import ConfigError, SimulationError
from lockdownlab.simulate import ensemble, scenarios
from lockdownlab.simulate.draws import draws_of
from lockdownlab.simulate.result import Part, Result

SPREAD = 0.04 / (2 * stats.norm.ppf(0.975))
DECAY = {
    "model": {
        "parameters": {
            "size": {"value": 1000, "range": [0, None]},
            "rate": {"value": 0.1, "range": [0, 1]},
            "stop_day": 100,
        },
        "compartments": {"X": "size"},
        "flows": {"decay": {"from": "X", "rate": "rate * X * (day <= stop_day)"}},
    },
    "clock": {"start": "2020-01-01", "first_day": 0},
    "outcomes": {
        "left": {"of": "X", "unit": "people"},
        "ratio": {"formula": "left / baseline(left)"},
        "halved": {"of": "X", "take": "day_staying_below", "threshold": 500},
    },
    "analyses": {
        "stated": {"method": "intervals", "intervals": {"rate": [0.08, 0.12]}, "draws": 20_000}
    },
    "scenarios": {
        "set": {
            "runs_on": "configured",
            "draws": "stated",
            "days": 11,
            "outcomes": ["left", "ratio"],
            "baseline": "usual",
            "cases": {
                "usual": {},
                "smaller": {"parameters": {"size": 990}},
                "fixed": {"parameters": {"rate": 0.11}},
            },
        }
    },
}


@pytest.fixture(scope="module")
def decay(tmp_path_factory):
    return load_study("decay", tmp_path_factory.mktemp("project"), **DECAY)


def with_set(study, **changes):
    return study.changed(scenarios={"set": changes})


def test_draws_have_the_stated_width_around_the_current_value(decay):
    for center in (0.1, 0.3):
        drawn = draws_of(decay.changed(parameters={"rate": center}).context, "stated")["rate"]
        ends = np.quantile(drawn, [0.025, 0.975])
        assert ends == pytest.approx([center - 0.02, center + 0.02], abs=6e-4)


def test_each_parameter_has_its_own_stream(decay):
    more = decay.changed(analyses={"stated": {"intervals": {"size": [900, 1100]}}})
    drawn = draws_of(more.context, "stated")
    assert np.array_equal(drawn["rate"], draws_of(decay.context, "stated")["rate"])
    assert abs(np.corrcoef(drawn["rate"], drawn["size"])[0, 1]) < 0.03


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.floats(0, 1), st.floats(1e-3, 10))
def test_draws_follow_the_truncated_normal(center, deviation):
    shares = np.linspace(0.001, 0.999, 9)
    cuts = (np.array([0, 1]) - center) / deviation
    expected = stats.truncnorm.ppf(shares, *cuts, loc=center, scale=deviation)
    assert truncated_normal(shares, center, deviation, 0, 1) == pytest.approx(expected, abs=1e-9)


def test_summaries_match_the_lognormal(decay):
    exact = stats.lognorm(10 * SPREAD, scale=1000 * np.exp(-1))
    found = decay.scenarios().metrics
    assert found["left.usual"] == pytest.approx(exact.median(), rel=1e-5)
    assert found["left_mean.usual"] == pytest.approx(exact.mean(), rel=3e-3)
    ends = [found["left_low.usual"], found["left_high.usual"]]
    assert ends == pytest.approx(exact.interval(0.9), rel=5e-3)
    half = with_set(decay, interval=0.5, report_as={"left": "rest"}).scenarios().metrics
    assert half["rest_low.usual"] == pytest.approx(exact.ppf(0.25), rel=5e-3)


def test_cases_share_draws_with_the_baseline(decay):
    found = decay.scenarios().metrics
    assert [found["ratio_low.smaller"], found["ratio_high.smaller"]] == pytest.approx([0.99, 0.99])
    assert found["left_below_baseline.smaller"] == 1
    assert found["left_below_baseline.usual"] == 0
    chance = stats.norm.cdf(0.11, 0.1, SPREAD)
    assert found["left_below_baseline.fixed"] == pytest.approx(chance, abs=0.01)


def test_bands_match_the_closed_form(decay):
    curve = decay.scenarios()["trajectories"].query("case == 'usual'")
    slow, fast = stats.norm.interval(0.9, 0.1, SPREAD)
    for column, rate in (("X", 0.1), ("X_low", fast), ("X_high", slow)):
        assert list(curve[column]) == pytest.approx(1000 * np.exp(-rate * curve["day"]), rel=5e-3)


def test_running_totals_have_bands_of_their_own(decay):
    study = decay.changed(analyses={"stated": {"intervals": {"size": [700, 1300]}}})
    drawn = draws_of(study.context, "stated")
    totals = drawn["size"] * np.exp(-np.outer(range(11), drawn["rate"])).sum(axis=0)
    curve = with_set(study, running_totals=True).scenarios()["trajectories"].iloc[:11]
    assert curve["X_total"].iloc[-1] == pytest.approx(curve["X"].sum())
    assert curve["X_total_low"].iloc[-1] == pytest.approx(np.quantile(totals, 0.05), rel=1e-5)


def test_a_day_that_does_not_come_is_later_than_all(decay):
    found = with_set(decay, days=8, outcomes=["halved"]).scenarios().metrics
    assert found["halved.usual"] == 7
    assert found["halved_low.usual"] == 6
    assert np.isnan(found["halved_high.usual"])
    assert np.isnan(found["halved_mean.usual"])


def test_parameters_come_from_the_baseline_draw_by_draw(decay):
    study = with_set(decay, days=20, from_baseline={"stop_day": "halved"})
    found = study.scenarios().metrics
    assert found["left.smaller"] == pytest.approx(990 * np.exp(-0.7), rel=1e-5)
    assert 440 < found["left_low.smaller"] < found["left_high.smaller"] < 495
    with pytest.raises(SimulationError, match="'halved' is unavailable"):
        with_set(study, days=5).scenarios()


def test_jobs_and_blocks_change_nothing(decay, monkeypatch):
    whole = decay.scenarios()
    monkeypatch.setattr(ensemble, "BLOCK_NUMBERS", 30_000)
    split = Result.joined(scenarios.run(decay.context, "set", Part(n, 4)) for n in range(4))
    for table in ("outcomes", "trajectories", "metrics"):
        pd.testing.assert_frame_equal(split[table], whole[table], rtol=1e-12)


def test_memory_does_not_grow_with_runs_times_days(decay, monkeypatch):
    monkeypatch.setattr(ensemble, "BLOCK_NUMBERS", 2**16)
    monkeypatch.setattr(ensemble, "KEPT_NUMBERS", 2**18)
    study = with_set(decay, days=200, outcomes=["halved"], cases={"smaller": None, "fixed": None})
    study.simulate(2)
    tracemalloc.start()
    study.scenarios()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000 * 200 * 8 / 4


def test_what_cannot_fit_is_refused(decay, monkeypatch):
    with pytest.raises(ConfigError, match="Lower 'draws'"):
        decay.changed(effort=1000, analyses={"stated": {"draws": 10**6}}).scenarios()
    monkeypatch.setattr(ensemble, "KEPT_NUMBERS", 50_000)
    with pytest.raises(ConfigError, match="fewer series in 'record'"):
        with_set(decay, days=60).scenarios()
    with pytest.raises(ConfigError, match="fewer draws or outcomes"):
        with_set(decay, outcomes=["ratio", "halved"]).scenarios()


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"analyses": {"stated": {"intervals": {"rte": [0, 1]}}}}, "Did you mean 'rate'"),
        ({"analyses": {"stated": {"intervals": {"rate": [0.2, 0.1]}}}}, "lower end first"),
        ({"analyses": {"stated": {"intervals": {"rate": [0.5, 2]}}}}, "at most 1"),
        ({"scenarios": {"set": {"draws": "statd"}}}, "Did you mean 'stated'"),
        ({"scenarios": {"set": {"draws": {"fit": "stated"}}}}, "runs_on"),
        ({"scenarios": {"set": {"pool": True}}}, "fit by region"),
    ],
)
def test_bad_settings_are_refused_before_any_run(decay, changes, complaint):
    with pytest.raises(ConfigError, match=complaint):
        decay.changed(**changes)


def test_an_analysis_without_draws_is_refused(decay):
    context = replace(decay.context, _results={Reference("analyses", "stated"): Result({})})
    with pytest.raises(ConfigError, match="draws no parameters"):
        draws_of(context, "stated")


@pytest.fixture(scope="module")
def regions(decay, tmp_path_factory):
    """Two regions with rates 0.05 and 0.2, fitted separately."""
    path = tmp_path_factory.mktemp("data") / "stock.csv"
    rows = [
        (f"2020-01-{day + 1:02}", region, 1000 * np.exp(-rate * day))
        for region, rate in (("east", 0.05), ("west", 0.2))
        for day in range(10)
    ]
    pd.DataFrame(rows, columns=["date", "region", "active"]).to_csv(path, index=False)
    free = {"rate": {"min": 0.01, "max": 1}}
    return decay.changed(
        data={"stock": {"file": str(path), "kind": "active"}},
        fits={"each": {"series": {"X": "stock"}, "by_region": True, "free": free}},
        analyses={"stated": {"centered_on": "each", "draws": 4000}},
        scenarios={"set": {"runs_on": "each", "pool": True}},
    )


def test_pooling_sums_regions_draw_by_draw(regions):
    east, west = (draws_of(regions.context, "stated", x)["rate"] for x in ("east", "west"))
    totals = 1000 * (np.exp(-10 * east) + np.exp(-10 * west))
    result = regions.scenarios()
    assert result.metrics["left.usual"] == pytest.approx(1000 * (np.exp(-0.5) + np.exp(-2)), 1e-4)
    assert result.metrics["left_low.usual"] == pytest.approx(np.quantile(totals, 0.05), 1e-4)
    last_day = result["trajectories"].query("case == 'usual'").iloc[-1]
    assert last_day["X_high"] == pytest.approx(np.quantile(totals, 0.95), 1e-4)


def test_pooled_regions_keep_their_own_baseline_days(regions):
    study = with_set(regions, days=30, from_baseline={"stop_day": "halved"}, draws=None)
    expected = 990 * (np.exp(-0.05 * 14) + np.exp(-0.2 * 4))
    assert study.scenarios().metrics["left.smaller"] == pytest.approx(expected, 1e-4)


def test_a_pooled_formula_cannot_use_one_regions_parameter(regions):
    with pytest.raises(ConfigError, match="may differ by region"):
        regions.changed(outcomes={"ratio": {"formula": "left / size"}})
