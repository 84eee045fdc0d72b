import io
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockdownlab.analyses.advice import FutureDrift
from lockdownlab.analyses.advice.futures import drifts
from lockdownlab.analyses.advice.information import values_of_knowing
from lockdownlab.analyses.advice.record import advice_record, as_table
from lockdownlab.analyses.advice.wording import amount, chance
from lockdownlab.csv_file import csv_text, read_csv
from lockdownlab.simulate.result import Result


def test_the_value_of_knowing_is_the_normal_loss_integral():
    """Choosing between 0 and a loss of 2x + y, one who knows x gains E[max(2x, 0)]."""
    x, y, other = np.random.default_rng(0).standard_normal((3, 20_000))
    losses = np.array([0 * x, 2 * x + y])
    values = values_of_knowing({"x": x, "y": y, "other": other}, losses, 0 * losses, 0)
    density = (2 * np.pi) ** -0.5
    assert values == pytest.approx({"x": 2 * density, "y": density, "other": 0}, abs=0.03)


def test_an_unknown_that_decides_only_the_beds_is_worth_knowing():
    """The cheap policy saves 1, and overflows in the upper half of x."""
    x = np.random.default_rng(0).standard_normal(5000)
    values = values_of_knowing({"x": x}, np.array([0 * x + 1, 0 * x]), np.array([0 * x, x > 0]), 0)
    assert 0.25 < values["x"] <= 0.5


def test_drift_starts_today_and_has_its_stated_size():
    logs = np.log(drifts(FutureDrift(change=0.1), (20_000, 2, 1), np.random.default_rng(0)))
    assert not logs[..., 0].any()
    assert logs[..., 1].std() == pytest.approx(0.1, rel=0.1)
    assert np.corrcoef(logs[:, 0, 1], logs[:, 1, 1])[0, 1] == pytest.approx(0.5, abs=0.03)


@given(st.floats(0.01, 1e14))
def test_amounts_have_two_significant_digits(number):
    digits, _, word = amount(number).partition(" ")
    scale = {"": 1, "million": 1e6, "billion": 1e9, "trillion": 1e12}[word]
    assert float(digits.replace(",", "")) * scale == pytest.approx(number, rel=0.05)
    assert len(re.sub(r"\D", "", digits).strip("0")) <= 2


@given(st.floats(0, 1))
def test_no_chance_is_certain(probability):
    assert chance(probability) not in ("100%", "0%")


@pytest.mark.parametrize("region", ["01", "=1+1", "a.b", "NA", "上海"])
def test_the_record_survives_its_file(region):
    part = {"status": "unreliable", "reasons": ["=Too few.", "So."], "now": None, "options": {}}
    part |= {"price": {"others": [{"transmission": 0.62}]}, "keeps_beds": False, "placeholders": []}
    table = read_csv(io.StringIO(csv_text(as_table(part | {"regions": {region: part}}))))
    record = advice_record(Result({"summary": table}))
    assert part.items() <= record.items()
    assert part.items() <= record["regions"][region].items()
