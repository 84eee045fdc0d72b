"""Linear programs on simulated response curves, in a region that shrinks around the plan.

Each round varies one decision at a time. The sum of those responses is a separable model of
the problem, whose error is only the interaction between decisions and vanishes with the region.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pulp

from lockdownlab.arrays import Floats
from lockdownlab.errors import SolverError
from lockdownlab.optimize.deadline import deadline_after
from lockdownlab.optimize.problem import LIMIT_TOLERANCE, PolicyProblem, Solution
from lockdownlab.optimize.searches.response_curves import ResponseCurves
from lockdownlab.optimize.separable import Ending, SeparableProgram
from lockdownlab.optimize.smooth import COST, SmoothProblem

_FASTEST_SHRINKING = 0.2
_STATIONARY = 1e-2
_MAX_ROUNDS = 200
_BLOCK = 2048


@dataclass(frozen=True, eq=False)
class _Step:
    """The answer to one round's program."""

    ending: Ending
    point: Floats
    slope: float = np.nan
    """The gain that was within reach, as a share of all that the decisions can change there."""
    multipliers: Floats | None = None


def solve(problem: PolicyProblem, settings: ResponseCurves) -> Solution:
    smooth, deadline = SmoothProblem(problem, logarithms=False), deadline_after(settings.time_limit)
    point = smooth.best_of(np.linspace(0, 1, settings.points)[:, None] * np.ones(smooth.size))
    visited, radii, radius = [point], [np.nan], 1.0
    step = _Step("solved", point, 0.0, np.zeros(len(smooth.owners)))
    while smooth.size and radius >= settings.tolerance and len(visited) <= _MAX_ROUNDS:
        step = _step(smooth, point, radius, settings.points, deadline)
        if step.ending == "time limit":
            break
        moved, point = np.abs(step.point - point).max(), step.point
        visited.append(point)
        radii.append(radius)
        radius = max(min(2 * moved, settings.shrink * radius), _FASTEST_SHRINKING * radius)

    plans = smooth.plans(np.array(visited))
    score = problem.score(plans)
    best = int(score.ranking()[0])
    search = pd.DataFrame(
        {
            "round": range(len(plans)),
            "radius": radii,
            "objective": score.cost * problem.settings.sign,
            "violation": score.violation,
        }
    )
    if step.ending == "time limit":
        return Solution(plans[best], "heuristic", "time limit", smooth.no_prices(), search)
    if score.violation[best]:
        if step.ending == "solved" and smooth.size:
            raise SolverError(
                "no round's plan keeps the limits when simulated. Lower the search's "
                "'tolerance', raise its 'shrink', or try 'method: control'."
            )
        return Solution(plans[best], "local", "infeasible", smooth.no_prices(), search)
    lost = score.cost[-1] - score.cost[best] > LIMIT_TOLERANCE * np.abs(score.cost).max()
    if lost or score.violation[-1] or step.multipliers is None or step.slope > _STATIONARY:
        return Solution(plans[best], "heuristic", "solved", smooth.no_prices(), search)
    return Solution(plans[-1], "local", "solved", smooth.shadow_prices(step.multipliers), search)


def _step(
    smooth: SmoothProblem, point: Floats, radius: float, points: int, deadline: float
) -> _Step:
    """The best point of the separable model or, if it has none, the nearest to feasible."""
    here, is_cost = smooth.values(point[None])[0], smooth.owners == COST
    offsets = np.linspace(-radius, radius, points // 2 * 2 + 1)
    places = [np.unique(np.clip(x + offsets, 0, 1)) for x in point]
    responses = [values - here for values in _curves(smooth, point, places)]
    cost = here[is_cost].max()
    here = here - cost * is_cost
    highest = here + sum(response.max(axis=0) for response in responses)
    lowest = here + sum(response.min(axis=0) for response in responses)
    # In these units HiGHS's tolerances stay fine enough, however small the region.
    spans = np.minimum(highest - lowest, 1.0)
    cost_unit = float((highest - lowest)[is_cost].max()) or 1.0
    units = np.where(is_cost, cost_unit, np.where(spans > 0, spans, 1.0))
    rows = np.flatnonzero(highest >= np.where(is_cost, lowest[is_cost].max(), 0))

    program = SeparableProgram()
    grids = [program.grid(own) for own in places]
    ceiling, excess = program.variable(-2, 2), program.variable(0, 0)
    constraints = [
        program.require(
            pulp.lpSum(g.of(x[:, row] / units[row]) for g, x in zip(grids, responses, strict=True))
            + here[row] / units[row]
            <= (ceiling if is_cost[row] else excess / units[row])
        )
        for row in rows
    ]
    ending = program.minimize(ceiling, deadline)
    if ending == "infeasible":
        excess.upBound = float(highest[~is_cost].max()) + 1
        if program.minimize(excess / units[~is_cost].min(), deadline) != "solved":
            ending = "time limit"
    if ending == "time limit":
        return _Step(ending, point)
    reached = np.clip([grid.solved(grid.points) for grid in grids], 0, 1)
    if ending == "infeasible":
        return _Step(ending, reached)
    multipliers = np.zeros(len(here))
    multipliers[rows] = [-constraint.pi * cost_unit for constraint in constraints] / units[rows]
    return _Step(ending, reached, -ceiling.varValue, multipliers)


def _curves(smooth: SmoothProblem, point: Floats, places: list[Floats]) -> list[Floats]:
    """For each decision, its places × the values there, with the other decisions held."""
    sizes = [len(own) for own in places]
    moved, targets = np.repeat(np.arange(len(point)), sizes), np.concatenate(places)
    blocks = []
    for first in range(0, len(moved), _BLOCK):
        rows = slice(first, first + _BLOCK)
        batch = np.tile(point, (len(moved[rows]), 1))
        batch[np.arange(len(batch)), moved[rows]] = targets[rows]
        blocks.append(smooth.values(batch))
    return np.split(np.concatenate(blocks), np.cumsum(sizes)[:-1])
