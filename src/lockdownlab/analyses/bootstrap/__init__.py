"""Parameter draws by refitting to simulated reports."""

from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import OfFit as OfFit
from lockdownlab.analyses.kinds import Sampler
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


class Bootstrap(Sampler):
    """Refits to reports that are simulated from the fit."""

    method: Literal["bootstrap"]
    """Selects this analysis."""
    block: int | None = Field(None, ge=1)
    """Resample the fit's own residuals in runs of this many reports, which keeps their serial
    correlation. By default the noise is independent, and drawn from the likelihood."""
