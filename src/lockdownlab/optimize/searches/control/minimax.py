"""Make the greatest of some smooth values least, within limits, by SciPy's SLSQP.

Kraft (1988), A software package for sequential quadratic programming. Its work grows with the cube
of the decisions, yet most of a plan rests on a bound. So it is handed only those likely to move.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, OptimizeResult, minimize, nnls

from lockdownlab.arrays import Floats, Integers
from lockdownlab.optimize.searches.control import Control
from lockdownlab.optimize.searches.control.derivatives import Differenced

_ACTIVE = 1e-5
_PULLED = 1e-6
"""A coordinate on a bound is released if this share of the steepest slope pulls it inward."""
_SPARE = 12
"""Coordinates on a bound that may move although little or nothing pulls them yet."""


class Optimality(NamedTuple):
    """How nearly a point meets the Karush-Kuhn-Tucker conditions."""

    residual: float
    multipliers: Floats
    inward: Floats
    """How hard each coordinate is pulled off its bound; infinite where it is on none."""


@dataclass(frozen=True, eq=False)
class Minimax:
    """Make the greatest of the values `aims` least, with the values `limits` at most 0."""

    function: Differenced
    aims: Integers
    limits: Integers
    scale: float
    floor: float = -np.inf
    """Low enough for the aims."""

    def run(self, start: Floats, reach: float, settings: Control) -> tuple[Floats, bool, int]:
        """The point found within `reach`, whether SLSQP converged, and its iterations."""
        box = np.maximum(start - reach, 0), np.minimum(start + reach, 1)
        point, iterations, screening = start, 0, True
        moving, may_shrink = _likely_to_move(self.optimality(point).inward), True
        while True:
            limits = self._reachable(point, moving, *box) if screening else self.limits
            round_ = _Round(self, point, moving, limits, may_shrink)
            reached, found = round_.solve(
                *box, settings.iterations - iterations, settings.tolerance
            )
            iterations += max(int(found.nit), 1)
            values = self.function.values(reached)
            if screening and (values[np.setdiff1d(self.limits, limits)] > 0).any():
                screening = False
            else:
                point = reached
                done = values[self.aims].max() / self.scale <= self.floor + settings.tolerance
                if done or (len(moving) == len(point) and not round_.shrank):
                    return point, bool(found.success), iterations
                inward = self.optimality(point).inward
                if round_.shrank:
                    moving = _likely_to_move(inward)
                elif (np.delete(inward, moving) <= _PULLED).all():
                    return point, bool(found.success), iterations
                else:
                    # From here on the set only grows, so it cannot go round in circles.
                    moving, may_shrink = np.union1d(moving, _likely_to_move(inward)), False
            if iterations >= settings.iterations:
                return point, False, iterations

    def optimality(self, point: Floats) -> Optimality:
        """With the multipliers that leave the least residual."""
        values, jacobian, size = (
            self.function.values(point),
            self.function.jacobian(point),
            len(point),
        )
        aims = self.aims[values[self.aims] >= values[self.aims].max() - _ACTIVE * self.scale]
        limits = self.limits[values[self.limits] >= -_ACTIVE]
        scale = max(self.scale, np.abs(jacobian[aims]).max())
        outward = (point >= 1 - _ACTIVE) * 1.0 - (point <= _ACTIVE)
        pulls = np.vstack(
            [jacobian[aims] / scale, jacobian[limits], np.diag(outward)[outward != 0]]
        ).T
        # The last row makes the aims' weights add up to 1.
        system = np.vstack([pulls, np.arange(pulls.shape[1]) < len(aims)])
        weights = nnls(system, np.eye(1, size + 1, size)[0], maxiter=50 * system.shape[1])[0]
        weights /= weights[: len(aims)].sum()
        multipliers, own = np.zeros(len(values)), len(aims) + len(limits)
        multipliers[limits] = scale * weights[len(aims) : own]
        on_bound = (point == 0) | (point == 1)
        inward = np.where(on_bound, outward * (pulls[:, :own] @ weights[:own]), np.inf)
        return Optimality(float(np.abs(pulls @ weights).max()), multipliers, inward)

    def _reachable(self, point: Floats, moving: Integers, lower: Floats, upper: Floats) -> Integers:
        """The limits that the moving coordinates could break, were the values linear."""
        jacobian = self.function.jacobian(point, moving)[self.limits]
        rise = np.maximum(jacobian * (upper - point)[moving], jacobian * (lower - point)[moving])
        highest = self.function.values(point)[self.limits] + rise.sum(axis=1)
        return np.asarray(self.limits[highest > -_ACTIVE])


def _likely_to_move(inward: Floats) -> Integers:
    """Coordinates on no bound, those pulled hardest off theirs, and a few of the next."""
    hardest = inward[np.isfinite(inward)].max(initial=0)
    count = np.count_nonzero(inward > max(hardest / 4, _PULLED)) + _SPARE
    return np.sort(np.argsort(-inward, kind="stable")[:count])


@dataclass(eq=False)
class _Round:
    """One call of SLSQP, on some of the coordinates and limits."""

    search: Minimax
    start: Floats
    moving: Integers
    limits: Integers
    may_shrink: bool
    shrank: bool = False
    """Whether it stopped early, because most of its coordinates had come to rest on a bound."""
    stepping: bool = False
    """Whether the next values asked for are those of a new step."""

    def solve(
        self, lower: Floats, upper: Floats, iterations: int, tolerance: float
    ) -> tuple[Floats, OptimizeResult]:
        search, moving, size = self.search, self.moving, len(self.moving)
        aims, scale = search.aims, search.scale
        # Several aims get a ceiling, which is one more variable.
        ceiling = len(aims) > 1 or search.floor > -np.inf
        rows = np.concatenate([aims, self.limits]) if ceiling else self.limits
        under = np.isin(rows, aims)
        divisor = np.where(under, scale, 1.0)
        first = search.function.values(self.start)[aims].max() / scale
        start, lower, upper = self.start[moving], lower[moving], upper[moving]
        if ceiling:
            start = np.append(start, first)
            lower, upper = np.append(lower, search.floor), np.append(upper, np.inf)

        values, jacobian = self._values, self._jacobian

        def cost(x: Floats) -> float:
            return float((x[-1] if ceiling else values(x)[aims[0]] / scale) - first)

        def gradient(x: Floats) -> Floats:
            own = np.eye(1, size + 1, size)[0] if ceiling else jacobian(x)[aims[0]] / scale
            return np.asarray(own)

        def margins(x: Floats) -> Floats:
            return np.asarray(under * x[-1] - values(x)[rows] / divisor)

        def margin_jacobian(x: Floats) -> Floats:
            own = -jacobian(x)[rows] / divisor[:, None]
            return np.column_stack([own, under]) if ceiling else own

        constraint: Any = {"type": "ineq", "fun": margins, "jac": margin_jacobian}
        found = minimize(
            cost,
            start,
            jac=gradient,
            method="SLSQP",
            bounds=Bounds(lower, upper),
            constraints=[constraint] if len(rows) else [],
            callback=self._stop_to_shrink if self.may_shrink else None,
            options={"maxiter": iterations, "ftol": tolerance},
        )
        point = self._whole(np.clip(found.x, lower, upper))
        return np.where(_at_rest(point), point.round(), point), found

    def _values(self, x: Floats) -> Floats:
        point, function = self._whole(x), self.search.function
        # SLSQP nearly always accepts its first step, and then asks for the Jacobian there.
        if self.stepping:
            function.jacobian(point, self.moving)
            self.stepping = False
        return function.values(point)

    def _jacobian(self, x: Floats) -> Floats:
        self.stepping = True
        return self.search.function.jacobian(self._whole(x), self.moving)

    def _whole(self, x: Floats) -> Floats:
        point = self.start.copy()
        point[self.moving] = np.clip(x[: len(self.moving)], 0, 1)
        return point

    def _stop_to_shrink(self, intermediate_result: OptimizeResult) -> None:
        reached = intermediate_result.x[: len(self.moving)]
        resting = _at_rest(reached) & ~_at_rest(self.start[self.moving])
        if resting.sum() > max(len(self.moving) / 2, 2 * _SPARE):
            self.shrank = True
            raise StopIteration


def _at_rest(point: Floats) -> NDArray[np.bool_]:
    return np.abs(point - point.round()) < 1e-10
