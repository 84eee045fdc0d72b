"""A fit's likelihood and priors, evaluated on batches of points in the search's coordinates."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.calibrate.noise import Noise, noise_for
from lockdownlab.calibrate.prior import Prior, with_knots
from lockdownlab.calibrate.searches.likelihood import Likelihood
from lockdownlab.calibrate.space import Space
from lockdownlab.config.fits import Fit
from lockdownlab.simulate.draws import blocks

_STEP = 1e-6
_RUN_DAYS_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class Posterior:
    """`points` is always an array of runs × coordinates."""

    comparison: Comparison
    prior: Prior
    noise: Noise
    local_days: float = np.inf

    @classmethod
    def of(cls, comparison: Comparison, fit: Fit, ahead: int = 0) -> Self:
        """With `ahead`, knots go on for that many days after the last report."""
        simulator = comparison.simulator
        free = with_knots(fit.free, simulator.first_day, int(comparison.days.max()), ahead)
        knots = {name: x.knots for name, x in fit.free.items() if x.knots}
        noise = noise_for(fit.loss, comparison.reports["scale"].to_numpy(float))
        local_days = fit.search.local_days if isinstance(fit.search, Likelihood) else None
        return cls(comparison, Prior(Space.of(free, simulator), knots), noise, local_days or np.inf)

    def on(self, comparison: Comparison) -> Self:
        """The same parameters and noise, for other reports. Later ones have the last spread."""
        days, rows = np.unique(self.comparison.days, return_index=True)
        spread = np.interp(comparison.days, days, self.noise.spread[rows])
        noise = type(self.noise)(spread, comparison.reports["scale"].to_numpy(float))
        return replace(self, comparison=comparison, noise=noise)

    @property
    def space(self) -> Space:
        return self.prior.space

    @cached_property
    def box(self) -> tuple[Floats, Floats]:
        return self.space.coordinates(self.space.low), self.space.coordinates(self.space.high)

    @cached_property
    def precision(self) -> Floats:
        """The priors', where a uniform prior counts as a normal one of the same variance."""
        uniform = np.diagonal(self.prior.rows) == 0
        widths = self.box[1] - self.box[0]
        return np.asarray(self.prior.precision + np.diag(uniform * 12 / widths**2))

    def expected(self, points: Floats) -> Floats:
        """Runs × reports. A run that fails gives NaN."""
        space, comparison = self.space, self.comparison
        size = int(comparison.days.max()) - comparison.simulator.first_day + 1
        size *= len(comparison.simulator.regions or [""])
        return np.vstack(
            [
                comparison.predict(space.named(space.values(points[rows])), "nan")
                for rows in blocks(len(points), max(1, _RUN_DAYS_AT_ONCE // size))
            ]
        )

    def cost(self, points: Floats, observed: Floats, shifts: Floats | float = 0.0) -> Floats:
        """The negative log posterior; infinite where a run fails. `shifts` move the priors."""
        prior = ((self.prior.residuals(points) - shifts) ** 2).sum(axis=1) / 2
        cost = self.noise.cost(self.expected(points), observed) + prior
        return np.where(np.isnan(cost), np.inf, cost)

    def linearized(self, points: Floats) -> tuple[Floats, Floats]:
        """The expected reports, and their derivatives as runs × coordinates × reports."""
        count, size = points.shape
        steps = np.where(points + _STEP > self.box[1], -_STEP, _STEP)
        moved = points[:, None] + np.eye(size + 1, size, -1) * steps[:, None]
        expected = self.expected(moved.reshape(-1, size)).reshape(count, size + 1, -1)
        slopes = (expected[:, 1:] - expected[:, :1]) / steps[:, :, None]
        return expected[:, 0], np.nan_to_num(slopes)
