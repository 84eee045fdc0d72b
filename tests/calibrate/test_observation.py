"""Observation models, on reports that NumPy and SciPy simulate."""

import runpy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from lockdownlab import load_study
from lockdownlab.calibrate import scoring
from lockdownlab.calibrate.agreement import agreement
from lockdownlab.calibrate.delays import gamma_shares
from lockdownlab.calibrate.mode import fitted_mode
from lockdownlab.calibrate.predictive import expected_reports, normal_draws, simulated_reports
from lockdownlab.config.project import BUNDLE
from lockdownlab.errors import ConfigError, SolverError
from lockdownlab.simulate.context import Context

DAYS = np.arange(84)
"""Day 0 is a Monday."""
GROWING = 200 * np.exp(0.03 * DAYS)
MODEL = {
    "time": "daily",
    "parameters": {"level": 100, "rate": 0, "share": 0.1, "lag": 10},
    "compartments": {"X": 1},
    "observables": {"cases": "level * exp(rate * day)", "deaths": "share * cases"},
}
TREND = {"level": {"min": 0.01, "max": 1e7}, "rate": {"min": -1, "max": 1}}
SHARE = {"share": {"min": 1e-4, "max": 10}}


def counts(means, dispersion=0.1, seed=0):
    size = dispersion**-2.0
    return np.random.default_rng(seed).negative_binomial(size, size / (size + means)).astype(float)


@pytest.fixture
def observed(tmp_path):
    """Makes a study from each quantity's daily values and settings, all in one file."""

    def make(free=TREND, fit=None, kind="daily", analyses=None, **series):
        rows = pd.DataFrame({name: pd.Series(values) for name, (values, _) in series.items()})
        rows.insert(0, "date", pd.date_range("2024-01-01", periods=len(rows)))
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        rows.to_csv(file, index=False)
        source = {"file": file.name, "kind": kind, "check_signal": False}
        source |= {"incomplete": 0, "backlogs": [], "gaps": []}
        settings = {"series": {name: {"data": name, **own} for name, (_, own) in series.items()}}
        settings |= {"free": free, "loss": "negative_binomial", "search": "likelihood"}
        return load_study(
            "own",
            tmp_path,
            model=MODEL,
            clock={"start": "2024-01-01"},
            data={name: source | {"value_column": name} for name in series},
            fits={"it": settings | (fit or {})},
            analyses={name: {"fit": "it", **own} for name, own in (analyses or {}).items()},
        )

    return make


def mode_of(study):
    return fitted_mode(study.context, "it", None)


def ahead(mode, quantity, *periods):
    wanted = pd.DataFrame(periods, columns=["first_day", "day"]).assign(quantity=quantity)
    return mode.posterior.comparison.periods(wanted)


@pytest.mark.slow
def test_each_of_four_signals_is_recovered_and_covered():
    benchmark = runpy.run_path(str(BUNDLE / "benchmarks/series_coverage.py"))
    found = benchmark["coverage"](16, {"method": "laplace", "draws": 400}).mean()
    assert found.filter(like="past").between(0.87, 0.98).all()
    assert found.filter(like="next weeks").between(0.72, 1).all()
    assert 0.82 < found.filter(regex="next weeks|parameter").mean() < 0.98
    assert found.filter(like="÷").between(0.8, 1.15).all()
    assert found["misses"] == 0


def test_each_series_has_its_own_dispersion(observed):
    cases, deaths = counts(100 * GROWING, 0.5), counts(100 * GROWING, 0.05, 1)
    found = observed(TREND | SHARE, cases=(cases, {}), deaths=(deaths, {})).fit().metrics
    for name, values in {"cases": cases, "deaths": deaths}.items():
        scatter = np.std(values / (100 * GROWING))
        assert found[f"dispersion.{name}.it"] == pytest.approx(scatter, rel=0.08)


def test_families_mix_and_the_loss_is_their_sum(observed):
    cases, deaths = counts(GROWING, 1e-4), GROWING / 10 + np.sin(DAYS)
    normal = {"family": "squared", "dispersion": 2}
    result = observed(cases=(cases, {"family": "poisson"}), deaths=(deaths, normal)).fit()
    first, second = result["curves"]["fitted"].to_numpy().reshape(2, -1)
    expected = (
        -stats.poisson.logpmf(cases, first).sum() - stats.norm.logpdf(deaths, second, 2).sum()
    )
    assert result.metrics["loss.it"] == pytest.approx(expected - 42 * np.log(2 * np.pi), abs=0.01)


