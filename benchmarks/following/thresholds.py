"""The rival: strict measures while admissions are high, and milder ones while they are low.

It is tuned on the very outbreaks on which it is judged, and is told the level of restriction,
which the advice is not.
"""

from itertools import product

import numpy as np

from benchmarks.following.outbreaks import MOST_RESTRICTION, REVIEWS, Outbreaks


def threshold_rules(disease, count, seed):
    """Each rule's mean outcomes."""
    steady = 1 / np.mean(disease.r0)
    choices = product(
        np.geomspace(15, 1500, 9),  # admissions in a week, above which it turns strict
        (1, 0.5),  # the share of those, below which it relaxes
        steady * np.array([0.4, 0.55, 0.7, 0.85]),  # transmission left while strict
        steady * np.array([1.0, 1.15, 1.3, 1.6]),  # and while relaxed
    )
    above, share, strict, relaxed = np.array(list(choices)).T[:, :, None]
    outbreaks = Outbreaks(disease, count, seed, len(above))
    is_strict, aimed = np.zeros(outbreaks.level.shape, bool), outbreaks.level
    for _ in range(REVIEWS):
        admissions = outbreaks.reports["admissions"][..., -7:].sum(axis=-1)
        is_strict = admissions > np.where(is_strict, share * above, above)
        wanted = np.where(is_strict, strict, relaxed).clip(1 - MOST_RESTRICTION, 1)
        # Counted from its last aim, so that its misses do not add up.
        outbreaks.advance(wanted / aimed, start=aimed)
        aimed = wanted
    return {name: values.mean(axis=1) for name, values in outbreaks.outcomes().items()}


def deaths_at(cost, rules):
    """The fewest deaths of any rule that costs no more, or of one between two, by the logarithm."""
    costs, logs = rules["cost"], np.log(rules["deaths"])
    cheap, dear = costs <= cost, costs > cost
    if not cheap.any():
        return np.nan
    share = (cost - costs[cheap, None]) / (costs[dear] - costs[cheap, None])
    between = logs[cheap, None] + share * (logs[dear] - logs[cheap, None])
    return float(np.exp(min(logs[cheap].min(), between.min(initial=np.inf))))
