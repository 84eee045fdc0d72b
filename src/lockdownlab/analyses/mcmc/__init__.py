"""Parameter draws by Markov chain Monte Carlo."""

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


class Mcmc(Sampler):
    """Draws from the posterior, with diagnostics of convergence."""

    method: Literal["mcmc"]
    """Selects this analysis."""
    chains: int = Field(32, ge=8, le=4096)
    """Chains that advance together, as one batch."""
    steps: int = Field(600, ge=20, le=1_000_000)
    """Steps of each chain, after a warm-up of half as many."""