def test_scale_weighs_a_series_of_counts(observed):
    plain, scaled = (
        observed(cases=(counts(GROWING), {"dispersion": 0.1, "scale": x})).fit()["parameters"]
        for x in (1, 3)
    )
    assert list(scaled["standard_error"] / plain["standard_error"]) == pytest.approx([3, 3], 0.01)


@given(st.floats(0, 60), st.floats(0, 1))
def test_a_delay_in_whole_days_keeps_its_mean_and_variance(mean, relative):
    shares = gamma_shares(mean, relative * mean)
    lags = np.arange(len(shares))
    assert shares.sum() == pytest.approx(1)
    assert shares @ lags == pytest.approx(mean, rel=0.005, abs=0.005)
    assert shares @ (lags - mean) ** 2 == pytest.approx((relative * mean) ** 2, rel=0.04, abs=0.26)


@pytest.mark.parametrize(
    ("delay", "factor"),
    [
        ({"mean": "lag", "sd": 5}, (1 + 0.03 * 2.5) ** -4),  # the gamma's Laplace transform
        ([0, 0.25, 0.75], 0.25 * np.exp(-0.03) + 0.75 * np.exp(-0.06)),
    ],
)
def test_a_delay_holds_from_the_first_day(observed, delay, factor):
    result = observed(cases=(factor * GROWING, {"delay": delay})).fit()
    assert list(result["parameters"]["value"]) == pytest.approx([200, 0.03], rel=0.002)
    curves = result["curves"]
    assert list(curves["fitted"]) == pytest.approx(factor * GROWING, rel=0.002)
    assert curves["doubt"].iloc[[0, -1]].tolist() == pytest.approx([0.5, 0], abs=0.001)


def test_a_delay_can_be_estimated(observed):
    deaths = 0.1 * GROWING * (1 + 0.03 * 25 / 16) ** -(16**2 / 25)
    free = TREND | {"lag": {"min": 1, "max": 40}}
    study = observed(
        free, cases=(GROWING, {}), deaths=(deaths, {"delay": {"mean": "lag", "sd": 5}})
    )
    assert study.fit().metrics["lag.it"] == pytest.approx(16, rel=0.01)


def on_reporting_days(values, is_reported):
    """Each day's count moves to the next day of reporting, from the week before too."""
    values = np.append(values[:7] * np.exp(-0.03 * 7), values).round()
    totals = np.where(np.append(is_reported[:7], is_reported), values.cumsum(), 0)
    return np.diff(np.maximum.accumulate(totals))[6:]


@pytest.mark.parametrize(
    ("is_reported", "behind"),
    [
        (DAYS % 7 < 5, 2),
        ((DAYS % 7 < 5) & ~np.isin(DAYS, [32, 63]), 2),
        ((DAYS < 45) | (DAYS % 7 == 3), 0),
        (DAYS % 7 == 6, 0),
    ],
    ids=["weekends", "holidays", "daily then weekly", "weekly"],
)
def test_days_without_reporting_leave_the_weekly_total_right(observed, is_reported, behind):
    values = on_reporting_days(counts(GROWING, 0.05), is_reported)
    study = observed(cases=(values, {"weekday": True}))
    assert study.fit().metrics["rate.it"] == pytest.approx(0.03, abs=0.001)
    assert study.fit().metrics["dispersion.cases.it"] < 0.08
    mode = mode_of(study)
    week = expected_reports(mode, {}, ahead(mode, "cases", (84, 90)), np.random.default_rng(0))
    # Monday's report holds the weekend before, so such a week's reports are two days behind.
    assert week.item() == pytest.approx(GROWING[-7:].sum() * np.exp(0.03 * (7 - behind)), rel=0.04)


@pytest.mark.parametrize("weekend", [0, np.nan])
def test_silent_weekends_are_forecast_as_zeros(observed, weekend):
    values = np.where(DAYS % 7 < 5, counts(GROWING, 0.02), weekend)
    mode, rng = mode_of(observed(cases=(values, {"weekday": True}))), np.random.default_rng(0)
    wanted = ahead(mode, "cases", (88, 88), (89, 90))
    friday, closed = simulated_reports(mode, normal_draws(mode, 200, rng), wanted, rng).T
    assert friday.mean() == pytest.approx(200 * np.exp(0.03 * 88), rel=0.04)
    assert not closed.any()


