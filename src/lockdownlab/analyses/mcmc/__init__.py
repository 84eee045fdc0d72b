"""Parameter draws by Markov chain Monte Carlo."""

from typing import Literal

from pydantic import Field

from lockdownlab.analyses.kinds import Sampler


class Mcmc(Sampler):
    """Draws from the posterior, with diagnostics of convergence."""

    method: Literal["mcmc"]
    """Selects this analysis."""
    chains: int = Field(8, ge=4, le=4096)
    """Chains that advance together, as one batch."""
    steps: int | None = Field(None, ge=20, le=1_000_000)
    """Steps of each chain, after a warm-up of half as many. By default 400 at a time until the
    chains have mixed, up to 4,000."""
