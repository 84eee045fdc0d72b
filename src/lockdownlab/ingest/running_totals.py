"""Tell a running total from new cases, where no header does.

New cases at a level n jump by about sqrt(2n) or more from one report to the next, so they often
fall unless they grow fast. A running total falls only by its corrections, which are far smaller.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtr

_LONG_CLIMB = 10
_SURE_STEPS = 20
_LONGER_THAN_GROWTH = 120
_MOST_ROWS = 300_000
_TREND_REPORTS = 7


def climbs(series: pd.DataFrame) -> pd.DataFrame:
    """For each region of a sorted series that moves: whether it `may_be` a running total, whether
    it `must_be` one, and the number of its `rises` and `falls`. A large file is sampled."""
    last = series["region"].iloc[min(_MOST_ROWS, len(series)) - 1]
    rows = series.iloc[: np.flatnonzero(series["region"] == last)[-1] + 1]
    rows = rows[rows["slack"] == 0]
    region, level = rows["region"], rows["value"]
    step = level.groupby(region).diff()
    before = (level - step).clip(lower=1)
    trend = step.rolling(_TREND_REPORTS, center=True, min_periods=1).mean()
    spread = np.sqrt(2 * before)
    z = trend / spread
    turn = step.groupby(region).diff()
    is_late = level > level.groupby(region).transform("max") / 2
    is_early = 2 * level.groupby(region).cumcount() < level.groupby(region).transform("size")
    moves = pd.DataFrame(
        {
            "steps": step.notna(),
            "rises": step > 0,
            "falls": step < 0,
            "risen": step.clip(lower=0),
            "fallen": -step.clip(upper=0),
            "steep_falls": -step > 0.03 * before,
            "fallen_shares": -step.clip(upper=0) / before,
            "early": step.where(is_early),
            # The mean of the fall of a Poisson count, by the normal approximation.
            "due": (spread * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) - trend * ndtr(-z)).where(
                step.notna()
            ),
            "zigzags": (turn * turn.groupby(region).shift() < 0) & (turn.abs() > 2),
            "late": is_late,
        }
    )
    m = moves.groupby(region).sum()
    m = m[m["rises"] + m["falls"] > 1]
    too_steady = (m["fallen"] <= 0.35 * m["due"]) & (m["fallen"] <= 0.3 * m["risen"])
    slight = (m["steep_falls"] == 0) & (m["fallen"] <= 0.1 * m["risen"])
    shallow = m["fallen_shares"] <= 0.02 * m["steps"]
    seldom = m["falls"] <= np.where(shallow, 0.1, 0.05) * m["rises"]
    # Even with larger corrections it rises manyfold, and not ever faster as an outbreak does.
    net, first = m["risen"] - m["fallen"], level.groupby(region).first().reindex(m.index)
    levels_off = (
        shallow & (m["fallen"] <= 0.5 * m["risen"]) & (net > first) & (m["early"] > 0.45 * net)
    )
    may_be = (m["rises"] > 1) & (seldom | ((m["rises"] > 3) & (too_steady | slight | levels_off)))
    # Among many small regions, a few rise twice by chance.
    if 2 * may_be.sum() < len(m):
        may_be &= (m["rises"] >= _LONG_CLIMB) & (seldom | (m["fallen"] <= 0.1 * m["due"]))
    # Its steps are ragged, as counts are, and yet it stays long near its top without falling.
    must_be = too_steady & (m["steps"] >= _SURE_STEPS) & (m["zigzags"] >= 0.2 * m["steps"])
    lingers = (m["late"] >= 0.4 * m["steps"]) & (m["due"] >= 0.2 * m["risen"])
    must_be &= lingers | (m["steps"] >= _LONGER_THAN_GROWTH)
    return m[["rises", "falls", "risen"]].assign(may_be=may_be, must_be=must_be & may_be)


def share_of_cases(climbing: pd.DataFrame, column: str) -> float:
    """How much of all the rise lies in the regions where `column` holds."""
    return float(climbing.loc[climbing[column], "risen"].sum() / max(climbing["risen"].sum(), 1e-9))
