"""Settings that bear on each other are honored together, or refused."""

import numpy as np
import pytest
from builders import study

from lockdownlab.errors import ConfigError

RELEASE = """
model:
  time: daily
  parameters: {length: 5, release_day: 0, idle: 1}
  compartments: {S: 1}
  observables: {waiting: length - day, released: release_day}
outcomes:
  calm: {of: waiting, take: day_staying_below, threshold: 0}
  release: {of: released}
scenarios:
  s:
    runs_on: configured
    days: 30
    baseline: locked
    from_baseline: {release_day: calm}
    cases: {locked: {}, released: {}}
analyses:
  shares:
    method: sobol
    scenarios: s
    case: released
    outcomes: [release]
    ranges: {length: [2, 25], idle: [0, 1]}
    samples: 128
"""
FITTED = """
model: sir
data: {cases: cases.csv}
fits: {f: {series: {reports: cases}, loss: sqrt, free: {r0: {min: 1, max: 6}}}}
"""


def test_sobol_takes_parameters_from_the_baseline():
    found = study(RELEASE).analyze().metrics
    assert found["shares.release.length"] == pytest.approx(1, abs=0.05)
    assert found["shares.release.idle"] == 0


def test_a_sobol_design_too_large_for_memory_is_refused_unrun():
    with pytest.raises(ConfigError, match=r"analyses.shares: samples: .* Lower 'samples'"):
        study(RELEASE).changed(effort=10, analyses={"shares": {"samples": 1_000_000}})


@pytest.mark.parametrize(
    ("analysis", "runs_on", "remedy"),
    [
        ({"method": "intervals", "intervals": {"r0": [1.4, 1.6]}}, "f", "centered_on: f"),
        ({"method": "bootstrap", "fit": "f"}, "configured", "runs_on: f"),
        ({"method": "growth", "data": "cases"}, "f", "draws no parameters"),
    ],
)
def test_draws_must_belong_to_what_they_run_on(analysis, runs_on, remedy):
    scenario = {"runs_on": runs_on, "days": 9, "draws": "d"}
    with pytest.raises(ConfigError, match=remedy):
        study(FITTED).changed(analyses={"d": analysis}, scenarios={"s": scenario})


def test_a_parameter_that_the_fit_leaves_alone_can_be_drawn_for_it():
    own = study(FITTED).changed(
        analyses={"d": {"method": "intervals", "intervals": {"initial_infectious": [5, 15]}}},
        scenarios={"s": {"runs_on": "f", "days": 9, "draws": "d"}},
    )
    assert own.settings.scenarios["s"].draws_by_basis == {"f": "d"}


def test_draws_away_from_their_interval_warn(capsys):
    study("{model: sir, analyses: {d: {method: intervals, intervals: {r0: [8, 9]}}}}").analyze()
    assert "outside their stated interval" in capsys.readouterr().err


def test_travel_is_not_dropped_by_a_fit_by_region():
    with pytest.raises(ConfigError, match="travel in 'regions' ignored"):
        study(FITTED).changed(
            data={"places": "places.csv", "trips": "trips.csv"},
            regions={"data": "places", "trips": "trips"},
            fits={"f": {"by_region": True}},
        )


@pytest.mark.parametrize(("quiet_days", "is_stale"), [(0, 0), (40, 1)])
def test_the_latest_reproduction_number_carries_its_day(tmp_path, capsys, quiet_days, is_stale):
    counts = [100] * 30 + [0] * quiet_days
    rows = (f"{np.datetime64('2020-01-01') + day},{x}\n" for day, x in enumerate(counts))
    (tmp_path / "cases.csv").write_text("date,cases\n" + "".join(rows))
    text = "{model: sir, data: {c: cases.csv}, analyses: {r: {method: reproduction, data: c}}}"
    found = study(text, tmp_path).analyze().metrics
    # The last window with cases ends six days after them.
    assert (found["r.latest_day"], found["r.latest_is_stale"]) == (29 + 6 * is_stale, is_stale)
    assert ("estimate is old" in capsys.readouterr().err) == bool(is_stale)


def test_sobol_explains_the_pooled_outcome_of_pooled_regions(tmp_path):
    rows = (f"2020-01-0{day},{region},{day % 3}\n" for region in "ab" for day in range(2, 9))
    (tmp_path / "cases.csv").write_text("date,region,cases\n" + "".join(rows))
    # In one region only `length` matters, and in the other only `idle`, twice as much.
    own = study(RELEASE, tmp_path).changed(
        data={"cases": {"file": "cases.csv", "kind": "daily"}},
        parameters={"release_day": {"by_region": {"a": 1, "b": 0}}},
        outcomes={"release": {"of": "release_day * length + (1 - release_day) * 2 * idle"}},
        fits={"f": {"series": {"released": "cases"}, "by_region": True}},
        scenarios={"s": {"runs_on": "f", "pool": True, "from_baseline": None}},
        analyses={"shares": {"ranges": {"length": [0, 1]}}},
    )
    expected = {"shares.release.length": 0.2, "shares.release.idle": 0.8}
    assert own.analyze().metrics == pytest.approx(expected, abs=0.03)
