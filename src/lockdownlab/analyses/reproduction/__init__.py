"""The effective reproduction number, estimated from case reports alone."""

from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import OnData
from lockdownlab.config.base import Name, Settings
from lockdownlab.config.study import StudySettings
from lockdownlab.config.task import with_band


class SerialInterval(Settings):
    """Days from one case to the next in a chain: one day plus a gamma distribution.

    The default is for COVID-19 in early 2020, from Nishiura, Linton and Akhmetzhanov (2020),
    Serial interval of novel coronavirus (COVID-19) infections.
    """

    mean: float = Field(4.7, gt=1, le=365)
    """Its mean, in days."""
    sd: float = Field(2.9, ge=0.01, le=365)
    """Its standard deviation, in days."""


class Reproduction(OnData):
    """The effective reproduction number over time, by the renewal equation."""

    method: Literal["reproduction"]
    """Selects this analysis."""
    data: Name
    """New cases, among the study's data."""
    serial_interval: SerialInterval = Field(default_factory=SerialInterval)
    """Set it for the disease and variant at hand."""
    window: int = Field(7, ge=1)
    """Days over which the number is taken to be constant. Each estimate is dated at their end."""
    interval: float = Field(0.95, gt=0, lt=1)
    """The posterior probability between low and high."""
    fewest_cases: float = Field(12, ge=0)
    """A window with fewer cases gets no estimate, since the prior would decide it."""

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        kinds = ["greatest", "latest", "latest_day", "latest_is_stale", "day_below_one"]
        return [f"{name}.{kind}" for kind in kinds]

    def columns(self, study: StudySettings) -> dict[str, list[str]]:
        return {"details": ["region", "day", "date", "cases", *with_band("reproduction")]}
