"""The posterior mode, with the size of the noise and of the knots' changes estimated too.

Those sizes maximize the Laplace approximation of the marginal likelihood, the knots' by the
generalized Fellner-Schall update of Wood and Fasiolo (2017).
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats, Integers
from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.calibrate.noise import NegativeBinomial, NormalLogs
from lockdownlab.calibrate.objective import Estimate, Objective
from lockdownlab.calibrate.posterior import Posterior
from lockdownlab.calibrate.scoring import descend
from lockdownlab.config.fits import Fit
from lockdownlab.config.values import split_knot
from lockdownlab.errors import SolverError, located
from lockdownlab.simulate.context import Context

_ROUNDS = 30
_SETTLED = 0.02
_CONFIGURED_CHANGES = 4.0
"""The configured `change` weighs as much as this many changes seen in the data."""


@dataclass(frozen=True, eq=False)
class Mode:
    """The most probable point, and the normal approximation around it."""

    posterior: Posterior
    point: Floats

    @cached_property
    def _linearized(self) -> tuple[Floats, Floats]:
        expected, slopes = self.posterior.linearized(self.point[None])
        return expected[0], slopes[0] * self.posterior.noise.slope(expected)

    @property
    def expected(self) -> Floats:
        return self._linearized[0]

    @cached_property
    def root(self) -> Floats:
        """Standard normals times this matrix have the posterior's covariance."""
        prior = np.linalg.cholesky(self.posterior.precision).T
        return np.linalg.inv(np.linalg.qr(np.vstack([self._linearized[1].T, prior]), mode="r")).T

    @property
    def deviations(self) -> Floats:
        """The standard deviation of each coordinate."""
        return np.asarray(np.linalg.norm(self.root, axis=0))

    @cached_property
    def leverage(self) -> Floats:
        """How much of each report's noise the fit absorbs; the sum counts its parameters."""
        return np.asarray(((self.root @ self._linearized[1]) ** 2).sum(axis=0))


def find_mode(posterior: Posterior, starts: Floats) -> Mode:
    """The best mode that is reached from these points."""
    if isinstance(posterior.noise, NegativeBinomial):
        ones = np.ones(len(posterior.comparison))
        rough = replace(posterior, noise=NormalLogs(ones / 2, ones))
        starts = descend(rough, starts, tolerance=0.5).points
    found = descend(posterior, starts, tolerance=0.1)
    if not np.isfinite(found.cost).any():
        with located("no start can be simulated"):
            posterior.comparison.predict(posterior.space.named(posterior.space.values(starts)))
    return settle(posterior, found.points[found.cost.argmin()])


def settle(posterior: Posterior, point: Floats) -> Mode:
    """From a point near the mode, revise the sizes and the point in turn until neither moves."""
    mode = Mode(posterior, point)
    for _ in range(_ROUNDS):
        prior, noise, spreads = posterior.prior, posterior.noise, _spreads(mode)
        changes = {x: _changes(mode, x) for x, y in prior.knots.items() if y.adapt}
        ratios = [spreads / noise.spread, *(y / prior.changes(x) for x, y in changes.items())]
        prior, noise = replace(prior, revised=changes), replace(noise, spread=spreads)
        posterior = replace(posterior, prior=prior, noise=noise)
        found = descend(posterior, mode.point[None])
        mode = Mode(posterior, found.points[0])
        if found.converged[0] and abs(np.log(np.hstack(ratios))).max() < _SETTLED:
            break
    if not found.converged[0]:
        raise SolverError(
            "the search for the likelihood's maximum did not converge. Give better starts or "
            "priors, or free fewer parameters."
        )
    return mode


def fitted_mode(context: Context, fit: str, region: str | None) -> Mode:
    """The mode that belongs to a finished fit."""
    posterior = Posterior.of(Comparison.of(context, fit, region), context.study.fits[fit])
    fitted, space = context.fitted(fit, region), posterior.space
    return settle(posterior, space.coordinates(np.array([fitted[x] for x in space.names])))


def search_mode(posterior: Posterior, starts: int, rng: np.random.Generator) -> Mode:
    """From the configured start, and from random ones near it in which knots stay."""
    points = posterior.space.coordinates(posterior.space.starts(starts, 0.3, rng))
    for places in posterior.prior.places.values():
        points[:, places] = points[0, places]
    return find_mode(posterior, points)


