"""Maximum likelihood, or the posterior mode."""

from typing import Literal

from pydantic import Field

from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit, FitSearch
from lockdownlab.errors import ConfigError


class Likelihood(FitSearch):
    """The posterior mode, with the size of the noise estimated too. It takes knots and counts."""

    numbers = (
        "noise",
        "effective_parameters",
        "converged",
        "*_change",
        "dispersion.*",
        "misses.*",
        "*day",
    )
    method: Literal["likelihood"]
    """Selects this method."""
    starts: int = Field(1, ge=1, le=10_000)
    """How many starts, of which all but the first are random."""
    local_days: float | None = Field(None, ge=7)
    """Let the size of the noise and of the knots' changes drift over time. Each is estimated
    around every day, with weights that fall to 37% at this distance."""
    unconverged: Literal["error", "warn"] = "error"
    """What a search that does not converge gives. After `warn`, read the metric `converged`."""

    def check(self, fit: Fit, study: StudyBasis) -> None:
        if fit.loss == "mspe" or not fit.free:
            raise ConfigError("this search needs 'free' parameters, and another loss than mspe.")
        fit.require_starts_inside(study)
