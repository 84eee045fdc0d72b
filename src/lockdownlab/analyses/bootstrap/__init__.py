"""Parameter draws by refitting to simulated reports."""

from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import Sampler
from lockdownlab.config.study import StudySettings


class Bootstrap(Sampler):
    """Refits to reports that are simulated from the fit."""

    method: Literal["bootstrap"]
    """Selects this analysis."""
    block: int | None = Field(None, ge=1)
    """Resample the fit's own residuals in runs of this many reports, which keeps their serial
    correlation. By default the noise is independent, and drawn from the likelihood."""

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        return [f"{name}.failed"]
