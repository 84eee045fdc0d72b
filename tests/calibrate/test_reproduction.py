"""The renewal-equation estimate and growth rates, against closed forms and simulated outbreaks."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab import load_study
from lockdownlab.analyses.growth.run import growth
from lockdownlab.analyses.reproduction import Reproduction, SerialInterval
from lockdownlab.analyses.reproduction.run import reproduction_numbers, serial_weights
from lockdownlab.errors import ConfigError, DataError

DEFAULT = Reproduction(method="reproduction", data="cases")


def analyzed(folder, table, method, kind="daily"):
    pd.DataFrame(table).to_csv(folder / "cases.csv", index=False)
    data = {"cases": {"file": "cases.csv", "kind": kind}}
    analyses = {"it": {"method": method, "data": "cases"}}
    return load_study("own", folder, model="sir", data=data, analyses=analyses).analyze()


def dates(count, every=1):
    return pd.date_range("2020-01-01", periods=count, freq=f"{every}D")


def renewal(numbers, draw=lambda mean: mean):
    weights, cases = serial_weights(DEFAULT.serial_interval, len(numbers)), [200.0]
    for day in range(1, len(numbers)):
        cases.append(draw(numbers[day] * (weights[1 : day + 1] @ cases[::-1])))
    return np.array(cases, dtype=float)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(mean=st.floats(2, 20), variation=st.floats(0.1, 1))
def test_weights_are_a_distribution_with_the_stated_mean(mean, variation):
    weights = serial_weights(SerialInterval(mean=mean, sd=variation * (mean - 1)), 600)
    assert weights[0] == 0
    assert weights.sum() == pytest.approx(1)
    assert weights @ np.arange(600) == pytest.approx(mean, rel=1e-6)


def test_weights_match_those_that_epiestim_gives_for_influenza():
    weights = serial_weights(SerialInterval(mean=2.6, sd=1.5), 7)
    assert weights == pytest.approx([0, 0.233, 0.359, 0.198, 0.103, 0.053, 0.027], abs=1e-3)


@pytest.mark.parametrize("rate", [-0.03, 0, 0.1])
def test_steady_growth_gives_the_euler_lotka_number(rate):
    shape, scale = (3.7 / 2.9) ** 2, 2.9**2 / 3.7
    found = reproduction_numbers(1e7 * np.exp(rate * np.arange(100)), DEFAULT)
    expected = np.exp(rate) * (1 + rate * scale) ** shape
    assert found["reproduction"].iloc[-1] == pytest.approx(expected, rel=2e-3)


def test_intervals_cover_the_true_number_as_often_as_stated():
    rng = np.random.default_rng(1)
    ends = pd.DataFrame(
        reproduction_numbers(renewal([1.2] * 25, rng.poisson), DEFAULT).iloc[-1] for _ in range(300)
    )
    covered = (ends["reproduction_low"] < 1.2) & (ends["reproduction_high"] > 1.2)
    assert covered.mean() == pytest.approx(0.95, abs=0.035)


def test_a_lockdown_is_found_despite_a_missing_day(tmp_path):
    table = pd.DataFrame({"date": dates(70), "cases": renewal([2] * 30 + [0.6] * 40).round()})
    result = analyzed(tmp_path, table.drop(50), "reproduction")
    found = result["details"].set_index("day")["reproduction"]
    assert found[:7].isna().all()
    assert found[29] == pytest.approx(2, rel=0.01)
    assert found[36:].to_numpy() == pytest.approx(0.6, rel=0.02)
    assert 30 < result.metrics["it.day_below_one"] <= 36


def test_steady_weekly_reports_give_one(tmp_path):
    result = analyzed(tmp_path, {"date": dates(12, 7), "cases": 7000}, "reproduction", "weekly")
    assert result.metrics["it.latest"] == pytest.approx(1, abs=1e-3)


def test_too_few_cases_give_no_estimate(tmp_path):
    result = analyzed(tmp_path, {"date": dates(30), "cases": [1, 0, 0] * 10}, "reproduction")
    assert result["details"]["reproduction"].isna().all()
    assert np.isnan(list(result.metrics.values())).all()


@pytest.mark.parametrize("method", ["reproduction", "growth"])
def test_active_cases_are_refused(tmp_path, method):
    with pytest.raises(DataError, match="read as active"):
        analyzed(tmp_path, {"date": dates(30), "cases": 50}, method, "active")


def test_doubling_time_of_an_exponential(tmp_path):
    table = {"date": dates(12, 7), "cases": 2 ** np.arange(12)}
    result = analyzed(tmp_path, table, "growth", "cumulative")
    assert result["details"]["doubling_days"][1:].to_numpy() == pytest.approx(7)
    assert result.metrics["it.longest_doubling"] == pytest.approx(7)


def test_growth_from_zero_and_no_growth_have_no_doubling_time():
    table = growth(pd.Series([0.0, 5, 5, 20], dates(4)), 1)
    assert table["rate"].tolist() == pytest.approx([np.nan, np.nan, 0, np.log(4)], nan_ok=True)
    assert table["doubling_days"].tolist() == pytest.approx([np.nan] * 3 + [0.5], nan_ok=True)


@pytest.mark.parametrize("method", ["growth", "reproduction"])
def test_parameters_are_refused_and_not_ignored(tmp_path, method):
    analyses = {"it": {"method": method, "data": "cases", "parameters": {"r0": 2}}}
    with pytest.raises(ConfigError, match="runs no model"):
        load_study("own", tmp_path, model="sir", data={"cases": "cases.csv"}, analyses=analyses)
