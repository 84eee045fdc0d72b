"""Runs a module under `lockdownlab.papers`."""

from collections.abc import Iterator
from typing import Any, Literal

from lockdownlab.analyses.backtest import Backtest as Backtest
from lockdownlab.analyses.bands import Bands as Bands
from lockdownlab.analyses.bootstrap import Bootstrap as Bootstrap
from lockdownlab.analyses.frontier import Frontier as Frontier
from lockdownlab.analyses.intervals import Intervals as Intervals
from lockdownlab.analyses.kinds import OnData as OnData
from lockdownlab.analyses.mcmc import Mcmc as Mcmc
from lockdownlab.analyses.pareto import Pareto as Pareto
from lockdownlab.analyses.profiles import Profiles as Profiles
from lockdownlab.analyses.reproduction import Reproduction as Reproduction
from lockdownlab.analyses.shortfall import Shortfall as Shortfall
from lockdownlab.analyses.sobol import Sobol as Sobol
from lockdownlab.analyses.triggers import Triggers as Triggers
from lockdownlab.config.basis import StudyBasis as StudyBasis
from lockdownlab.config.problems import Problem as Problem
from lockdownlab.config.problems import Search as Search
from lockdownlab.config.study import Analysis, StudySettings
from lockdownlab.config.task import Address, PaperModule, Reference
from lockdownlab.config.task import Task as Task


class PaperAnalysis(Analysis):
    """A calculation that is peculiar to one paper."""

    method: Literal["paper"]
    """Selects this analysis."""
    module: PaperModule
    """The module under `lockdownlab.papers`, which has `run(context, name, part)`."""
    uses: list[Address] = []
    """The data and tasks that it reads, such as fits.districts."""
    options: dict[str, Any] = {}
    """Its own settings."""

    @property
    def modules(self) -> tuple[str, ...]:
        return (f"lockdownlab.papers.{self.module}",)

    def check_draws_for(self, basis: str, study: StudySettings) -> None:
        """Only its results will tell."""

    def needs(self) -> Iterator[Reference]:
        yield from super().needs()
        yield from map(Reference.parse, self.uses)