def resumed(posterior: Posterior, earlier: Mode) -> Mode | None:
    """Quickly, from the mode for fewer reports; None if its knots differ or it leads nowhere."""
    old, space = earlier.posterior, posterior.space
    places = dict(zip(old.space.names, earlier.point, strict=True))
    if not places.keys() <= set(space.names):
        return None
    start = [places.get(x, y) for x, y in zip(space.names, posterior.prior.center, strict=True)]
    prior = replace(posterior.prior, revised=old.prior.revised)
    posterior = replace(posterior, prior=prior, noise=old.on(posterior.comparison).noise)
    found = descend(posterior, np.array([start]), tolerance=0.1)
    return settle(posterior, found.points[0]) if found.converged[0] else None


def estimate_by_likelihood(
    comparison: Comparison, fit: Fit, starts: int, rng: np.random.Generator
) -> Estimate:
    mode = search_mode(Posterior.of(comparison, fit), starts, rng)
    posterior, space = mode.posterior, mode.posterior.space
    values = space.values(mode.point)
    vague = mode.deviations**2 * np.diagonal(posterior.precision) > 0.8
    vague[[place for places in posterior.prior.places.values() for place in places]] = False
    doubts = np.where(vague, np.where(space.has_prior, "set by its prior", "not identified"), "")
    pairs = zip(space.bounds_reached(values), doubts.tolist(), strict=True)
    numbers = {
        "loss": float(posterior.noise.cost(mode.expected, comparison.observed)),
        "noise": float(posterior.noise.spread[comparison.days.argmax()]),
        "effective_parameters": float(mode.leverage.sum()),
    } | {f"{x}_change": float(posterior.prior.changes(x)[-1]) for x in posterior.prior.knots}
    return Estimate(
        Objective(comparison, space, fit.loss),
        values,
        mode.deviations * space.stretch(values),
        ["; ".join(filter(None, pair)) for pair in pairs],
        pd.DataFrame([{"starts": starts, "status": "converged", **numbers}]),
        numbers,
    )


def _weights(days: Integers, others: Integers, local_days: float) -> Floats:
    """How much each of the `others` counts in an estimate for each of the `days`."""
    return np.asarray(np.exp(-abs(days[:, None] - others) / local_days))


def _spreads(mode: Mode) -> Floats:
    """Leverage stands in for the determinant's term, and makes up for the noise fitted away."""
    posterior, comparison = mode.posterior, mode.posterior.comparison
    tried, prior = posterior.noise.spreads(mode.expected, comparison.observed)
    noise = replace(posterior.noise, spread=tried[:, None])
    costs = noise.costs(mode.expected, comparison.observed)
    costs += mode.leverage * np.log(noise.slope(mode.expected))
    days, rows = np.unique(comparison.days, return_inverse=True)
    totals = _weights(days, comparison.days, posterior.local_days) @ costs.T + prior
    # The vertex of a parabola through the least total and its neighbors.
    best = totals.argmin(axis=1).clip(1, len(tried) - 2)
    before, at, after = np.take_along_axis(totals, best[:, None] + [-1, 0, 1], axis=1).T
    offset = (before - after) / (2 * np.maximum(before - 2 * at + after, 1e-12))
    return np.asarray(tried[best] * (tried[1] / tried[0]) ** offset.clip(-1, 1))[rows]


def _changes(mode: Mode, name: str) -> Floats:
    posterior, prior = mode.posterior, mode.posterior.prior
    knots, steps = prior.knots[name], prior.places[name][1:]
    seen = 1 - ((prior.rows[steps] @ mode.root.T) ** 2).sum(axis=1)
    squares = (prior.changes(name)[1:] * prior.residuals(mode.point)[steps]) ** 2
    days = np.array([split_knot(posterior.space.names[x])[1] for x in prior.places[name]])
    near = _weights(days.clip(max=posterior.comparison.days.max()), days[1:], posterior.local_days)
    weight = _CONFIGURED_CHANGES
    return np.asarray(np.sqrt((near @ squares + weight * knots.change**2) / (near @ seen + weight)))
