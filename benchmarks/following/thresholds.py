"""The rivals: rules that turn strict while admissions are high, and relax while they are low.

They are tuned on the very outbreaks on which they are judged. The switching rules are also told
the level of restriction, which neither the advice nor any user is.
"""

from itertools import product

import numpy as np

from benchmarks.following.outbreaks import MOST_RESTRICTION, REVIEWS, Outbreaks

_THRESHOLDS = np.geomspace(15, 1500, 9)


def switching_rules(disease, count, seed):
    """Each rule's mean outcomes. These switch between two levels of restriction."""
    steady = 1 / np.mean(disease.r0)
    choices = product(
        _THRESHOLDS,  # admissions in a week, above which it turns strict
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


def stepping_rules(disease, count, seed):
    """Each rule's mean outcomes. These tighten or loosen by a fixed step at every review."""
    choices = product(_THRESHOLDS, (1, 0.5), (0.5, 0.65, 0.8), (1.1, 1.25, 1.5))
    above, share, tighter, looser = np.array(list(choices)).T[:, :, None]
    outbreaks = Outbreaks(disease, count, seed, len(above))
    for _ in range(REVIEWS):
        admissions = outbreaks.reports["admissions"][..., -7:].sum(axis=-1)
        is_low = admissions < share * above
        outbreaks.advance(np.where(admissions > above, tighter, np.where(is_low, looser, 1)))
    return {name: values.mean(axis=1) for name, values in outbreaks.outcomes().items()}


def deaths_at(cost, rules):
    """The fewest deaths at this cost or less, of any rule or of a toss between two."""
    costs, deaths = rules["cost"], rules["deaths"]
    cheap, dear = costs <= cost, costs > cost
    if not cheap.any():
        return np.nan
    share = (cost - costs[cheap, None]) / (costs[dear] - costs[cheap, None])
    between = deaths[cheap, None] + share * (deaths[dear] - deaths[cheap, None])
    return float(min(deaths[cheap].min(), between.min(initial=np.inf)))
