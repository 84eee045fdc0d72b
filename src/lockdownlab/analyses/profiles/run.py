"""Profile likelihoods (Raue and others 2009): one parameter is held, and the others are refitted.

The held parameter's own prior is left out, so that its profile shows what the data say. The
others keep theirs, as do knots, which mean nothing without one.
"""

import numpy as np
import pandas as pd
from scipy.stats import chi2

from lockdownlab.analyses.of_fit import each_region
from lockdownlab.analyses.profiles import Profiles
from lockdownlab.arrays import Floats
from lockdownlab.calibrate.mode import Mode, fitted_mode
from lockdownlab.calibrate.scoring import descend
from lockdownlab.config.values import is_of_reporting, split_name
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result, keyed, metric_table

THRESHOLD = float(chi2.ppf(0.95, 1))
_FIRST_STEP, _STEP_GROWTH, _MOST_STEPS = 0.4, 1.35, 40
_VERDICTS = {
    (True, True): "determined",
    (True, False): "only a lower bound",
    (False, True): "only an upper bound",
    (False, False): "not determined",
}


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Profiles)

    def analyze(region: str | None) -> Result:
        mode = fitted_mode(context, settings.fit, region)
        space, curves, rows = mode.posterior.space, [], []
        places = {
            split_name(x)[::2]: place
            for place, x in enumerate(space.names)
            if not is_of_reporting(x)
        }
        walked = walk(mode, list(places.values()))
        for ((parameter, own), place), (points, rise) in zip(places.items(), walked, strict=True):
            values, where = space.values(points)[:, place], own or region or ""
            table = pd.DataFrame({"value": values, "deviance": rise})
            curves.append(keyed(table, {"region": where, "parameter": parameter}))
            low, high = (space.values(x)[place] for x in _interval(points, rise))
            verdict = _VERDICTS[bool(np.isfinite(low)), bool(np.isfinite(high))]
            rows.append((where, parameter, space.values(mode.point)[place], low, high, verdict))
        columns = ["region", "parameter", "estimate", "low_95", "high_95", "verdict"]
        determined = sum(row[-1] == "determined" for row in rows)
        return Result(
            {
                "details": pd.concat(curves, ignore_index=True),
                "summary": pd.DataFrame(rows, columns=columns),
                "metrics": metric_table([(f"{name}.determined", determined, "parameters")]),
            }
        )

    return each_region(context, settings, part, analyze)


def walk(mode: Mode, places: list[int]) -> list[tuple[Floats, Floats]]:
    """For each place, points in rising order and twice their loss of log likelihood.

    All profiles step outward together, each until it is well past the threshold or at a bound.
    """
    posterior, (low, high) = mode.posterior, mode.posterior.box
    held = np.repeat(places, 2)
    pinned = np.eye(len(mode.point), dtype=bool)[held]
    # Where the normal approximation says that the others go as the held coordinate rises by 1.
    along = (mode.root.T @ mode.root)[held] / mode.deviations[held, None] ** 2
    step = np.tile([-_FIRST_STEP, _FIRST_STEP], len(places)) * mode.deviations[held]

    def without_prior(points: Floats, cost: Floats, rows: Floats) -> Floats:
        distance = (points - posterior.prior.center) / posterior.space.prior_sd
        return np.asarray(2 * cost - (distance**2 * rows).sum(axis=1))

    points = np.tile(mode.point, (len(held), 1))
    least = without_prior(
        points, posterior.cost(points, posterior.comparison.observed), pinned * 1.0
    )
    found = [[(mode.point, value)] for value in least[::2]]
    going = np.ones(len(held), dtype=bool)
    for _ in range(_MOST_STEPS):
        room = np.where(step > 0, high[held], low[held]) - points[pinned]
        going &= abs(room) > 1e-12
        if not (rows := np.flatnonzero(going)).size:
            break
        move = np.where(abs(step) < abs(room), step, room)[rows, None]
        ends = descend(posterior, points[rows] + move * along[rows], pinned=pinned[rows])
        values = without_prior(ends.points, ends.cost, pinned[rows] * 1.0)
        along[rows], points[rows] = (ends.points - points[rows]) / move, ends.points
        for row, point, value in zip(rows, ends.points, values, strict=True):
            if np.isfinite(value):
                found[row // 2].append((point, value))
        going[rows] = values - least[rows] < 1.5 * THRESHOLD
        step *= _STEP_GROWTH
    profiles = []
    for place, pairs in zip(places, found, strict=True):
        visited, values = map(np.array, zip(*pairs, strict=True))
        order = visited[:, place].argsort()
        profiles.append((visited[order], values[order] - values.min()))
    return profiles


def _interval(points: Floats, rise: Floats) -> list[Floats]:
    """Where a profile last crosses the threshold on each side; NaN if it does not."""
    inside, root, ends = np.flatnonzero(rise <= THRESHOLD), np.sqrt(rise), []
    for inner, outer in ((inside[0], inside[0] - 1), (inside[-1], inside[-1] + 1)):
        if 0 <= outer < len(rise):
            share = (np.sqrt(THRESHOLD) - root[inner]) / (root[outer] - root[inner])
            ends.append(points[inner] + share * (points[outer] - points[inner]))
        else:
            ends.append(points[inner] * np.nan)
    return ends
