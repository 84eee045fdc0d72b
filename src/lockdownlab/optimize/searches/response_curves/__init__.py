"""Sequential separable programming."""

from typing import Literal

from pydantic import Field

from lockdownlab.config.base import Name as Name
from lockdownlab.config.base import Settings as Settings
from lockdownlab.config.basis import StudyBasis as StudyBasis
from lockdownlab.config.problems import Problem as Problem
from lockdownlab.config.problems import Search as Search
from lockdownlab.config.study import Analysis as Analysis
from lockdownlab.config.study import StudySettings as StudySettings
from lockdownlab.errors import ConfigError as ConfigError
from lockdownlab.errors import require_known as require_known
from lockdownlab.optimize.searches import ContinuousSearch as ContinuousSearch
from lockdownlab.optimize.searches import LevelSearch as LevelSearch
from lockdownlab.optimize.searches import TimedSearch


class ResponseCurves(TimedSearch):
    """Linear programs on simulated response curves, in a region that shrinks around the plan."""

    limits_change = True
    method: Literal["response-curves"]
    """Selects this method."""
    points: int = Field(21, ge=3, le=1001)
    """Points on each decision's curve."""
    shrink: float = Field(0.7, ge=0.5, le=0.95)
    """Each round's region is at most this share of the last one's width."""
    tolerance: float = Field(1e-4, ge=1e-7, le=1e-2)
    """Stop when no decision may move by this share of its range."""
