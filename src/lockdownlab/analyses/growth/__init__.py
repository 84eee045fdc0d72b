"""Growth rate and doubling time, from the data alone."""

import datetime as dt
from typing import Literal

from pydantic import Field

from lockdownlab.analyses.backtest import Backtest as Backtest
from lockdownlab.analyses.bands import Bands as Bands
from lockdownlab.analyses.bootstrap import Bootstrap as Bootstrap
from lockdownlab.analyses.frontier import Frontier as Frontier
from lockdownlab.analyses.intervals import Intervals as Intervals
from lockdownlab.analyses.kinds import OnData
from lockdownlab.analyses.mcmc import Mcmc as Mcmc
from lockdownlab.analyses.pareto import Pareto as Pareto
from lockdownlab.analyses.profiles import Profiles as Profiles
from lockdownlab.analyses.reproduction import Reproduction as Reproduction
from lockdownlab.analyses.shortfall import Shortfall as Shortfall
from lockdownlab.analyses.sobol import Sobol as Sobol
from lockdownlab.analyses.triggers import Triggers as Triggers
from lockdownlab.config.task import Address as Address
from lockdownlab.config.task import PaperModule as PaperModule
from lockdownlab.config.task import Reference as Reference
from lockdownlab.config.task import Task as Task


class Growth(OnData):
    """Growth rate and doubling time of a series' running total."""

    method: Literal["growth"]
    """Selects this analysis."""
    window: int = Field(7, ge=1)
    """Days over which growth is measured."""
    first: dt.date | None = Field(None, alias="from")
    """The first date reported; by default the data's."""
    until: dt.date | None = None
    """The last date reported; by default the data's."""
