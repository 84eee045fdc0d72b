"""The link between dates and a study's day numbers."""

import datetime as dt
from typing import Annotated, Self

from pydantic import Field, model_validator

from lockdownlab.config.base import Name, Settings, one_or_more
from lockdownlab.errors import ConfigError

MAX_DAYS = 40_000
SIGNALS = ("cases", "admissions", "deaths", "patients")
"""The names of the data that an analyst's study may have."""
_USUAL_START = dt.date(2020, 1, 1)


class Clock(Settings):
    """When the initial state holds."""

    start: dt.date = _USUAL_START
    """Date of the initial state."""
    first_day: int = Field(0, ge=-MAX_DAYS, le=MAX_DAYS)
    """Its day number."""
    follows: Annotated[list[Name], one_or_more] = []
    """Instead of `start`: data whose latest report is day 0, so that new reports need no edit.
    The model starts on `first_day` or, if that is later, a week before the first case. Of cases,
    admissions, deaths and patients, those that the study lacks are skipped."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.follows and self.start != _USUAL_START:
            raise ValueError("give 'start' or 'follows', not both. 'follows: null' removes it.")
        if self.follows and self.first_day >= 0:
            raise ValueError("day 0 is the last report, so give a 'first_day' such as -140.")
        return self

    def day(self, when: dt.date | int | None, default: int | None = None) -> int:
        """The day number of a date; `default`, or else the first day, stands in for None.

        Until the data that it follows are read, a clock takes every date for day 0.
        """
        if when is None:
            return self.first_day if default is None else default
        if isinstance(when, dt.date):
            return 0 if self.follows else self.first_day + when.toordinal() - self.start.toordinal()
        return when

    def date(self, day: float) -> dt.date:
        if self.follows:
            raise ConfigError("this clock follows the data. Use `study.context.study.clock`.")
        return self.start + dt.timedelta(days=round(day) - self.first_day)
