"""A grid search."""

import math
from typing import Literal

from pydantic import Field

from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit, FitSearch
from lockdownlab.errors import ConfigError, located

MAX_GRID_POINTS = 5_000_000


class GridSearch(FitSearch):
    """Every point of a grid, on windows of growing length, of which the elbow is kept."""

    has_likelihood = False
    numbers = ("last_day",)
    method: Literal["grid"]
    """Selects this method."""
    shortest: int | None = Field(None, ge=1)
    """Reports in the shortest window; by default only the whole span is used."""
    rise: float = Field(0.1, ge=0)
    """The mean loss climbs while each window's exceeds the last by more than this share. The
    elbow is the window at the foot of the greatest climb."""

    def check(self, fit: Fit, study: StudyBasis) -> None:
        fit.require_squares()
        points = math.prod(free.points for free in fit.free.values())
        if points > MAX_GRID_POINTS:
            raise ConfigError(
                f"free: the grid has {points:,} points, and the limit is {MAX_GRID_POINTS:,}. "
                "Take longer steps, or use least squares."
            )
        for name, free in fit.free.items():
            with located(f"free.{name}"):
                if free.step is None:
                    raise ConfigError("a grid search needs its 'step'.")
                if free.start is not None:
                    raise ConfigError("a grid search tries every point. Remove 'start'.")
                if free.prior_sd is not None:
                    raise ConfigError("a grid search takes no prior. Remove 'prior_sd'.")
