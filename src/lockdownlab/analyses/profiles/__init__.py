"""Profile likelihoods of a fit's parameters."""

from typing import Literal

from lockdownlab.analyses.kinds import OfFit
from lockdownlab.analyses.kinds import Sampler as Sampler
from lockdownlab.calibrate.searches.grid import GridSearch as GridSearch
from lockdownlab.config.base import Name as Name
from lockdownlab.config.basis import StudyBasis as StudyBasis
from lockdownlab.config.problems import Problem as Problem
from lockdownlab.config.problems import Search as Search
from lockdownlab.config.study import Analysis as Analysis
from lockdownlab.config.study import StudySettings as StudySettings
from lockdownlab.config.task import Reference as Reference
from lockdownlab.config.task import Task as Task
from lockdownlab.config.values import Identifier as Identifier
from lockdownlab.errors import ConfigError as ConfigError
from lockdownlab.errors import located as located
from lockdownlab.errors import require_known as require_known


class Profiles(OfFit):
    """Profile likelihoods: which parameters the data determine. Of knots, the last is profiled."""

    method: Literal["profiles"]
    """Selects this analysis."""
