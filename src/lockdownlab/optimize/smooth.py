"""A policy problem as smooth functions on the unit cube, for methods that follow derivatives."""

from collections import Counter
from functools import cached_property

import numpy as np

from lockdownlab.arrays import Floats, Integers
from lockdownlab.errors import SolverError
from lockdownlab.optimize.problem import LIMIT_TOLERANCE, Bound, PolicyProblem

_LINEAR_BELOW = 1e-3
COST, CHANGE = -1, -2
FEASIBLE = LIMIT_TOLERANCE / 2
"""The excess that a search accepts, which leaves room for the check by simulation."""


class SmoothProblem:
    """A point has a coordinate from 0 to 1 for each decision that is free to move.

    Its values are a row: terms of the cost, whose greatest is the cost, then excesses over the
    limits, which are at most 0 where they hold.
    """

    def __init__(self, problem: PolicyProblem, *, logarithms: bool = True) -> None:
        self.problem, self._excess = problem, _excess if logarithms else Bound.excess
        self.lower, upper = problem.box
        self.free = np.flatnonzero(upper > self.lower)
        self.width, self.size = (upper - self.lower)[self.free], len(self.free)

    def plans(self, points: Floats) -> Floats:
        plans = np.tile(self.lower, (len(points), 1))
        plans[:, self.free] += np.clip(points, 0, 1) * self.width
        return plans

    def point(self, plan: Floats) -> Floats:
        return np.asarray((plan - self.lower)[self.free] / self.width)

    def values(self, points: Floats) -> Floats:
        plans = self.plans(points)
        return self.values_of(self.problem.terms(plans), plans)

    def values_of(self, terms: list[Floats], plans: Floats) -> Floats:
        """The values, where the problem's terms are already known."""
        values = np.hstack(self._parts(terms, plans))
        if not np.isfinite(values).all():
            owner = self.owners[np.flatnonzero(~np.isfinite(values).all(axis=0))[0]]
            problem = self.problem
            name = problem.settings.objective if owner == COST else problem.bounds[owner].outcome
            raise SolverError(
                f"'{name}' is not a number for some plans. Check its formula, or narrow the "
                "decisions' 'min' and 'max'."
            )
        return values

    def derivatives_by_terms(self, owner: int, terms: Floats) -> Floats:
        """How the values of the cost, or of one limit, change with their own terms."""
        if owner == COST:
            return np.full(terms.shape, float(self.problem.settings.sign))
        bound = self.problem.bounds[owner]
        if self._excess is _excess and bound.sign > 0 and bound.value > 0:
            return 1 / np.hypot(terms, bound.value * _LINEAR_BELOW)
        return np.full(terms.shape, bound.sign / (abs(bound.value) or 1.0))

    def best_of(self, points: Floats) -> Floats:
        """The cheapest feasible point, or else the nearest to feasible."""
        return np.asarray(points[np.lexsort(self.cost_and_violation(points))[0]])

    def cost_and_violation(self, points: Floats) -> tuple[Floats, Floats]:
        values, is_cost = self.values(points), self.owners == COST
        return values[:, is_cost].max(axis=1), values[:, ~is_cost].max(axis=1, initial=0)

    def shadow_prices(self, multipliers: Floats) -> dict[str, float]:
        """For each limit, the change in the best objective per unit by which the limit rises."""
        problem, prices = self.problem, {}
        sides = Counter(bound.outcome for bound in problem.bounds)
        for index, bound in enumerate(problem.bounds):
            gain = multipliers[self.owners == index].sum() / (abs(bound.value) or 1.0)
            side = ("_max" if bound.sign > 0 else "_min") * (sides[bound.outcome] > 1)
            direction = -bound.sign * problem.settings.sign
            prices[f"shadow_price_{bound.outcome}{side}"] = float(direction * gain) + 0.0
        return prices

    def no_prices(self) -> dict[str, float]:
        """Without an optimum the prices are unavailable, but keep their names among the metrics."""
        return self.shadow_prices(np.full(len(self.owners), np.nan))

    @cached_property
    def owners(self) -> Integers:
        """For each value: COST, CHANGE, or the position of its limit in `problem.bounds`."""
        plans = self.lower[None]
        widths = [part.shape[1] for part in self._parts(self.problem.terms(plans), plans)]
        return np.repeat([COST, *range(len(self.problem.bounds)), CHANGE], widths)

    def _parts(self, terms: list[Floats], plans: Floats) -> list[Floats]:
        problem, (cost, *limited) = self.problem, terms
        excess = map(self._excess, problem.bounds, limited)
        return [problem.settings.sign * cost, *excess, self._changes(plans)]

    def _changes(self, plans: Floats) -> Floats:
        excess = [np.empty((len(plans), 0))]
        for name, most in self.problem.max_changes.items():
            block = self.problem.blocks[name]
            given = {"prepend": block.settings.before, "append": block.settings.after}
            ends = {end: value for end, value in given.items() if value is not None}
            steps = np.diff(block.of(plans), 1, 2, **ends).reshape(len(plans), -1)
            excess += [sign * steps / most - 1 for sign in (1, -1)]
        return np.hstack(excess)


def _excess(bound: Bound, values: Floats) -> Floats:
    """Under a positive maximum, nearly the logarithm, which makes exponential growth linear."""
    if bound.sign < 0 or bound.value <= 0:
        return bound.excess(values)
    scaled = values / (bound.value * _LINEAR_BELOW)
    return np.asarray(np.arcsinh(scaled) - np.arcsinh(1 / _LINEAR_BELOW))
