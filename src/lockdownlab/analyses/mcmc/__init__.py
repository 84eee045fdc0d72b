"""Parameter draws by Markov chain Monte Carlo."""

from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import Sampler
from lockdownlab.config.study import StudySettings


class Mcmc(Sampler):
    """Draws from the posterior, with diagnostics of convergence."""

    method: Literal["mcmc"]
    """Selects this analysis."""
    chains: int = Field(8, ge=4, le=4096)
    """Chains that advance together, as one batch."""
    steps: int | None = Field(None, ge=20, le=1_000_000)
    """Steps of each chain, after a warm-up of half as many. By default 400 at a time until the
    chains have mixed, up to 4,000."""

    def metric_names(self, name: str, study: StudySettings) -> list[str]:
        kinds = ["r_hat", "effective_draws", "tail_effective_draws", "acceptance", "mixed"]
        return [f"{name}.{kind}" for kind in kinds]

    def columns(self, study: StudySettings) -> dict[str, list[str]]:
        own = super().columns(study)
        checks = ["r_hat", "effective_draws", "tail_effective_draws", "flag"]
        return own | {"summary": [*own["summary"], *checks]}
