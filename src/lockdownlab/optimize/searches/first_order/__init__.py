"""An augmented Lagrangian method on adjoint derivatives."""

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


class FirstOrder(TimedSearch):
    """For thousands of decisions: one sweep back in time gives the derivatives by all of them."""

    method: Literal["first-order"]
    """Selects this method."""
    tolerance: float = Field(1e-4, ge=1e-6, le=1e-2)
    """Stop when the slopes promise less than this share of the objective's range."""
    iterations: int = Field(300, ge=1)
    """The most iterations between two updates of the limits' prices."""
