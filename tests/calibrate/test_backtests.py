"""Backtests see nothing after their origin, and their scores are the published ones."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockdownlab.analyses.forecast import LEVELS
from lockdownlab.analyses.forecast.scores import baselines, scores, weighted_interval_score

KNOTS = {"level": {"min": 0.1, "max": 1e5, "start": 100, "knots": {"change": 0.3}}}
LINE = {"level": {"min": -1e3, "max": 1e3}, "slope": {"min": -100, "max": 100}}
COUNTS = np.random.default_rng(0).poisson(100 + 50 * np.sin(np.arange(71) / 9))
BACKTEST = {"backtest": {"method": "backtest"}}
FORECAST = ["predicted", "predicted_low", "predicted_high", "trend", "last_value"]
LOCAL = {"loss": "negative_binomial", "search": {"method": "likelihood", "local_days": 30}}


@pytest.mark.parametrize(("free", "fit"), [(KNOTS, LOCAL), (LINE, {"search": "least_squares"})])
def test_reports_after_an_origin_do_not_change_its_forecast(fitted, free, fit):
    altered = np.where(np.arange(71) > 42, 3 * COUNTS, COUNTS)
    usual, other = (
        fitted(x, free, BACKTEST, **fit).analyze()["details"] for x in (COUNTS, altered)
    )
    earlier = usual["origin"] <= pd.Timestamp("2020-01-01") + pd.Timedelta(days=42)
    assert usual.loc[earlier, "origin"].nunique() == 4
    assert usual.loc[earlier, FORECAST].equals(other.loc[earlier, FORECAST])
    assert (usual.loc[~earlier, "predicted"] != other.loc[~earlier, "predicted"]).all()


@pytest.mark.parametrize("known_ahead", [[], ["driver"]])
def test_data_that_set_a_parameter_are_cut_off_too_unless_known_ahead(
    fitted, tmp_path, known_ahead
):
    def forecasts(later):
        values = np.where(np.arange(71) > 49, later, 1)
        rows = pd.DataFrame({"date": pd.date_range("2020-01-01", periods=71), "value": values})
        rows.to_csv(tmp_path / "driver.csv", index=False)
        free = {"level": {"min": 1, "max": 1e4}}
        study = fitted(
            COUNTS, free, BACKTEST, quantity="product", loss="negative_binomial"
        ).changed(
            data={"driver": {"file": "driver.csv", "kind": "index"}},
            parameters={"other": {"data": "driver"}},
            analyses={"backtest": {"origins": 2, "known_ahead": known_ahead}},
        )
        return study.analyze()["details"]["predicted"].head(14).sum()

    assert forecasts(2) / forecasts(1) == pytest.approx(2 if known_ahead else 1, rel=0.05)


def test_the_published_bands_are_tested_when_their_sampler_is_named(fitted):
    analyses = {
        "draws": {"method": "bootstrap", "draws": 200},
        "bands": {"method": "bands", "draws": "draws", "ahead": 14},
        "backtest": {"method": "backtest", "draws": "draws", "origins": 1},
    }
    tested = fitted(COUNTS, KNOTS, analyses, **LOCAL).analyze("backtest")["details"]
    published = fitted(COUNTS[:-14], KNOTS, analyses, **LOCAL).analyze("bands")["summary"]
    for column in FORECAST[:3]:
        assert tested[column].sum() == pytest.approx(published[column].sum(), rel=0.08)


def test_losing_to_the_last_value_draws_a_warning(fitted, capsys):
    rising = 100 + 10 * np.arange(71)
    metrics = fitted(rising, {"level": {"min": 1, "max": 1e4}}, BACKTEST, **LOCAL).metrics()
    assert metrics["backtest.relative_score.cases"] > 1
    assert "lost to 'same as last week'" in capsys.readouterr().err


def test_resuming_from_the_last_origin_gives_the_forecast_of_a_fresh_fit(fitted):
    alone = {"backtest": {"method": "backtest", "origins": 1}}
    resumed, fresh = (
        fitted(COUNTS, KNOTS, x, **LOCAL).analyze()["details"] for x in (BACKTEST, alone)
    )
    assert list(resumed["predicted"].tail(14)) == pytest.approx(list(fresh["predicted"]), rel=0.03)


def test_regions_are_pooled_under_the_plain_metric_names(fitted):
    study = fitted(
        {"north": COUNTS, "south": COUNTS[::-1]}, KNOTS, BACKTEST, by_region=True, **LOCAL
    )
    metrics, regions = study.metrics(), study.analyze()["summary"]
    assert metrics["backtest.forecasts"] == 12
    for score in ("log_error", "log_error_trend", "coverage_90"):
        assert metrics[f"backtest.{score}"] == pytest.approx(regions[score].mean())


def test_a_series_too_short_to_test_has_no_scores(fitted):
    metrics = fitted(COUNTS[:20], KNOTS, BACKTEST, **LOCAL).metrics()
    assert metrics["backtest.forecasts"] == 0
    assert np.isnan(metrics["backtest.log_error"])


@given(st.floats(-0.1, 0.2), st.sampled_from([1, 7]))
def test_the_trend_continues_exponential_growth(rate, length):
    days = length * np.arange(1, 42 // length + 1)
    values = np.expm1(8 + rate * days)
    rows = pd.DataFrame({"first_day": days - length + 1, "day": days, "observed": values})
    last, trend = baselines(rows[days <= 28], rows[days > 28])
    assert trend == pytest.approx(values[days > 28])
    assert last == pytest.approx(values[days == 28].item())


@given(st.floats(-5, 5))
def test_the_weighted_interval_score_is_the_sum_over_intervals(seen):
    total = abs(seen - 0.5) / 2
    for miss in (0.02, 0.05, *np.arange(1, 10) / 10):
        low, high = miss / 2, 1 - miss / 2
        total += miss / 2 * (high - low + 2 / miss * (max(low - seen, 0) + max(seen - high, 0)))
    uniform = np.array([LEVELS])
    assert weighted_interval_score(uniform, np.array([seen])) == pytest.approx(total / 11.5)


def test_scores_are_means_on_the_log_scale():
    rows = {"observed": [0, 9], "predicted": [1, 19], "trend": [0, 99], "last_value": [0, 9]}
    rows |= {"predicted_low": [0, 10], "predicted_high": [2, 30], "interval_score": [1, 2]}
    rows |= {"inside_50": [0, 0], "interval_score_last_value": [2, 4]}
    expected = [np.log(2), np.log(10) / 2, 0, 1.5, 0.5, 0, 3, 0.5]
    assert list(scores(pd.DataFrame(rows)).values()) == pytest.approx(expected)
