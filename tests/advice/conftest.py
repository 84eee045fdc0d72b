import numpy as np
import pandas as pd
import pytest

from benchmarks.following.adviser import Analyst

PEOPLE, BEDS = 2_000_000, 1500


def _reports(last, growth, days=49):
    expected = last * np.exp(growth * np.arange(1 - days, 1))
    dates = pd.date_range(end="2030-03-31", periods=days)
    return pd.DataFrame({"date": dates, "cases": np.random.default_rng(1).poisson(expected)})


@pytest.fixture(scope="session")
def analyst(tmp_path_factory):
    return Analyst(tmp_path_factory.mktemp("analyst"), _reports(500, 0), PEOPLE, BEDS, "covid-19")


@pytest.fixture(scope="session")
def advise(analyst):
    """The advice on daily cases that change at a steady rate, and end at `last` on 31 March."""
    return lambda last, growth, days=49, **changes: analyst.advice(
        _reports(last, growth, days), **{"effort": 0.3, **changes}
    )
