"""Likelihoods, priors and their mode, against SciPy and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from lockdownlab.calibrate.mode import fitted_mode
from lockdownlab.calibrate.noise import NegativeBinomial, Normal, NormalLogs, NormalRoots
from lockdownlab.errors import ConfigError

ONE = np.ones(1)
LEVEL = {"level": {"min": 0.1, "max": 1e5}}
KNOTS = {"min": 0.1, "max": 1e5, "start": 100, "knots": {"change": 0.3, "memory": 20}}


def counts(means, dispersion, seed=0):
    size = dispersion**-2.0
    return np.random.default_rng(seed).negative_binomial(size, size / (size + means))


@given(st.floats(0.01, 1e6), st.integers(0, 10**6), st.floats(0.01, 5))
def test_the_negative_binomial_is_scipys(mean, count, dispersion):
    expected = -stats.nbinom.logpmf(count, dispersion**-2, 1 / (1 + mean * dispersion**2))
    cost = NegativeBinomial(dispersion * ONE).costs(mean * ONE, count * ONE)
    assert cost == pytest.approx(expected, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("kind", [NegativeBinomial, Normal, NormalRoots, NormalLogs])
def test_residuals_and_slopes_give_the_derivative_and_invert(kind):
    noise, mean, seen = kind(0.3 * ONE), 40 * ONE, 47 * ONE
    derivative = (noise.costs(mean + 1e-4, seen) - noise.costs(mean - 1e-4, seen)) / 2e-4
    assert -noise.slope(mean) * noise.residuals(mean, seen) == pytest.approx(derivative, rel=1e-5)
    assert noise.reports(mean, noise.residuals(mean, seen)) == pytest.approx(seen)


def test_sampled_counts_have_the_stated_variance():
    noise = NegativeBinomial(0.5 * ONE)
    drawn = noise.sample(np.full((100_000, 1), 20.0), np.random.default_rng(0))
    assert (drawn.mean(), drawn.var()) == pytest.approx((20, 20 + 10**2), rel=0.02)


def test_a_steady_count_is_estimated_by_its_mean_and_its_dispersion_by_maximum_likelihood(fitted):
    values = counts(np.full(400, 50.0), 0.4)
    result = fitted(values, LEVEL, loss="negative_binomial").fit()
    mean, found = values.mean(), result["parameters"].iloc[0]
    dispersion = optimize.minimize_scalar(
        lambda x: -stats.nbinom.logpmf(values, x**-2, 1 / (1 + mean * x**2)).sum(), bounds=(0.1, 1)
    ).x
    assert found["value"] == pytest.approx(mean, rel=1e-3)
    assert result["search"]["noise"].item() == pytest.approx(dispersion, rel=0.01)
    error = np.sqrt((mean + (dispersion * mean) ** 2) / 400)
    assert found["standard_error"] == pytest.approx(error, rel=0.01)


def test_normal_noise_is_estimated_without_bias(fitted):
    values = 50 + 2 * np.arange(8) + np.random.default_rng(0).normal(0, 3, 8)
    free = {"level": {"min": -1e3, "max": 1e3}, "slope": {"min": -100, "max": 100}}
    (squares,) = np.polyfit(np.arange(8), values, 1, full=True)[1]
    noise = fitted(values, free).fit()["search"]["noise"].item()
    assert noise == pytest.approx(np.sqrt(squares / 6), rel=0.01)


def test_knots_have_the_covariance_of_an_autoregression(fitted):
    free = {"level": KNOTS | {"knots": KNOTS["knots"] | {"adapt": False}}}
    study = fitted(counts(np.full(281, 100.0), 0.2), free, loss="negative_binomial")
    covariance = np.linalg.inv(fitted_mode(study.context, "it", None).posterior.prior.precision)
    kept = np.exp(-7 / 20)
    expected = 0.3**2 / (1 - kept**2) * kept ** np.arange(4)
    assert covariance[-1, :-5:-1] == pytest.approx(expected, rel=1e-6)


def test_the_data_revise_how_much_knots_change(fitted):
    rng, logs = np.random.default_rng(1), [0.0]
    for _ in range(100):
        logs.append(np.exp(-7 / 20) * logs[-1] + rng.normal(0, 0.6))
    means = np.interp(np.arange(701), 7 * np.arange(101), 100 * np.exp(logs))
    search = fitted(counts(means, 0.1), {"level": KNOTS}, loss="negative_binomial").fit()["search"]
    changes = np.array(logs[1:]) - np.exp(-7 / 20) * np.array(logs[:-1])
    assert search["level_change"].item() == pytest.approx(changes.std(), rel=0.08)
    assert search["noise"].item() == pytest.approx(0.1, rel=0.15)


def test_local_noise_follows_a_change_in_reporting(fitted):
    values = counts(np.full(600, 1000.0), np.repeat([0.5, 0.1], 300))
    search = {"method": "likelihood", "local_days": 40}
    study = fitted(values, LEVEL, loss="negative_binomial", search=search)
    dispersion = fitted_mode(study.context, "it", None).posterior.noise.dispersion
    assert dispersion[[50, -50]] == pytest.approx([0.5, 0.1], rel=0.2)


def test_a_parameter_that_the_data_leave_open_keeps_its_prior(fitted):
    free = LEVEL | {"other": {"min": 0.01, "max": 100, "start": 2, "prior_sd": 0.3}}
    found = fitted(counts(np.full(30, 50.0), 0.2), free).fit()["parameters"].iloc[1]
    assert (found["value"], found["standard_error"]) == pytest.approx((2, 0.6), rel=1e-3)
    assert found["flag"] == "set by its prior"


def test_what_has_no_likelihood_is_refused(fitted):
    with pytest.raises(ConfigError, match="need 'search: likelihood'"):
        fitted([1, 2, 3], LEVEL, loss="negative_binomial", search="least_squares")
    with pytest.raises(ConfigError, match="has no likelihood"):
        fitted([1, 2, 3], LEVEL, {"x": {"method": "mcmc"}}, loss="mspe", search="least_squares")
