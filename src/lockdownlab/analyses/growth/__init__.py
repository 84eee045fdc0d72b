"""Growth rate and doubling time, from the data alone."""

import datetime as dt
from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import OnData
from lockdownlab.config.study import StudySettings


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

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        return [f"{name}.longest_doubling"]

    def columns(self, study: StudySettings) -> dict[str, list[str]]:
        rates = ["rate", "doubling_days", "daily_rate", "daily_doubling_days"]
        return {"details": ["region", "date", "total", *rates]}
