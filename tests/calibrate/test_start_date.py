"""A fitted start date, against SciPy's integrator and closed forms."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from builders import simulator
from scipy.integrate import odeint

from lockdownlab import load_study
from lockdownlab.errors import ConfigError

BEGAN = {"min": "2020-01-01", "max": "2020-02-10"}


def study_of(folder, began=BEGAN, **fit):
    """Ten people are infectious at day 12.4, and reports begin on day 45."""

    def rates(state, _):
        new = 2.5 / 7 * state[0] * state[1] / 1e5
        return [-new, new - state[1] / 7]

    susceptible = odeint(rates, [1e5 - 10, 10], [12.4, *range(44, 90)], rtol=1e-10)[1:, 0]
    dates = pd.date_range("2020-02-15", periods=45)
    pd.DataFrame({"date": dates, "cases": -np.diff(susceptible)}).to_csv(
        folder / "a.csv", index=False
    )
    parameters = {"population": 1e5, "reporting_share": 1, "infectious_days": 7}
    free = {"began": began, "r0": {"min": 1.1, "max": 5, "start": 2}}
    return load_study(
        "own",
        folder,
        model="sir",
        additions={"starts_on": "began", "parameters": {"began": dt.date(2020, 1, 25)}},
        parameters=parameters | {"initial_infectious": 10},
        data={"cases": {"file": "a.csv", "kind": "daily"}},
        fits={"it": {"series": {"reports": "cases"}, "free": free, **fit}},
    )


@pytest.mark.parametrize("fit", [{}, {"search": "likelihood", "loss": "poisson"}])
def test_the_start_is_found_to_a_fraction_of_a_day(tmp_path, fit):
    study = study_of(tmp_path, **fit)
    assert list(study.fit()["parameters"]["value"]) == pytest.approx([12.4, 2.5], abs=0.02)
    reports = study.simulate(15, runs_on="it")["reports"][0]
    assert list(np.flatnonzero(reports)) == [13, 14]


def test_a_dates_prior_is_in_days(tmp_path):
    series = {"reports": {"data": "cases", "dispersion": 1e9}}
    study = study_of(tmp_path, BEGAN | {"prior_sd": 3}, search="likelihood", series=series)
    found = study.fit()["parameters"].iloc[0]
    assert (found["value"], found["standard_error"]) == pytest.approx((24, 3), rel=0.001)


@pytest.mark.parametrize("time", ["daily", "continuous"])
def test_nothing_happens_before_the_start(time):
    runs = simulator(f"""
        time: {time}
        starts_on: began
        parameters: {{began: 1.75}}
        compartments: {{X: 5}}
        states: {{age: {{change: 1}}}}
        flows: {{arrival: {{to: X, rate: 4}}}}
        observables: {{arrivals: {{sum: arrival}}, fixed: {{sum: 4}}}}
    """).run(5, ["X", "age", "arrivals", "fixed"])
    assert list(runs["X"][0]) == pytest.approx([5, 5, 6, 10, 14])
    assert list(runs["age"][0]) == pytest.approx([0, 0, 0.25, 1.25, 2.25])
    expected = [0, 1, 4, 4, 4] if time == "daily" else [0, 0, 1, 4, 4]
    assert list(runs["arrivals"][0]) == list(runs["fixed"][0]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("began", "message"),
    [
        (BEGAN | {"min": "2019-12-01"}, "cannot start before the study"),
        (BEGAN | {"max": 40}, "as dates, or both as numbers"),
        (BEGAN | {"max": "2020-01-20"}, "start 2020-01-25 is outside the bounds"),
    ],
)
def test_impossible_dates_are_refused(tmp_path, began, message):
    with pytest.raises(ConfigError, match=message):
        study_of(tmp_path, began)
