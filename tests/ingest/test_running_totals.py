"""A running total is not taken for new cases, nor a growing outbreak for a running total."""

import numpy as np
import pandas as pd
import pytest


def series(values, header="cases", step="D"):
    dates = pd.date_range("2024-01-07", periods=len(values), freq=step, name="date")
    return pd.Series(values, dates, name=header).to_csv()


def corrected_total(seed, reports, peak):
    """A wave's running total, of which one report in five takes back a few cases."""
    generator = np.random.default_rng(seed)
    new = generator.poisson(peak * np.exp(-(np.linspace(-1.5, 2, reports) ** 2)))
    is_correction = (generator.random(reports) < 0.2) & (np.arange(reports) > 3)
    return np.where(is_correction, -generator.integers(1, 4, reports), new).cumsum()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("header", ["cases", "Total cases"])
def test_a_long_running_total_with_corrections_is_recognized(header, seed, read_text):
    values = corrected_total(seed, 50, 30)
    dataset = read_text(series(values, header))
    assert (dataset.kind, dataset.table["value"].sum()) == ("cumulative", values[-1])


@pytest.mark.parametrize("seed", range(4))
def test_a_short_one_is_asked_about(seed, read_text):
    dataset = read_text(series(corrected_total(seed, 12, 60), step="7D"))
    assert "--kind cumulative" in dataset.warnings[0]


@pytest.mark.parametrize("header", ["new_cases", "weekly cases", "nuevos casos", "新增确诊"])
def test_a_header_of_new_cases_is_believed(header, read_text):
    dataset = read_text(series([21, 48, 102, 230, 455, 700], header, "7D"))
    assert (dataset.kind, dataset.warnings) == ("weekly", [])


@pytest.mark.parametrize("growth", [0.02, 0.05, 0.1])
def test_noisy_growth_draws_no_warning(growth, read_text):
    means = 8 * np.exp(growth * np.arange(40))
    values = np.random.default_rng(1).negative_binomial(30, 30 / (30 + means))
    dataset = read_text(series(values))
    assert (dataset.kind, dataset.warnings) == ("daily", [])


@pytest.mark.parametrize("curve", [np.exp(0.1 * np.arange(50)), 50 * np.tanh(np.arange(50) / 12)])
def test_a_smooth_rise_is_never_changed_unasked(curve, read_text):
    assert read_text(series((10 * curve).round())).kind == "daily"
