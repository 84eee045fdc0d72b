"""Every point of a grid, scored on windows of growing length, of which the elbow is kept."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.objective import Estimate, Objective, with_values
from lockdownlab.calibrate.searches.grid import GridSearch
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit, Free
from lockdownlab.errors import DataError, SolverError, located

_NUMBERS_PER_BATCH = 2_000_000


def estimate(
    objective: Objective, fit: Fit, study: StudyBasis, rng: np.random.Generator
) -> Estimate:
    assert isinstance(fit.search, GridSearch)
    return search_grid(objective, fit.search, fit.free)


def search_grid(objective: Objective, settings: GridSearch, free: Mapping[str, Free]) -> Estimate:
    """The best point on the elbow's window. A grid gives no standard errors."""
    space, days = objective.space, objective.comparison.days
    ends = np.unique(days)
    if (shortest := settings.shortest or len(ends)) > len(ends):
        raise DataError(
            f"'shortest' is {shortest}, but only {len(ends)} days have reports. Lower it."
        )
    inside = (days[:, None] <= ends) & (objective.weights != 0)[:, None]
    windows = np.flatnonzero(inside.any(axis=0) & (np.arange(len(ends)) + 1 >= shortest))
    counts = inside[:, windows].sum(axis=0)
    axes = [
        np.minimum(low + (x.step or 0) * np.arange(x.points), high)
        for x, low, high in zip(free.values(), space.low, space.high, strict=True)
    ]
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
    positions, sums = _window_sums(objective, grid, inside[:, windows].astype(float))
    best, least = grid[positions], sums / counts
    if not np.isfinite(least).all():
        with located("no point of the grid can be simulated"):
            objective.comparison.predict(space.named(grid[0]))
        raise SolverError("no point of the grid has a finite loss. Narrow the bounds.")

    kept = elbow(least, settings.rise)
    chosen = objective.until(int(ends[windows[kept]]))
    rows = {
        "reports": windows + 1,
        "last_day": ends[windows],
        "loss": least if objective.loss == "mspe" else least * counts,
        "mean_loss": least,
        "chosen": (np.arange(len(windows)) == kept).astype(int),
    }
    search = with_values(pd.DataFrame(rows), space, best)
    flags = _flags(chosen, best[kept], axes)
    numbers = {"last_day": float(ends[windows[kept]])}
    return Estimate(chosen, best[kept], np.full(len(axes), np.nan), flags, search, numbers=numbers)


def elbow(losses: Floats, rise: float) -> int:
    """Where the greatest climb begins: the index before it, or the last if nothing climbs.

    A climb is an unbroken run of windows, each with a loss over (1 + rise) times the one before.
    """
    kept, greatest, foot = len(losses) - 1, 0.0, 0
    for index in range(1, len(losses)):
        if losses[index] <= (1 + rise) * losses[index - 1]:
            foot = index
        elif losses[index] - losses[foot] > greatest:
            kept, greatest = foot, losses[index] - losses[foot]
    return kept


def _window_sums(objective: Objective, grid: Floats, inside: Floats) -> tuple[np.ndarray, Floats]:
    """For each window, the first of the best points and its sum of squares."""
    simulator = objective.comparison.simulator
    days = objective.comparison.days.max() - simulator.first_day + 1
    size = max(1, _NUMBERS_PER_BATCH // int(days * len(simulator.regions or [""])))
    best, least = np.zeros(inside.shape[1], dtype=int), np.full(inside.shape[1], np.inf)
    for first in range(0, len(grid), size):
        sums = objective.residuals(grid[first : first + size]) ** 2 @ inside
        sums[np.isnan(sums)] = np.inf
        best = np.where(sums.min(axis=0) < least, first + sums.argmin(axis=0), best)
        least = np.minimum(least, sums.min(axis=0))
    return best, least


def _flags(objective: Objective, values: Floats, axes: list[Floats]) -> list[str]:
    """A parameter is not identified if the next point of its axis fits exactly as well."""
    flags = []
    for index, axis in enumerate(axes):
        position = int(np.searchsorted(axis, values[index]))
        edge = {0: "at lower bound", len(axis) - 1: "at upper bound"}.get(position, "")
        pair = np.array([values, values])
        pair[1, index] = axis[position + 1 if position + 1 < len(axis) else position - 1]
        here, there = (objective.residuals(pair) ** 2).sum(axis=1)
        flat = "not identified" if abs(there - here) <= 1e-12 * here else ""
        flags.append("; ".join(filter(None, (edge, flat))))
    return flags
