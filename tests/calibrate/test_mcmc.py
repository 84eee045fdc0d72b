"""The sampler against quadrature, and its checks against ArviZ."""

import numpy as np
import pytest
from scipy import signal

from lockdownlab.analyses.mcmc import diagnostics

WHITE, CHAIN = np.random.RandomState(0).standard_normal((501, 4)), np.arange(4)
# R-hat, and bulk and tail effective draws, by arviz-stats 0.8.0.
ARVIZ = {
    "independent": (WHITE, 0.99999608, 2024.92411, 1901.21915),
    "correlated": (signal.lfilter([1], [1, -0.8], WHITE, 0), 1.01680734, 204.919768, 474.913093),
    "alternating": (signal.lfilter([1], [1, 0.4], WHITE, 0), 0.99996082, 4960.99835, 1750.57974),
    "tied": (signal.lfilter([1], [1, -0.5], WHITE, 0).round(), 1.00429663, 711.871795, 1196.81767),
    "shifted": (WHITE + CHAIN / 4, 1.05263765, 53.3537215, 1498.23612),
    "scaled": (WHITE * (1 + CHAIN), 1.14524712, 1976.00360, 106.684696),
    "drifting": (WHITE + np.linspace(0, 1, 501)[:, None], 1.04398405, 65.0288018, 1641.34690),
}


@pytest.mark.parametrize("name", ARVIZ)
def test_the_checks_are_those_of_arviz(name):
    draws, *expected = ARVIZ[name]
    checks = (diagnostics.r_hat, diagnostics.bulk_effective_draws, diagnostics.tail_effective_draws)
    assert [check(draws[:, :, None]).item() for check in checks] == pytest.approx(expected, 1e-7)


def test_chains_that_never_move_fail_every_check():
    still = np.zeros((100, 4, 1))
    assert diagnostics.r_hat(still) == np.inf
    assert diagnostics.bulk_effective_draws(still) == diagnostics.tail_effective_draws(still) == 0


def test_a_curved_posterior_with_a_bound_is_sampled_exactly(fitted):
    """The data fix a product, which is a curve where one factor is not on the logarithm."""
    values = np.random.default_rng(0).normal(20, 1, 10)
    free = {
        "other": {"min": 0.1, "max": 1.5, "prior_sd": 0.3},
        "level": {"min": 0, "max": 100, "start": 20},
    }
    series = {"product": {"data": "cases", "dispersion": 1}}
    sampler = {"method": "mcmc", "draws": 6000, "steps": 800}
    result = fitted(values, free, {"draws": sampler}, series=series).analyze()
    # Integrating the uniform level out leaves the prior divided by `other`.
    logs = np.linspace(np.log(0.3), np.log(1.5), 2000)
    density = np.exp(-((logs / 0.3) ** 2) / 2 - logs)
    exact = np.exp(np.interp([0.05, 0.5, 0.95], density.cumsum() / density.sum(), logs))
    draws = result["details"]
    assert list(draws["other"].quantile([0.05, 0.5, 0.95])) == pytest.approx(exact, rel=0.04)
    assert (draws["other"] * draws["level"]).std() == pytest.approx(10**-0.5, rel=0.06)


def test_chains_run_until_they_mix_and_say_if_they_have_not(fitted, capsys):
    values, free = np.random.default_rng(0).normal(20, 1, 10), {"level": {"min": 1, "max": 100}}
    analyses = {"default": {"method": "mcmc"}, "short": {"method": "mcmc", "steps": 20}}
    study = fitted(values, free, analyses)
    found = study.analyze("default").metrics
    assert found["default.mixed"] == 1
    assert found["default.r_hat"] <= 1.01
    assert min(found["default.effective_draws"], found["default.tail_effective_draws"]) >= 400
    assert capsys.readouterr().err == ""
    assert study.analyze("short").metrics["short.mixed"] == 0
    assert "the chains have not mixed" in capsys.readouterr().err
