"""Bounded least squares."""

from typing import Literal

from pydantic import Field

from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit, FitSearch


class LeastSquares(FitSearch):
    """Bounded least squares from several starts."""

    numbers = ()
    method: Literal["least_squares"] = "least_squares"
    """Selects this method."""
    starts: int = Field(8, ge=1, le=10_000)
    """How many starts, of which all but the first are random."""
    spread: float = Field(0.3, gt=0)
    """Random starts lie within this distance of the first: in the logarithm where the lower
    bound is positive, and otherwise as a share of the range."""
    tolerance: float = Field(1e-6, ge=1e-14, le=0.1)
    """A search ends when a step lowers the loss by less than this share."""
    evaluations: int = Field(1000, ge=10)
    """A search that has not ended after this many steps is dropped."""

    def check(self, fit: Fit, study: StudyBasis) -> None:
        fit.require_squares()
        fit.require_starts_inside(study)
