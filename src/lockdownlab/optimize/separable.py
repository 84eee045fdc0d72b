"""Separable programming in PuLP and HiGHS: a curve is a convex combination of its grid points.

Charnes and Lemke (1954), Minimization of non-linear separable convex functionals.
"""

import time
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pulp

from lockdownlab.arrays import Floats
from lockdownlab.errors import SolverError

Ending = Literal["solved", "infeasible", "time limit"]
Expression = Any
"""PuLP's linear expression, which has no type annotations."""

_ENDINGS: dict[str, Ending] = {
    "kOptimal": "solved",
    "kInfeasible": "infeasible",
    "kUnboundedOrInfeasible": "infeasible",
    "kTimeLimit": "time limit",
}
# A weight far below HiGHS's usual tolerances can stand for many people.
_TOLERANCES = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-9}


@dataclass(frozen=True, eq=False)
class Breakpoints:
    """One variable, as weights on its rising grid points."""

    points: Floats
    weights: list[Expression]

    def of(self, heights: Floats) -> Expression:
        """The piecewise linear function with these heights at the points."""
        return pulp.LpAffineExpression(zip(self.weights, heights.tolist(), strict=True))

    def solved(self, heights: Floats) -> float:
        """The value of that function in the solution."""
        return float(heights @ [weight.varValue for weight in self.weights])

    def shortcut(self, heights: Floats) -> float:
        """How far the solution lies off the curve, by mixing points that are not neighbors."""
        on_curve = np.interp(self.solved(self.points), self.points, heights)
        return abs(self.solved(heights) - float(on_curve))


class SeparableProgram:
    """A minimization. All its variables are bounded, so that it cannot be unbounded."""

    def __init__(self) -> None:
        self._program, self._variables = pulp.LpProblem("separable"), 0

    def variable(self, lower: float, upper: float, *, whole: bool = False) -> Expression:
        self._variables += 1
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        return self._program.add_variable(f"v{self._variables}", lower, upper, kind)

    def grid(self, points: Floats) -> Breakpoints:
        grid = Breakpoints(points, [self.variable(0, 1) for _ in points])
        self.require(pulp.lpSum(grid.weights) == 1)
        return grid

    def require(self, constraint: Expression) -> Expression:
        """Add a constraint. Once solved, its `pi` is its dual value."""
        self._program.addConstraint(constraint)
        return constraint

    def require_adjacency(self, grid: Breakpoints) -> None:
        """Only two neighboring points may have weight: one binary variable for each segment."""
        segments = [self.variable(0, 1, whole=True) for _ in grid.points[1:]]
        self.require(pulp.lpSum(segments) == 1)
        for index, weight in enumerate(grid.weights):
            self.require(weight <= pulp.lpSum(segments[max(index - 1, 0) : index + 1]))

    def minimize(self, objective: Expression, deadline: float = np.inf) -> Ending:
        if (seconds := deadline - time.monotonic()) <= 0:
            return "time limit"
        self._program.setObjective(objective)
        self._program.solve(
            pulp.HiGHS(msg=False, threads=1, gapRel=1e-9, timeLimit=seconds, **_TOLERANCES)
        )
        # PuLP's own status calls an interrupted search optimal, so ask HiGHS.
        status = self._program.solverModel.getModelStatus().name
        if status not in _ENDINGS:
            raise SolverError(
                f"HiGHS ended with the status {status.removeprefix('k')}. Look for outcomes of "
                "extreme size, or try 'method: control'."
            )
        return _ENDINGS[status]