@pytest.mark.parametrize("setting", ["weekday", "robust"])
def test_a_level_is_there_on_days_without_a_report(observed, setting):
    values = np.where(DAYS % 7 < 5, counts(GROWING, 0.02), 0)
    found = observed(kind="active", cases=(values, {setting: True})).fit().metrics
    assert found["level.it"] == pytest.approx(200, rel=0.03)


def test_ascertainment_is_in_todays_terms_and_goes_on_drifting(observed):
    deaths = counts(GROWING * np.geomspace(0.4, 0.2, 84), 0.02, 1)
    drift = {"ascertainment": {"change": 0.1, "adapt": False}}
    study = observed(TREND | SHARE, cases=(counts(GROWING, 0.02), {}), deaths=(deaths, drift))
    found = study.fit()["parameters"].set_index("parameter")["value"]
    assert found["share"] == pytest.approx(0.2, rel=0.05)
    assert found["deaths.ascertainment[13]"] == pytest.approx(2 ** (70 / 83), rel=0.08)
    assert study.simulate(2, runs_on="it")["deaths"][0, 0] == pytest.approx(40, rel=0.06)
    mode, draws = mode_of(study), {"share": np.full(4000, 0.2)}
    later = expected_reports(
        mode, draws, ahead(mode, "deaths", (111, 111)), np.random.default_rng(0)
    )
    assert np.log(later).std() == pytest.approx(0.1 * np.sqrt(4), rel=0.05)


@pytest.mark.parametrize("every", [1, 7])
def test_stated_completeness_undoes_truncation(observed, every):
    shares = [0.8, 0.55, 0.3, 0.1]
    values = GROWING * np.append(np.ones(80), shares)
    study = observed(cases=(values, {"completeness": shares, "every": every}))
    assert study.fit().metrics["rate.it"] == pytest.approx(0.03, rel=0.01)


def test_outliers_are_discounted_but_a_lasting_change_is_not(observed):
    values = counts(GROWING)
    values[[20, 50, 80]] = 0, -300, 12 * values[80]
    found = observed(cases=(values, {"robust": True})).fit()
    assert found.metrics["rate.it"] == pytest.approx(0.03, abs=0.001)
    assert found.metrics["dispersion.cases.it"] == pytest.approx(0.1, rel=0.25)
    assert list(np.flatnonzero(found["curves"]["doubt"] > 0.2)) == [20, 50, 80]
    fallen = GROWING * np.where(DAYS < 80, 1, 0.3)
    assert not observed(cases=(fallen, {"robust": True})).fit()["curves"]["doubt"].any()


def test_a_period_before_the_model_is_refused(observed):
    with pytest.raises(ConfigError, match="from the model's start"):
        ahead(mode_of(observed(cases=(GROWING, {}))), "cases", (-3, 3))


def test_a_longer_period_has_the_noise_of_a_sum_of_days(observed):
    mode = mode_of(observed(cases=(counts(np.full(84, 1e5), 0.3), {"dispersion": 0.3})))
    draws, rng = {"level": np.full(20_000, 1e5)}, np.random.default_rng(0)
    reports = simulated_reports(mode, draws, ahead(mode, "cases", (84, 84), (84, 90)), rng)
    assert list(reports.std(0) / reports.mean(0)) == pytest.approx([0.3, 0.3 / 7**0.5], rel=0.03)


EVERYTHING = {"weekday": True, "robust": True, "ascertainment": 0.05, "delay": [0.5, 0.5]}


def test_the_factors_derivatives_equal_differences(observed):
    posterior = mode_of(observed(cases=(counts(GROWING), EVERYTHING | {"every": 2}))).posterior
    size = len(posterior.space.names)
    points = posterior.space.center + np.random.default_rng(0).normal(0, 0.01, (2, size))
    for point, jacobian in zip(points, posterior.linearized(points)[1], strict=True):
        up, down = (posterior.expected(point + x * np.eye(size)) for x in (1e-6, -1e-6))
        assert jacobian == pytest.approx((up - down) / 2e-6, rel=1e-3, abs=1e-4)


