"""Fits, against known parameters and the closed forms of linear regression."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab import load_study
from lockdownlab.calibrate import fits
from lockdownlab.calibrate.objective import Objective
from lockdownlab.calibrate.searches.grid.solve import elbow
from lockdownlab.calibrate.searches.least_squares.solve import solve
from lockdownlab.errors import ConfigError, DataError, SimulationError, SolverError
from lockdownlab.simulate.result import Part, Result

LINE = {
    "time": "daily",
    "parameters": {"level": 10, "slope": 1, "factor": 1, "unused": 1, "limit": 1e9},
    "compartments": {"X": 1},
    "observables": {"y": "level + factor * slope * day + 0 * sqrt(limit - slope)", "z": "level"},
}
BOTH = {"level": {"min": -100, "max": 100}, "slope": {"min": 0.01, "max": 50}}
SIR = {"r0": {"min": 1, "max": 6}, "initial_infectious": {"min": 0.1, "max": 500}}
DAYS = np.arange(30)
NOISY = 20 + 3 * DAYS + np.random.default_rng(0).normal(0, 2, 30)
DESIGN = np.column_stack([np.ones(30), DAYS])


def table(values, days=None, **columns):
    days = np.arange(len(values)) if days is None else days
    dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(days, unit="D")
    return pd.DataFrame({"date": dates, **columns, "value": values})


def study(folder, rows, *, kind="daily", model=LINE, more=None, **fit):
    rows.to_csv(folder / "cases.csv", index=False)
    more = dict(more or {})
    data = {"cases": {"file": "cases.csv", "kind": kind}} | more.pop("data", {})
    fit = {"series": {"y": "cases"}, "free": BOTH} | fit
    return load_study("own", folder, model=model, data=data, fits={"it": fit}, **more)


def estimates(folder, values=NOISY, **fit):
    return study(folder, table(values), **fit).fit()["parameters"].set_index("parameter")


def two_regions(slopes=(2, 5), names=("north", "south")):
    pairs = zip(slopes, names, strict=True)
    return pd.concat([table(20 + slope * DAYS, region=name) for slope, name in pairs])


def test_estimates_and_standard_errors_are_those_of_linear_regression(tmp_path):
    expected, (sse,), *_ = np.linalg.lstsq(DESIGN, NOISY)
    result = study(tmp_path, table(NOISY)).fit()
    found = result["parameters"]
    assert found["value"].to_numpy() == pytest.approx(expected, rel=1e-5)
    variances = sse / 28 * np.diag(np.linalg.inv(DESIGN.T @ DESIGN))
    assert found["standard_error"].to_numpy() == pytest.approx(np.sqrt(variances), rel=1e-4)
    assert (found["flag"] == "").all()
    assert result.metrics["sse.it"] == pytest.approx(sse)
    assert result.metrics["rmse.y.it"] == pytest.approx(np.sqrt(sse / 30))


def test_mspe_is_weighted_regression_without_the_zeros(tmp_path):
    values = np.where(DAYS % 7 == 3, 0, NOISY)
    kept = values > 0
    expected, (total,), *_ = np.linalg.lstsq(DESIGN[kept] / values[kept, None], np.ones(kept.sum()))
    metrics = study(tmp_path, table(values), loss="mspe").fit().metrics
    assert [metrics["level.it"], metrics["slope.it"]] == pytest.approx(expected, rel=1e-5)
    assert metrics["loss.it"] == pytest.approx(total / kept.sum())


def test_square_root_loss_gives_the_squared_mean_root(tmp_path):
    values = np.array([0, 0, 4, 9, 1, 30])
    fit = {"series": {"z": "cases"}, "free": {"level": BOTH["level"]}, "loss": "sqrt"}
    expected = np.sqrt(values + 3 / 8).mean() ** 2 - 3 / 8
    assert estimates(tmp_path, values, **fit)["value"].item() == pytest.approx(expected, rel=1e-3)


def test_scales_weigh_series_against_each_other(tmp_path):
    table([40] * 5).to_csv(tmp_path / "other.csv", index=False)
    fit = {
        "series": {"y": "cases", "z": {"data": "other", "scale": 2}},
        "free": {"level": BOTH["level"]},
        "parameters": {"slope": 0},
        "more": {"data": {"other": "other.csv"}},
    }
    found = estimates(tmp_path, [10] * 5, **fit)["value"].item()
    assert found == pytest.approx((10 + 40 / 4) / (1 + 1 / 4), rel=1e-4)


def test_a_prior_gives_the_mode_of_the_posterior_with_the_noise_profiled_out(tmp_path):
    values, levels = NOISY[:6], np.linspace(10, 40, 30_001)
    squares = ((values - levels[:, None]) ** 2).mean(axis=1)
    mode = levels[(6 * np.log(squares) + (np.log(levels / 20) / 0.1) ** 2).argmin()]
    free = {"level": {"min": 1, "max": 100, "start": 20, "prior_sd": 0.1}}
    found = estimates(tmp_path, values, series={"z": "cases"}, free=free)
    assert found["value"].item() == pytest.approx(mode, rel=2e-3)


@pytest.mark.parametrize(
    ("free", "flags", "available"),
    [
        ({"slope": {"min": 0.1, "max": 2}}, ["", "at upper bound"], [True, False]),
        ({"level": {"min": 30, "max": 60, "start": 40}}, ["at lower bound", ""], [False, True]),
        ({"unused": {"min": 0, "max": 2}}, ["", "", "not identified"], [True, True, False]),
        ({"factor": {"min": 0.1, "max": 9}}, ["", *["not identified"] * 2], [True, False, False]),
        (
            {"unused": {"min": 0.1, "max": 9, "prior_sd": 0.2}},
            ["", "", "set by its prior"],
            [1] * 3,
        ),
    ],
)
def test_doubtful_estimates_are_flagged(tmp_path, free, flags, available):
    found = estimates(tmp_path, free=BOTH | free)
    assert found["flag"].tolist() == flags
    assert found["standard_error"].notna().tolist() == available


def test_as_many_reports_as_parameters_give_no_standard_errors(tmp_path):
    assert estimates(tmp_path, [5, 9])["standard_error"].isna().all()


@pytest.mark.parametrize("loss", ["squared", "sqrt", "mspe"])
@pytest.mark.parametrize("kind", ["daily", "weekly", "cumulative", "active"])
def test_every_kind_of_data_gives_back_the_true_parameters(tmp_path, kind, loss):
    truth = {"r0": 3.1, "initial_infectious": 42}
    runs = load_study("own", tmp_path, model="sir").simulate(71, truth)
    daily, uneven = runs["reports"][0], np.array([3, 4, 9, 10, 20, 33, 34, 50, 70])
    rows = {
        "daily": table(np.r_[999, daily[1:]]).drop([5, 6, 40]),  # day 0 has no sum to match
        "weekly": table(daily[1:].reshape(10, 7).sum(axis=1), 7 * np.arange(1, 11)),
        "cumulative": table(500 + daily.cumsum()[uneven], uneven),
        "active": table(runs["active"][0, uneven], uneven),
    }[kind]
    series = {"active" if kind == "active" else "reports": "cases"}
    result = study(tmp_path, rows, kind=kind, model="sir", series=series, free=SIR, loss=loss).fit()
    assert result["parameters"]["value"].tolist() == pytest.approx([3.1, 42], rel=1e-4)
    reported = result["curves"].dropna()
    assert reported["fitted"].to_numpy() == pytest.approx(reported["observed"], rel=1e-3)


def test_a_running_total_can_be_matched_as_one(tmp_path):
    series = {"y": {"data": "cases", "cumulative": True}}
    found = estimates(tmp_path, [20] + [3] * 9, series=series)
    assert found["value"].tolist() == pytest.approx([20, 3], rel=1e-5)


def test_nothing_free_scores_the_span_and_shows_every_day(tmp_path):
    rows = table([13, 11, 16, 99], [1, 2, 4, 5])
    result = study(tmp_path, rows, free={}, until=4, **{"from": 2}).fit()
    curves = result["curves"]
    assert curves["fitted"].tolist() == [10, 11, 12, 13, 14, 15]
    assert curves["observed"].notna().tolist() == [0, 1, 1, 0, 1, 1]
    assert curves["used"].tolist() == [0, 0, 1, 1, 1, 0]
    assert result.metrics["sse.it"] == 1 + 4
    assert result.metrics["mape.y.it"] == pytest.approx(50 * (1 / 11 + 2 / 16))


def test_days_before_the_first_case_can_count_as_zeros(tmp_path):
    series = {"z": {"data": "cases", "zero_before": True}}
    found = study(tmp_path, table([2, 5], [2, 3]), kind="cumulative", series=series, free={})
    assert found.fit()["curves"]["observed"].tolist() == [0, 0, 2, 3]


def test_regions_are_fitted_apart_and_jobs_change_nothing(tmp_path):
    own = study(tmp_path, two_regions(), by_region=True)
    whole = own.fit()
    slopes = [whole.metrics[f"slope.it.{region}"] for region in ("north", "south")]
    assert slopes == pytest.approx([2, 5], rel=1e-5)
    joined = Result.joined(fits.run(own.context, "it", Part(index, 3)) for index in range(3))
    for name, rows in whole.tables.items():
        pd.testing.assert_frame_equal(joined[name], rows)


@pytest.mark.parametrize(
    "rows",
    [two_regions((6, 3), ("south", "north")), table(20 + 6 * DAYS, region="south"), None],
    ids=["each", "one", "total"],
)
def test_a_regional_model_is_matched_by_region_or_in_total(tmp_path, rows):
    (tmp_path / "places.csv").write_text("region,size\nnorth,1\nsouth,2\n")
    more = {
        "data": {"places": {"file": "places.csv", "kind": "regions"}},
        "regions": {"data": "places"},
        "parameters": {"factor": {"data": "places", "column": "size"}},
    }
    result = study(tmp_path, table(40 + 9 * DAYS) if rows is None else rows, more=more).fit()
    assert result["parameters"]["value"].tolist() == pytest.approx([20, 3], rel=1e-5)


def test_runs_that_fail_do_not_end_a_search(tmp_path):
    search = {"method": "least_squares", "starts": 12, "spread": 3}
    result = study(tmp_path, table(20 + 3 * DAYS), parameters={"limit": 3.01}, search=search).fit()
    assert set(result["search"]["status"]) == {"converged", "failed"}
    assert result.metrics["slope.it"] == pytest.approx(3, rel=1e-5)


def test_further_starts_escape_a_local_minimum(tmp_path):
    model = LINE | {"observables": {"y": "5 + sin(slope * day / 5)"}}
    fit = {"model": model, "free": {"slope": {"min": 0, "max": 4, "start": 0.5}}}
    values = 5 + np.sin(3 * DAYS / 5)
    one, many = (
        estimates(tmp_path, values, search={"method": "least_squares", **x}, **fit)["value"].item()
        for x in ({"starts": 1}, {"starts": 12, "spread": 1})
    )
    assert abs(one - 3) > 1
    assert many == pytest.approx(3, rel=1e-5)


@pytest.fixture(scope="module")
def objective(tmp_path_factory):
    return Objective.of(study(tmp_path_factory.mktemp("line"), table(NOISY)).context, "it")


@settings(derandomize=True, max_examples=25, deadline=None)
@given(level=st.floats(-90, 90), slope=st.floats(0.1, 40), last=st.integers(3, 29))
def test_other_observations_and_cut_off_days_can_be_solved(objective, level, slope, last):
    observed = np.where(last >= DAYS, level + slope * DAYS, 1e6)
    reports = objective.comparison.reports.assign(observed=observed)
    other = replace(objective, comparison=replace(objective.comparison, reports=reports))
    found = solve(other.until(last), objective.space.start)
    assert found.values == pytest.approx([level, slope], abs=1e-3)


def test_a_grid_keeps_the_window_before_the_model_breaks_down(tmp_path):
    values = 20 + 3 * DAYS + (-1) ** DAYS + 9 * (DAYS - 11).clip(0) ** 2
    free = {
        "level": {"min": 0, "max": 40, "step": 2},
        "slope": {"min": 0.5, "max": 3, "step": 0.5},
        "unused": {"min": 0, "max": 1, "step": 1},
    }
    result = study(
        tmp_path, table(values), free=free, search={"method": "grid", "shortest": 4}
    ).fit()
    assert result["search"].query("chosen == 1")["last_day"].item() == 11
    found = result["parameters"]
    assert found["value"].tolist() == [20, 3, 0]
    assert found["flag"].tolist() == ["", "at upper bound", "at lower bound; not identified"]
    assert (result["curves"]["used"].sum(), result.metrics["sse.it"]) == (12, 12)


@pytest.mark.parametrize(
    ("losses", "kept"),
    [([1], 0), ([3, 2, 1], 2), ([1, 1.05, 1.1], 2), ([0, 1, 1, 3, 9, 9], 2), ([1, 9, 9, 11], 0)],
)
def test_the_elbow_is_the_foot_of_the_greatest_climb(losses, kept):
    assert elbow(np.array(losses, dtype=float), 0.1) == kept


FINE = {name: bounds | {"step": 1e-3} for name, bounds in BOTH.items()}
COARSE = {name: bounds | {"step": 10} for name, bounds in BOTH.items()}
FEW_STEPS = {"method": "least_squares", "evaluations": 10, "starts": 1}
FAR = {"slope": {"min": 1e-3, "max": 1e40, "start": 1e30}}


@pytest.mark.parametrize(
    ("rows", "fit", "error", "message"),
    [
        (table([1, 2], [-9, -8]), {}, DataError, "clock.start"),
        (table([1, 2], [8, 9]), {"until": 5}, DataError, "2020-01-09 to 2020-01-10"),
        (table([1, 2]), {"until": 0}, DataError, "too few"),
        (table([0, 0, 0]), {"loss": "mspe"}, DataError, "every report is zero"),
        (two_regions(), {}, DataError, "by_region"),
        (table(NOISY), {"from": 9, "until": 3}, ConfigError, "is after"),
        (table(NOISY), {"parameters": {"limit": -1}}, SimulationError, "no start"),
        (table(NOISY), {"parameters": {"slope": "day"}}, ConfigError, "changes over time"),
        (table(NOISY), {"free": FINE, "search": "grid"}, ConfigError, "longer steps"),
        (table(NOISY), {"search": "grid"}, ConfigError, "'step'"),
        (
            table(NOISY),
            {"free": COARSE, "search": "grid", "parameters": {"limit": -1}},
            SimulationError,
            "no point",
        ),
        (
            table(NOISY),
            {"free": FAR, "search": FEW_STEPS, "parameters": {"limit": 1e41}},
            SolverError,
            "no search converged",
        ),
    ],
)
def test_a_fit_that_cannot_be_made_says_why(tmp_path, rows, fit, error, message):
    with pytest.raises(error, match=message):
        study(tmp_path, rows, **fit).fit()
