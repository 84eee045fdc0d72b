"""Parameter draws from the normal approximation of the posterior."""

from typing import Literal

from lockdownlab.analyses.kinds import Sampler


class Laplace(Sampler):
    """Draws from the normal approximation around the fit's estimate. They take few model runs."""

    method: Literal["laplace"]
    """Selects this analysis."""
