"""Optimal control by single shooting: simulate a plan, and follow its derivatives."""

import numpy as np
import pandas as pd
from scipy.ndimage import minimum_filter

from lockdownlab.arrays import Floats
from lockdownlab.errors import ConfigError, SolverError
from lockdownlab.optimize.problem import PolicyProblem, Solution
from lockdownlab.optimize.searches.control import Control
from lockdownlab.optimize.searches.control.descent import LocalOptimum, descend
from lockdownlab.optimize.smooth import FEASIBLE, SmoothProblem
from lockdownlab.progress import progress

_CANDIDATES = 64
_GRID_BLOCK = 256
_MOST_GRID_DECISIONS, _MOST_GRID_POINTS, _MOST_GRID_STARTS = 8, 1_000_000, 16


def solve(problem: PolicyProblem, settings: Control) -> Solution:
    smooth = SmoothProblem(problem)
    count = problem.trial.context.study.samples(settings.starts)
    first, last_resort = _uniform_starts(smooth)
    starts = [first, *(_pulse(smooth, problem.rng("start", number)) for number in range(1, count))]
    if settings.grid and smooth.size:
        starts += _grid_starts(smooth, settings.grid)
    ends = [descend(smooth, start, settings) for start in progress(starts, "starts")]
    if not _best(ends) and not np.array_equal(first, last_resort):
        ends.append(descend(smooth, last_resort, settings))
    if settings.shifts:
        ends += _shifted(smooth, _best(ends), settings)
    search = pd.DataFrame(
        {
            "start": number,
            "status": end.status,
            "objective": problem.settings.sign * end.cost,
            "violation": end.violation,
            "iterations": end.iterations,
            "residual": end.residual,
        }
        for number, end in enumerate(ends, start=1)
    )
    if best := _best(ends):
        numbers = {"optimality_residual": best.residual, **smooth.shadow_prices(best.multipliers)}
        return Solution(smooth.plans(best.point[None])[0], "local", "solved", numbers, search)
    nearest = min(ends, key=lambda end: end.violation)
    if nearest.violation > FEASIBLE and "infeasible" in set(search["status"]):
        plan = smooth.plans(nearest.point[None])[0]
        # The numbers keep their names, so that variants have the same metrics.
        numbers = {"optimality_residual": np.nan, **smooth.no_prices()}
        note = "No plan was found within the limits: the limited outcomes are those of the nearest."
        return Solution(plan, "local", "infeasible", numbers, search, note)
    raise SolverError(
        f"none of {len(ends)} starts converged. Raise the search's 'iterations' or 'starts', or "
        "set a 'move_limit' such as 0.05. Outcomes must change smoothly with the decisions."
    )


def _best(ends: list[LocalOptimum]) -> LocalOptimum | None:
    converged = (end for end in ends if end.status == "converged")
    return min(converged, key=lambda end: end.cost, default=None)


def _shifted(
    smooth: SmoothProblem, best: LocalOptimum | None, settings: Control
) -> list[LocalOptimum]:
    """Descents from the best plan so far, moved in time."""
    ends = []
    for step in (1, -1):
        while best:
            plan, moved = smooth.plans(best.point[None]), []
            for block in smooth.problem.blocks.values():
                periods = np.arange(block.settings.periods) - step
                moved.append(block.of(plan).take(periods, axis=2, mode="clip").ravel())
            ends.append(end := descend(smooth, smooth.point(np.concatenate(moved)), settings))
            if end.status != "converged" or end.cost >= best.cost - 1e-7 * abs(best.cost):
                break
            best = end
    return ends


def _uniform_starts(smooth: SmoothProblem) -> tuple[Floats, Floats]:
    """The best uniform plan twice or, if none is feasible, the cheapest and the nearest.

    From the cheapest, only the few decisions that the limits need leave their bounds.
    """
    points = np.linspace(0, 1, _CANDIDATES + 1)[:, None] * np.ones(smooth.size)
    cost, violation = smooth.cost_and_violation(points)
    best = np.lexsort((cost, violation))[0]
    return points[cost.argmin() if violation[best] else best], points[best]


def _grid_starts(smooth: SmoothProblem, values: int) -> list[Floats]:
    """The feasible points of a grid that no feasible neighbor beats, best first."""
    if smooth.size > _MOST_GRID_DECISIONS or values**smooth.size > _MOST_GRID_POINTS:
        raise ConfigError(
            f"search.grid: it is for up to {_MOST_GRID_DECISIONS} decisions and "
            f"{_MOST_GRID_POINTS:,} plans, but {smooth.size:,} decisions have {values} values "
            "each. Lower it, or use more 'starts' in its place."
        )
    shape = (values,) * smooth.size
    points = np.indices(shape).reshape(smooth.size, -1).T / (values - 1)
    blocks = np.array_split(points, len(points) // _GRID_BLOCK + 1)
    cost, violation = np.hstack([smooth.cost_and_violation(block) for block in blocks])
    cost = np.where(violation > FEASIBLE, np.inf, cost)
    around = minimum_filter(cost.reshape(shape), size=3, mode="nearest").ravel()
    lowest = np.flatnonzero(np.isfinite(cost) & (cost == around))
    return list(points[lowest[np.argsort(cost[lowest], kind="stable")[:_MOST_GRID_STARTS]]])


def _pulse(smooth: SmoothProblem, rng: np.random.Generator) -> Floats:
    """The best of some random plans, each a level with one bell-shaped departure from it."""
    shapes = []
    for block in smooth.problem.blocks.values():
        periods = block.settings.periods
        height, middle, width = rng.random((3, _CANDIDATES, block.regions, 1))
        level = np.clip(rng.uniform(-0.5, 1.5, (_CANDIDATES, 1, 1)), 0, 1)
        distance = (np.arange(periods) - np.floor(middle * periods)) / periods**width
        pulse = level + (height - level) * np.exp(-(distance**2))
        shapes.append(pulse.reshape(_CANDIDATES, -1))
    return smooth.best_of(np.hstack(shapes)[:, smooth.free])
