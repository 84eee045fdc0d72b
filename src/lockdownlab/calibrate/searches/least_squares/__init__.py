"""Bounded least squares."""

from typing import Literal

from pydantic import Field

from lockdownlab.config.base import Name as Name
from lockdownlab.config.base import Settings as Settings
from lockdownlab.config.base import short_for as short_for
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit, FitSearch
from lockdownlab.config.fits import Knots as Knots
from lockdownlab.config.problems import Problem as Problem
from lockdownlab.config.problems import Search as Search
from lockdownlab.config.study import Analysis as Analysis
from lockdownlab.config.study import StudySettings as StudySettings
from lockdownlab.config.task import Reference as Reference
from lockdownlab.config.task import Task as Task
from lockdownlab.config.values import Day as Day
from lockdownlab.config.values import Identifier as Identifier
from lockdownlab.errors import ConfigError as ConfigError
from lockdownlab.errors import located as located
from lockdownlab.errors import require_known as require_known


class LeastSquares(FitSearch):
    """Bounded least squares from several starts."""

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
