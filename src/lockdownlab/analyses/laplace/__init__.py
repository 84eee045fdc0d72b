"""Parameter draws from the normal approximation of the posterior."""

from typing import Literal

from lockdownlab.analyses.kinds import Sampler
from lockdownlab.config.study import StudySettings


class Laplace(Sampler):
    """Draws from the normal approximation around the fit's estimate. They take few model runs."""

    method: Literal["laplace"]
    """Selects this analysis."""

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        return []
