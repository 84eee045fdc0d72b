"""A few damped Gauss-Newton steps that may land on bounds, to start a search near its end.

The trust-region reflective method stays strictly inside the bounds, and so takes many steps to
reach an optimum that lies on several of them.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import nnls

from lockdownlab.arrays import Floats

_MOST_STEPS = 8
_LONGEST_STEP = 0.25


def approach(
    linearized: Callable[[Floats], tuple[Floats, Floats]],
    point: Floats,
    low: Floats,
    high: Floats,
    tolerance: float,
) -> tuple[Floats, int]:
    """A point at least as good, and the evaluations used. Damping follows Nielsen (1999)."""
    residuals, jacobian = linearized(point)
    damping = 1e-3 * (jacobian**2).sum(axis=0).max()
    for used in range(1, _MOST_STEPS + 1):
        curvature, slope, loss = (
            jacobian.T @ jacobian,
            jacobian.T @ residuals,
            residuals @ residuals,
        )
        room = np.maximum(low - point, -_LONGEST_STEP), np.minimum(high - point, _LONGEST_STEP)
        try:
            step = least_in_box(curvature + damping * np.eye(len(point)), slope, *room)
        except (np.linalg.LinAlgError, RuntimeError, ValueError):
            return point, used  # too flat or too steep; the search proper says what is wrong
        expected = -(2 * slope + curvature @ step) @ step
        if not expected > tolerance * loss:
            return point, used
        trial = np.clip(point + step, low, high)
        tried = linearized(trial)
        gain = float((loss - tried[0] @ tried[0]) / expected)
        if gain > 0:
            point, (residuals, jacobian) = trial, tried
        damping *= max(0.1, 1 - (2 * min(gain, 1) - 1) ** 3) if gain > 0 else 4
    return point, _MOST_STEPS + 1


def least_in_box(curvature: Floats, slope: Floats, low: Floats, high: Floats) -> Floats:
    """Minimizes x·curvature·x / 2 + slope·x within finite bounds.

    Lawson and Hanson (1974, chapter 23) reduce this to non-negative least squares, which SciPy
    solves in compiled code. Its `lsq_linear` gives the same step, but loops in Python.
    """
    scale = curvature.diagonal().max()
    root = np.linalg.inv(np.linalg.cholesky(curvature / scale))
    free = -root.T @ (root @ slope) / scale
    system = np.vstack([np.hstack([root, -root]), np.concatenate([low - free, free - high])])
    last = np.eye(len(system))[-1]
    left_over = system @ nnls(system, last)[0] - last
    return np.asarray(free - root.T @ left_over[:-1] / left_over[-1])
