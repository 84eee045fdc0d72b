"""Branch and bound for weekly lockdowns."""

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
from lockdownlab.optimize.searches import LevelSearch
from lockdownlab.optimize.searches import TimedSearch as TimedSearch


class Exact(LevelSearch):
    """Branch and bound, which proves the best weekly plan of the model severe-seir.

    Where other equations or aims void its bound, it enumerates a small problem, and hands a large
    one to the genetic algorithm, whose answer is heuristic.
    """

    method: Literal["exact"]
    """Selects this method."""
    nodes: int = Field(100_000_000, ge=1, le=10**15)
    """After looking at this many partial plans, give up the proof."""
