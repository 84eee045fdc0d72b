"""Parameter draws from intervals that a paper or an expert states."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from lockdownlab.config.base import Name
from lockdownlab.config.study import Analysis, StudySettings
from lockdownlab.config.task import CONFIGURED, Reference
from lockdownlab.config.values import Identifier
from lockdownlab.errors import ConfigError, located

MAX_NUMBERS = 40_000_000


class Intervals(Analysis):
    """Independent normal draws of parameters, cut off at each parameter's range."""

    accepts_chance = True
    method: Literal["intervals"]
    """Selects this analysis."""
    intervals: dict[Identifier, tuple[float, float]] = Field(min_length=1)
    """Each parameter's 95% interval. Its width sets the spread; the center is the parameter's
    value, so the draws follow when that changes."""
    centered_on: Name = CONFIGURED
    """'configured' for the study's parameters, or the name of a fit."""
    draws: int = Field(2000, ge=2, le=10_000_000)
    """How many draws."""

    def needs(self) -> Iterator[Reference]:
        yield from super().needs()
        if self.centered_on != CONFIGURED:
            yield Reference("fits", self.centered_on)

    def check_draws_for(self, basis: str, study: StudySettings) -> None:
        for name in sorted(self.intervals.keys() & study.differences(basis, self.centered_on)):
            raise ConfigError(
                f"it draws {name} around the value in '{self.centered_on}', but the runs are on "
                f"'{basis}'. Give it 'centered_on: {basis}'."
            )

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        return []

    def columns(self, study: StudySettings) -> dict[str, list[str]]:
        summary = ["region", "parameter", "value", "stated_low", "stated_high", "low", "high"]
        return {"summary": summary, "details": ["region", "draw", *self.intervals]}

    def check(self, study: StudySettings) -> None:
        if study.samples(self.draws) * len(self.intervals) > MAX_NUMBERS:
            raise too_many_draws(study.samples(self.draws))
        for name, (low, high) in self.intervals.items():
            with located(f"intervals.{name}"):
                study.require_interval(name, low, high)


def too_many_draws(count: int) -> ConfigError:
    return ConfigError(
        f"draws: {count:,} draws would be over {MAX_NUMBERS:,} numbers. "
        "Lower 'draws' or the study's 'effort'."
    )
