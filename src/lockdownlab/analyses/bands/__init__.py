"""Predictive bands around a fit, and its forecast."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import OfFit, Sampler
from lockdownlab.config.base import Name
from lockdownlab.config.study import StudySettings
from lockdownlab.config.task import Reference
from lockdownlab.errors import ConfigError


class Bands(OfFit):
    """Where reports are expected, past and future, allowing for parameters and reporting noise."""

    method: Literal["bands"]
    """Selects this analysis."""
    draws: Name
    """An analysis that draws the fit's parameters."""
    ahead: int = Field(28, ge=0, le=1000)
    """Days to forecast after the last report fitted. Knots go on changing as their prior says."""
    interval: float = Field(0.9, gt=0, lt=1)
    """The share of reports that a band should hold."""

    def needs(self) -> Iterator[Reference]:
        yield from super().needs()
        yield Reference("analyses", self.draws)

    def check(self, study: StudySettings) -> None:
        super().check(study)
        source = study.analyses[self.draws]
        if not isinstance(source, Sampler) or source.fit != self.fit:
            raise ConfigError(f"draws: name a bootstrap or an MCMC of the fit '{self.fit}'.")
