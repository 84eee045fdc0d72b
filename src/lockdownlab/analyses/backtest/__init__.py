"""How well a fit would have forecast in the past."""

from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import OfFit
from lockdownlab.config.study import StudySettings
from lockdownlab.config.values import Identifier
from lockdownlab.errors import require_known


class Backtest(OfFit):
    """Forecasts from past days, each refitted to the reports known then, beside two baselines."""

    pools_parts = True
    method: Literal["backtest"]
    """Selects this analysis."""
    ahead: int = Field(14, ge=1, le=1000)
    """Days in a forecast."""
    every: int = Field(7, ge=1)
    """Days between origins, counted back from the last that can be scored."""
    origins: int = Field(26, ge=1)
    """The most origins in a region; the latest are used. The study's effort multiplies them."""
    history: int = Field(21, ge=2)
    """The fewest days of reports before an origin."""
    draws: int = Field(1000, ge=10, le=1_000_000)
    """Draws for each forecast's bands."""
    origin_as: Identifier | None = None
    """A parameter that is set to each origin's day, such as the day of the last report."""

    def check(self, study: StudySettings) -> None:
        super().check(study)
        if self.origin_as:
            require_known(self.origin_as, study.model.parameters, "parameter in origin_as:")
