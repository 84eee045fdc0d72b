"""How the forecasts that were really published have fared."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from lockdownlab.analyses.forecast import require_forecast
from lockdownlab.config.base import Name
from lockdownlab.config.study import Analysis, StudySettings
from lockdownlab.config.task import Reference
from lockdownlab.errors import ConfigError


class TrackRecord(Analysis):
    """The archived forecasts of earlier runs, scored against what has since been reported."""

    reads_archive = True
    method: Literal["track-record"]
    """Selects this analysis."""
    forecast: Name
    """An analysis with `method: forecast`."""
    runs: int = Field(8, ge=1, le=1000)
    """The most earlier runs to score; the latest are used."""

    def needs(self) -> Iterator[Reference]:
        yield Reference("analyses", self.forecast)

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        return [f"{name}.*"]

    def check(self, study: StudySettings) -> None:
        require_forecast(self.forecast, study)
        if self.parameters or self.jobs > 1:
            raise ConfigError("it runs no model. Remove 'parameters' and 'jobs'.")
