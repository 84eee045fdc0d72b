"""Bounded least squares by SciPy's trust-region reflective method, from several starts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.objective import Estimate, Objective, with_values
from lockdownlab.calibrate.searches.least_squares import LeastSquares
from lockdownlab.calibrate.searches.least_squares.approach import approach
from lockdownlab.calibrate.searches.least_squares.standard_errors import standard_errors
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit
from lockdownlab.errors import DataError, SolverError, located
from lockdownlab.progress import progress

_NOISE_ROUNDS = 50
_NOISE_TOLERANCE = 1e-3


@dataclass(frozen=True, eq=False)
class Minimum:
    """Where one search ended."""

    values: Floats
    loss: float
    """Without priors."""
    score: float
    """What was minimized: the loss or, with priors, twice the negative log posterior."""
    status: str
    """'converged', 'stopped' at the limit of evaluations, or 'failed' to simulate its start."""
    evaluations: int


def estimate(
    objective: Objective, fit: Fit, study: StudyBasis, rng: np.random.Generator
) -> Estimate:
    assert isinstance(fit.search, LeastSquares)
    return search_starts(objective, fit.search, rng, study.samples)


def search_starts(
    objective: Objective,
    settings: LeastSquares,
    rng: np.random.Generator,
    samples: Callable[[int], int],
) -> Estimate:
    """The best of several local minima, with standard errors."""
    space = objective.space
    if objective.count < np.count_nonzero(~space.has_prior):
        raise DataError(
            f"there are too few reports ({objective.count}) for {len(space.names)} parameters. "
            "Fit more days, or free fewer parameters."
        )
    starts = space.starts(samples(settings.starts), settings.spread, rng)
    minima = [solve(objective, start, settings) for start in progress(starts, "starts")]
    best = min(minima, key=lambda x: (x.status != "converged", x.score))
    if all(x.status == "failed" for x in minima):
        with located("no start can be simulated"):
            objective.comparison.predict(space.named(space.start))
    if best.status != "converged":
        raise SolverError(
            f"no search converged in {settings.evaluations:,} evaluations. Raise the search's "
            "'evaluations', give better starts, or free fewer parameters."
        )
    rows = pd.DataFrame(
        {"start": index, "status": x.status, "evaluations": x.evaluations, "loss": x.loss}
        | {"score": x.score, "chosen": int(x is best)}
        for index, x in enumerate(minima, start=1)
    )
    search = with_values(rows, space, np.array([x.values for x in minima]))
    return Estimate(objective, best.values, *standard_errors(objective, best.values), search)


def solve(objective: Objective, start: Floats, settings: LeastSquares | None = None) -> Minimum:
    """The local minimum from one start.

    With priors, residuals are divided by their own root mean square, and the search is repeated
    until that settles. Each round lowers n log(mean square) + the priors' squared residuals.
    """
    settings, space = settings or LeastSquares(), objective.space
    residuals = objective.residuals(start[None])[0]
    if not np.isfinite(residuals).all():
        return Minimum(start, np.nan, np.inf, "failed", 1)
    values, evaluations = start, 0
    for _ in range(_NOISE_ROUNDS):
        noise = _root_mean_square(objective, residuals)
        values, residuals, used, converged = _descend(objective, values, noise, settings)
        evaluations += used
        score = loss = objective.total(residuals)
        if not space.has_prior.any():
            break
        new_noise, priors = _root_mean_square(objective, residuals), space.prior_residuals(values)
        score = 2 * objective.count * np.log(new_noise) + priors @ priors
        if new_noise > noise * (1 - _NOISE_TOLERANCE):
            break
    else:
        converged = False
    return Minimum(values, loss, score, "converged" if converged else "stopped", evaluations)


def _root_mean_square(objective: Objective, residuals: Floats) -> float:
    return max(float(np.sqrt(residuals @ residuals / max(objective.count, 1))), 1e-30)


def _descend(
    objective: Objective, start: Floats, noise: float, settings: LeastSquares
) -> tuple[Floats, Floats, int, bool]:
    """Values, residuals, evaluations, and whether the search converged."""
    space = objective.space
    low, high = space.box
    prior_rows = np.diag(1 / space.prior_sd)[space.has_prior]

    @lru_cache(maxsize=1)
    def linearized(point: tuple[float, ...]) -> tuple[Floats, Floats]:
        values = space.values(np.array(point))
        residuals, jacobian = objective.linearized(values)
        return (
            np.concatenate([residuals / noise, space.prior_residuals(values)]),
            np.vstack([jacobian / noise, prior_rows]),
        )

    with np.errstate(all="ignore"):
        near, used = approach(
            lambda x: linearized(tuple(x)), space.coordinates(start), low, high, settings.tolerance
        )
    # The first trust region is as wide as the start is far from the origin, so place the origin
    # a short way off, whatever the parameters' units.
    offset = 0.5 / np.sqrt(len(start))
    origin = near - offset

    def residuals_at(shifted: Floats) -> Floats:
        return linearized(tuple(origin + shifted))[0]

    def jacobian_at(shifted: Floats) -> Floats:
        return linearized(tuple(origin + shifted))[1]

    # A trial that fails to simulate gives NaN, on which the method shrinks its trust region.
    with np.errstate(all="ignore"):
        found = least_squares(
            residuals_at,
            np.full(len(start), offset).clip(low - origin, high - origin),
            jacobian_at,
            (low - origin, high - origin),
            ftol=settings.tolerance,
            max_nfev=settings.evaluations,
        )
    values = space.values(origin + found.x)
    residuals = objective.residuals(values[None])[0]
    if not np.isfinite(residuals).all():
        return start, objective.residuals(start[None])[0], used + found.nfev, False
    return values, residuals, used + found.nfev, bool(found.success)
