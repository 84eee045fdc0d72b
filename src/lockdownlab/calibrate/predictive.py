"""Draws of a fit's parameters from its normal approximation, and the reports that draws imply."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.calibrate.mode import Mode
from lockdownlab.calibrate.posterior import Posterior
from lockdownlab.config.values import is_of_reporting
from lockdownlab.errors import SimulationError
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.draws import Draws, count_of, draws_of

_MOST_FAILED = 0.02


def normal_points(mode: Mode, count: int, rng: np.random.Generator) -> Floats:
    """Draws × coordinates from the Laplace approximation, within the bounds.

    They come in mirrored pairs, which steadies means and medians. A coordinate that leaves its
    bounds is reflected, and the others follow as their covariance says, so the fit stays good.
    """
    half = rng.standard_normal((-(-count // 2), len(mode.point))) @ mode.root
    points = mode.point + np.stack([half, -half], axis=1).reshape(-1, len(mode.point))[:count]
    low, high = mode.posterior.box
    for _ in range(3):
        for place in np.flatnonzero(((points < low) | (points > high)).any(axis=0)):
            own, width = points[:, place] - low[place], high[place] - low[place]
            move = width - abs(own % (2 * width) - width) - own
            along = mode.root[:, place] @ mode.root
            points += move[:, None] * along / along[place]
    return np.asarray(points.clip(low, high))


def normal_draws(mode: Mode, count: int, rng: np.random.Generator) -> Draws:
    """`normal_points` by name, weekday factors and ascertainment included."""
    space = mode.posterior.space
    return space.named(space.values(normal_points(mode, count, rng)))


def all_draws(context: Context, analysis: str, region: str | None = None) -> Draws:
    """An analysis's draws, weekday factors and ascertainment included."""
    return draws_of(context, analysis, region, reporting=True)


def of_model(draws: Draws) -> Draws:
    """The draws that a simulator takes."""
    return {name: values for name, values in draws.items() if not is_of_reporting(name)}


def continued(mode: Mode, draws: Draws, last: int, rng: np.random.Generator) -> Draws:
    """The draws, with knots and ascertainment up to the day `last` drawn from their priors."""
    posterior, values = _continued(mode, draws, last, rng)
    return posterior.space.named(values)


def expected_reports(
    mode: Mode,
    draws: Draws,
    wanted: Comparison,
    rng: np.random.Generator,
    changes: Mapping[str, Any] | None = None,
) -> Floats:
    """Draws × the `wanted` periods, as complete reports without noise.

    Args:
        mode: The fit.
        draws: Of its parameters. Later knots that they lack are drawn from their prior.
        wanted: From `Comparison.periods`.
        rng: For those knots, and for the noise of `simulated_reports`.
        changes: Other values for parameters that are not free, such as a policy's.
    """
    posterior, values = _continued(mode, draws, int(wanted.days.max()), rng)
    wanted = replace(wanted, simulator=wanted.simulator.changed(changes or {}))
    expected = replace(posterior, comparison=wanted.periods(wanted.reports)).expectation.at(values)
    failed = np.isnan(expected.sum(axis=1))
    if failed.mean() > _MOST_FAILED:
        raise SimulationError(
            f"{failed.sum():,} of {len(failed):,} draws cannot be simulated that far. Look fewer "
            "days ahead, or narrow the bounds of the free parameters."
        )
    # A rare draw from far in a normal tail is replaced by another.
    expected[failed] = expected[~failed][: failed.sum()]
    return expected


def simulated_reports(
    mode: Mode,
    draws: Draws,
    wanted: Comparison,
    rng: np.random.Generator,
    changes: Mapping[str, Any] | None = None,
) -> Floats:
    """`expected_reports` with each series' own noise, scaled to the length of each period."""
    expected = expected_reports(mode, draws, wanted, rng, changes)
    reports = mode.posterior.noise.on(wanted).sample(expected, rng)
    return np.maximum(reports, np.minimum(expected, 0))


def _continued(
    mode: Mode, draws: Draws, last: int, rng: np.random.Generator
) -> tuple[Posterior, Floats]:
    fitted = mode.posterior
    ahead = max(0, last - int(fitted.comparison.days.max()))
    posterior = Posterior.of(fitted.comparison, fitted.fit, ahead)
    prior, space = replace(posterior.prior, revised=fitted.prior.revised), posterior.space
    estimates = fitted.space.named(fitted.space.values(mode.point))
    known = {**estimates, **draws}
    values = np.tile(space.start, (count_of(draws), 1))
    for place, name in enumerate(space.names):
        values[:, place] = known.get(name, space.start[place])
    future = [place for place, name in enumerate(space.names) if name not in known]
    return posterior, space.values(prior.continued(space.coordinates(values), future, rng))
