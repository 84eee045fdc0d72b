"""Profile likelihoods of a fit's parameters."""

from typing import Literal

from lockdownlab.analyses.kinds import OfFit
from lockdownlab.config.study import StudySettings


class Profiles(OfFit):
    """Profile likelihoods: which parameters the data determine. Of knots, the last is profiled."""

    method: Literal["profiles"]
    """Selects this analysis."""

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        return [f"{name}.determined"]

    def columns(self, study: StudySettings) -> dict[str, list[str]]:
        return {
            "summary": ["region", "parameter", "estimate", "low_95", "high_95", "verdict"],
            "details": ["region", "parameter", "value", "deviance"],
        }
