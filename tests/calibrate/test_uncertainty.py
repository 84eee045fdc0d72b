"""Draws, bands, profiles and sensitivity indices, against closed forms and quadrature."""

import runpy

import numpy as np
import pytest
from builders import study as study_from
from scipy import signal, stats

from lockdownlab.analyses.mcmc import run as mcmc
from lockdownlab.calibrate.mode import fitted_mode
from lockdownlab.config.project import BUNDLE
from lockdownlab.errors import DataError
from lockdownlab.simulate.result import Part, Result

LINE = {"level": {"min": -1e3, "max": 1e3}, "slope": {"min": -100, "max": 100}}
LEVEL = {"level": {"min": 0.01, "max": 1e4}}
DESIGN = np.column_stack([np.ones(40), np.arange(40)])
NOISY = DESIGN @ [50, 2] + np.random.default_rng(0).normal(0, 4, 40)
BEST, (SQUARES,), *_ = np.linalg.lstsq(DESIGN, NOISY)
COVARIANCE = SQUARES / 38 * np.linalg.inv(DESIGN.T @ DESIGN)
ERRORS = np.sqrt(np.diag(COVARIANCE))
MCMC = {"method": "mcmc", "steps": 400, "draws": 3000}
LAPLACE = {"method": "laplace", "draws": 6000}
BOOTSTRAP = {"method": "bootstrap", "draws": 3000}


@pytest.mark.parametrize("sampler", [MCMC, LAPLACE, BOOTSTRAP, BOOTSTRAP | {"block": 1}])
def test_draws_have_the_distribution_of_linear_regression(fitted, sampler):
    free = LINE | {"other": {"min": 0.01, "max": 100, "prior_sd": 0.3}}
    draws = fitted(NOISY, free, {"draws": sampler}).analyze()["details"]
    assert (abs(draws[list(LINE)].mean() - BEST) < 0.1 * ERRORS).all()
    assert draws[list(LINE)].cov().to_numpy() == pytest.approx(COVARIANCE, rel=0.12)
    assert np.log(draws["other"]).std() == pytest.approx(0.3, rel=0.06)


def test_mcmc_follows_a_skewed_posterior_that_the_normal_approximation_misses(fitted):
    values = [0, 1, 0, 0, 0, 1, 0, 0]
    settings = MCMC | {"chains": 16, "steps": 800, "draws": 10_000}
    study = fitted(values, LEVEL, {"draws": settings}, loss="negative_binomial")
    mode = fitted_mode(study.context, "it", None)
    size, levels = mode.posterior.noise.dispersion[0] ** -2, np.geomspace(0.01, 100, 4000)[:, None]
    density = stats.nbinom.pmf(values, size, size / (size + levels)).prod(axis=1)
    exact = np.interp([0.05, 0.5, 0.95], density.cumsum() / density.sum(), levels[:, 0])
    found = study.analyze()["summary"].iloc[0]
    assert list(found[["median_low", "median", "median_high"]]) == pytest.approx(exact, rel=0.12)
    assert np.exp(mode.point - 1.645 * mode.deviations) > 1.5 * exact[0]
    assert found["r_hat"] <= 1.01
    assert found["flag"] == ""


def test_blocks_keep_the_serial_correlation_that_independent_noise_loses(fitted):
    values = 100 + signal.lfilter([1], [1, -0.7], np.random.default_rng(3).normal(size=800))
    analyses = {
        "plain": BOOTSTRAP | {"draws": 400},
        "blocks": BOOTSTRAP | {"draws": 400, "block": 30},
    }
    study = fitted(values, LEVEL, analyses | {"long": BOOTSTRAP | {"block": 500}})
    plain, blocks = (study.analyze(name)["details"]["level"].std() for name in analyses)
    assert blocks / plain == pytest.approx(np.sqrt(1.7 / 0.3), rel=0.25)
    with pytest.raises(DataError, match="fewer than two blocks"):
        study.analyze("long")


def test_bands_are_the_prediction_intervals_of_linear_regression(fitted):
    bands = {"method": "bands", "draws": "draws", "ahead": 40}
    last = fitted(NOISY, LINE, {"bands": bands, "draws": BOOTSTRAP}).analyze()["summary"].iloc[-1]
    row = np.array([1, 79])
    half = 1.645 * np.sqrt(SQUARES / 38 + row @ COVARIANCE @ row)
    assert last["predicted"] == pytest.approx(row @ BEST, abs=0.05 * half)
    assert last["predicted_high"] - last["predicted_low"] == pytest.approx(2 * half, rel=0.05)


def test_profiles_give_the_intervals_of_linear_regression(fitted):
    found = fitted(NOISY, LINE, {"profiles": {"method": "profiles"}}).analyze()["summary"]
    assert ((found["high_95"] - BEST) / ERRORS).to_numpy() == pytest.approx(1.96, rel=0.02)
    assert ((BEST - found["low_95"]) / ERRORS).to_numpy() == pytest.approx(1.96, rel=0.02)


def test_profiles_say_what_the_data_leave_open(fitted):
    def verdicts(values, free):
        settings = {"quantity": "product", "loss": "negative_binomial"}
        study = fitted(values, free, {"profiles": {"method": "profiles"}}, **settings)
        return list(study.analyze()["summary"]["verdict"])

    both = {name: {"min": 0.1, "max": 500} for name in ("level", "other")}
    assert verdicts([48, 55, 50, 46, 52], LEVEL) == ["determined"]
    assert verdicts([48, 55, 50, 46, 52], both) == ["not determined"] * 2
    assert verdicts([0] * 5, LEVEL) == ["only an upper bound"]


def test_sobol_indices_are_those_of_the_ishigami_function():
    found = study_from("""
        model:
          time: daily
          parameters: {a: 0, b: 0, c: 0}
          compartments: {X: 1}
          observables: {y: sin(a) + 7 * sin(b)**2 + 0.1 * c**4 * sin(a)}
        outcomes: {height: {of: y}}
        scenarios: {once: {runs_on: configured, days: 1}}
        analyses:
          indices:
            method: sobol
            scenarios: once
            outcomes: [height]
            samples: 4096
            ranges: {a: [-3.14159, 3.14159], b: [-3.14159, 3.14159], c: [-3.14159, 3.14159]}
    """).analyze()["summary"]
    assert list(found["parameter"]) == ["a", "b", "c"]
    assert list(found["first_order"]) == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert list(found["total"]) == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.02)
    assert found["total"].between(found["total_low"], found["total_high"]).all()


def test_draws_do_not_depend_on_jobs_and_grow_with_effort(fitted):
    values, sampler = {"north": NOISY, "south": 2 * NOISY}, MCMC | {"steps": 20, "draws": 10}
    study = fitted(values, LINE, {"draws": sampler}, by_region=True, effort=2)
    parts = Result.joined([mcmc.run(study.context, "draws", Part(i, 2)) for i in range(2)])
    assert parts["details"].equals(study.analyze()["details"])
    assert parts["details"]["region"].value_counts().to_dict() == {"north": 20, "south": 20}


@pytest.mark.slow
def test_intervals_hold_the_truth_in_synthetic_outbreaks():
    benchmark = runpy.run_path(str(BUNDLE / "benchmarks/interval_coverage.py"))
    shares = benchmark["coverage"]("seir-hospital", 16)
    # Of 48 intervals that hold 90% of the time, fewer than 38 hold once in a hundred seeds.
    for method in ("MCMC", "bootstrap", "bands"):
        assert 0.78 <= np.mean([x for name, x in shares.items() if name.startswith(method)]) < 1
