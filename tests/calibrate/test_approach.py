import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from lockdownlab.calibrate.searches.least_squares.approach import approach, least_in_box


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 12))
def test_the_step_equals_bounded_linear_least_squares(seed, size):
    rng = np.random.default_rng(seed)
    matrix, target = 1e3 * rng.normal(size=(30, size)), 1e3 * rng.normal(size=30)
    low, high = -0.2 * rng.random(size), 0.2 * rng.random(size)
    expected = lsq_linear(matrix, target, (low, high), "bvls").x
    found = least_in_box(matrix.T @ matrix, -matrix.T @ target, low, high)
    assert found == pytest.approx(expected, abs=1e-9)


def test_it_lands_on_a_bound_and_never_takes_a_failed_trial():
    def line(x):
        return x - [1.0, 0.1], np.eye(2)

    def fails_beyond(x):
        return (np.full(2, np.nan), np.zeros((2, 2))) if x[0] > 0.1 else line(x)

    box = np.zeros(2), np.full(2, -0.3), np.full(2, 0.3)
    assert approach(line, *box, 1e-12)[0] == pytest.approx([0.3, 0.1])
    assert 0 <= approach(fails_beyond, *box, 1e-12)[0][0] <= 0.1
