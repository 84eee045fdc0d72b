"""Profile likelihoods of a fit's parameters."""

from typing import Literal

from lockdownlab.analyses.kinds import OfFit


class Profiles(OfFit):
    """Profile likelihoods: which parameters the data determine. Of knots, the last is profiled."""

    method: Literal["profiles"]
    """Selects this analysis."""
