"""Which unknown is most worth finding out before deciding.

The expected value of partial perfect information, by regression as in Strong, Oakley and Brennan
(2014), Estimating multiparameter partial expected value of perfect information from a
probabilistic sensitivity analysis sample.
"""

from collections.abc import Mapping

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from lockdownlab.arrays import Floats


def values_of_knowing(
    unknowns: Mapping[str, Floats], losses: Floats, overflows: Floats, chosen: int
) -> dict[str, float]:
    """For each unknown, the loss that one expects to avoid by learning it and choosing again.

    Args:
        unknowns: One value a draw.
        losses: Policies × draws.
        overflows: Policies × draws, 1 where beds run out. They are priced just high enough that no
            cheaper, riskier policy beats the chosen one.
        chosen: The policy that is advised.
    """
    saving = losses[chosen].mean() - losses.mean(axis=1)
    risk = overflows.mean(axis=1) - overflows[chosen].mean()
    penalty = np.max(saving[risk > 0] / risk[risk > 0], initial=0)
    priced = losses + penalty * overflows
    gains = (priced[chosen] - priced).T
    values = {}
    for name, drawn in unknowns.items():
        if np.ptp(drawn) > 0:
            scores = np.vander(ndtri((rankdata(drawn) - 0.5) / len(drawn)), 3)
            expected = scores @ np.linalg.lstsq(scores, gains)[0]
            values[name] = float(expected.max(axis=1).mean() - gains.mean(axis=0).max())
    return values