def test_a_stored_fit_gives_its_mode_without_a_search(observed, tmp_path, monkeypatch):
    study = observed(cases=(np.where(DAYS % 7 < 6, counts(GROWING), 0), EVERYTHING))
    study.fit().save(tmp_path / "fits/it", "fits")
    study.data("cases").save(tmp_path / "data", "cases")
    monkeypatch.setattr(scoring, "_descend", None)
    mode = fitted_mode(Context.from_folder(study.settings, tmp_path), "it", None)
    space, table = mode.posterior.space, study.fit()["parameters"]
    errors = mode.deviations * space.stretch(space.values(mode.point))
    assert list(errors) == pytest.approx(list(table["standard_error"]), rel=1e-5)


def test_every_analysis_agrees_under_an_observation_model(observed):
    samplers = {"laplace": {}, "mcmc": {"steps": 200}, "bootstrap": {"draws": 300}}
    analyses = {name: {"method": name, **own} for name, own in samplers.items()}
    analyses |= {"blocks": analyses["bootstrap"] | {"block": 3}, "profiles": {"method": "profiles"}}
    series = {"cases": (counts(GROWING, 0.3), {"weekday": True})}
    series |= {"deaths": (counts(GROWING / 10, 0.05, 1), EVERYTHING)}
    study = observed(TREND | SHARE, analyses=analyses, **series)
    error = study.fit()["parameters"].set_index("parameter")["standard_error"]["rate"]
    for name in [*samplers, "blocks"]:
        assert study.analyze(name)["details"]["rate"].std() == pytest.approx(error, rel=0.2)
    profiles = study.analyze("profiles")["summary"].set_index("parameter")
    assert list(profiles.index) == ["level", "rate", "share"]
    assert np.ptp(profiles.loc["rate", ["low_95", "high_95"]]) == pytest.approx(3.92 * error, 0.05)


@pytest.mark.parametrize(
    ("series", "problem"),
    [
        ({"cases": (counts(GROWING, 0.5), {})}, ""),
        ({"cases": ([3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4], {})}, "misses"),
        ({"cases": ([3, 9, 20], {})}, "too few reports: 'cases' has 3"),
        ({"cases": (GROWING, {}), "deaths": (GROWING[::-1], {})}, "may contradict"),
        ({"cases": (GROWING, {}), "deaths": (GROWING[::-1], {"ascertainment": 0.05})}, "-fold"),
    ],
)
def test_a_fit_that_should_not_be_believed_says_why(observed, series, problem, capsys):
    study = observed(TREND | SHARE if "deaths" in series else TREND, **series)
    found = " ".join(agreement(mode_of(study))["problem"]).strip()
    assert problem in found
    assert problem in capsys.readouterr().err
    assert any(y for x, y in study.fit().metrics.items() if x.startswith("misses")) == bool(problem)


def test_a_search_that_does_not_converge_fails_or_says_so(observed, monkeypatch, capsys):
    monkeypatch.setattr(scoring, "_STEPS", 0)
    with pytest.raises(SolverError, match="did not converge"):
        observed(cases=(GROWING, {})).fit()
    lenient = {"search": {"method": "likelihood", "unconverged": "warn"}}
    study = observed(fit=lenient, cases=(GROWING, {}))
    assert study.fit().metrics["converged.it"] == 0
    assert not mode_of(study).converged
    assert "did not converge" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("own", "fit", "message"),
    [
        ({"weekday": True}, {"search": "least_squares", "loss": "sqrt"}, "needs 'search: likel"),
        ({"family": "poisson", "dispersion": 0.1}, {}, "have no 'dispersion'"),
        ({"family": "sqrt", "scale": 2}, {}, "Remove 'scale'"),
        ({"delay": [0.5, 0.2]}, {}, "add up to 0.7"),
        ({"delay": {"mean": "lags", "sd": 1}}, {}, "Did you mean 'lag'"),
        ({"delay": {"mean": "cases", "sd": 1}}, {}, "changes over time"),
        ({"cumulative": True, "weekday": True}, {}, "remove 'cumulative'"),
        ({}, {"free": {"rate": TREND["rate"] | {"by_region": True}}}, "Give the study 'regions'"),
        ({}, {"free": {"rate": TREND["rate"] | {"knots": {"change": "-lag"}}}}, "Make it positive"),
    ],
)
def test_settings_that_cannot_apply_are_refused(observed, own, fit, message):
    with pytest.raises(ConfigError, match=message):
        observed(fit=fit, cases=(GROWING, own)).fit()
