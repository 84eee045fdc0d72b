"""The priors of a fit's free parameters and knots, as one normal distribution of coordinates."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.space import Space
from lockdownlab.config.fits import MAX_KNOTS, Free, Knots
from lockdownlab.config.values import knot_name, split_knot
from lockdownlab.errors import ConfigError

_FIRST_KNOT_WIDER = 3.0
"""A series tends to start in an outbreak, far from the long-run center."""


def with_knots(free: Mapping[str, Free], first: int, last: int, ahead: int = 0) -> dict[str, Free]:
    """The free parameters with each knot as one. A knot falls on `last`; they reach `ahead` on."""
    expanded = {}
    for name, settings in free.items():
        if settings.knots is None:
            expanded[name] = settings
            continue
        every = settings.knots.every
        steps = range(-math.ceil((last - first) / every), math.ceil(ahead / every) + 1)
        if len(steps) > MAX_KNOTS:
            raise ConfigError(
                f"free.{name}: there are {len(steps):,} knots, and the limit is {MAX_KNOTS}. "
                "Raise 'knots.every', or fit fewer days."
            )
        expanded |= {knot_name(name, last + step * every): settings for step in steps}
    return expanded


@dataclass(frozen=True, eq=False)
class Prior:
    """`rows` turn departures from `center` into independent standard normals.

    A parameter with no prior has a row of zeros: it is uniform between its bounds.
    """

    space: Space
    knots: Mapping[str, Knots]
    revised: Mapping[str, Floats] = field(default_factory=dict)
    """A parameter's `change` at each knot, where the data have revised it."""

    def changes(self, name: str) -> Floats:
        """At each of a parameter's knots. Those after the revised ones keep the last value."""
        known = self.revised.get(name, np.array([self.knots[name].change]))
        return known.take(np.arange(len(self.places[name])), mode="clip")

    @cached_property
    def center(self) -> Floats:
        return self.space.coordinates(self.space.start)

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """Where each parameter's knots are among the coordinates."""
        owners = [split_knot(name)[0] for name in self.space.names]
        return {x: [i for i, owner in enumerate(owners) if owner == x] for x in self.knots}

    @cached_property
    def rows(self) -> Floats:
        space, rows = self.space, np.diag(1 / self.space.prior_sd)
        for name, (first, *later) in self.places.items():
            knots = self.knots[name]
            unit = 1.0 if space.is_log[first] else space.high[first] - space.low[first]
            long_run = self.changes(name) / unit / math.sqrt(-math.expm1(-14 / knots.memory))
            kept = math.exp(-knots.every / knots.memory)
            steps = long_run * math.sqrt(-math.expm1(-2 * knots.every / knots.memory))
            rows[first, first] = 1 / (_FIRST_KNOT_WIDER * long_run[0])
            for place, step in zip(later, steps[1:], strict=True):
                rows[place, place - 1 : place + 1] = -kept / step, 1 / step
        return rows

    @cached_property
    def precision(self) -> Floats:
        return self.rows.T @ self.rows

    def residuals(self, points: Floats) -> Floats:
        return (points - self.center) @ self.rows.T

    def continued(self, points: Floats, places: list[int], rng: np.random.Generator) -> Floats:
        """Runs × coordinates, with the knots at `places` drawn anew, each given the one before."""
        points = points.copy()
        for place in places:
            points[:, place] = self.center[place]
            shock = rng.standard_normal(len(points)) - (points - self.center) @ self.rows[place]
            points[:, place] += shock / self.rows[place, place]
        return points
