"""Parameter draws from refits to simulated reports.

Each refit's priors are moved at random too, so that a parameter that the data leave open keeps its
prior's spread: Bardsley, Solonen, Haario and Laine (2014), Randomize-then-optimize.
"""

import numpy as np

from lockdownlab.analyses.bootstrap import Bootstrap
from lockdownlab.analyses.of_fit import draws_result, each_region
from lockdownlab.arrays import Floats
from lockdownlab.calibrate.mode import Mode, fitted_mode
from lockdownlab.calibrate.scoring import descend
from lockdownlab.errors import DataError, SolverError
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result

_MOST_FAILED = 0.1


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Bootstrap)
    count = context.study.samples(settings.draws)

    def analyze(region: str | None) -> Result:
        mode = fitted_mode(context, settings.fit, region)
        points = refits(mode, count, context.rng(name, region), settings.block)
        return draws_result(mode, points, {}, [(f"{name}.failed", count - len(points), "refits")])

    return each_region(context, settings, part, analyze)


def refits(mode: Mode, count: int, rng: np.random.Generator, block: int | None = None) -> Floats:
    """The refits that converged, as draws × coordinates."""
    posterior, prior = mode.posterior, mode.posterior.prior
    expected = np.tile(mode.expected, (count, 1))
    if block is None:
        reports = posterior.noise.sample(expected, rng)
    else:
        reports = posterior.noise.reports(expected, _resampled(mode, count, block, rng))
    shifts = prior.residuals(mode.point) + rng.standard_normal((count, len(mode.point)))
    found = descend(posterior, np.tile(mode.point, (count, 1)), reports, shifts, tolerance=0.02)
    if (failed := np.count_nonzero(~found.converged)) > _MOST_FAILED * count:
        raise SolverError(
            f"{failed:,} of {count:,} refits did not converge, which would bias the draws. "
            "Add priors, free fewer parameters, or use 'method: mcmc'."
        )
    return found.points[found.converged]


def _resampled(mode: Mode, count: int, block: int, rng: np.random.Generator) -> Floats:
    """Circular blocks (Politis and Romano 1992) of centered residuals, restored to full size.

    Series with different dispersions keep their own residuals.
    """
    noise = mode.posterior.noise
    every = noise.residuals(mode.expected, mode.posterior.comparison.observed)
    resampled = np.zeros((count, len(every)))
    for group in noise.groups:
        rows = group.rows[noise.weight[group.rows] > 0]
        if 2 * block > (size := len(rows)):
            raise DataError(
                f"block: {size} reports hold fewer than two blocks of {block}. Lower it."
            )
        residuals = (every[rows] - every[rows].mean()) / np.sqrt(1 - mode.leverage[rows].mean())
        firsts = rng.integers(size, size=(count, -(-size // block), 1))
        picked = (firsts + np.arange(block)).reshape(count, -1)[:, :size] % size
        resampled[:, rows] = residuals[picked]
    return resampled
