"""Independent parameter draws from stated 95% intervals."""

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from lockdownlab.analyses.intervals import MAX_NUMBERS, Intervals, too_many_draws
from lockdownlab.arrays import Floats
from lockdownlab.errors import ConfigError
from lockdownlab.notices import warn
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result

_WIDTH_IN_DEVIATIONS = 2 * float(ndtri(0.975))


def run(context: Context, name: str, part: Part) -> Result:
    study = context.study
    settings = study.analyses[name]
    assert isinstance(settings, Intervals)
    regions, count = context.regions_of(settings.centered_on), study.samples(settings.draws)
    if count * len(settings.intervals) * len(regions) > MAX_NUMBERS:
        raise too_many_draws(count)
    results = []
    for region in part.of(regions):
        simulator = context.simulator(settings.centered_on, region)
        simulator = simulator.changed(context.resolve(settings.parameters, region))
        draws, summary = {}, []
        for parameter, (low, high) in settings.intervals.items():
            centers = simulator.constant(parameter)
            if np.ptp(centers):
                raise ConfigError(
                    f"intervals.{parameter}: it differs by region. Draw a common factor instead."
                )
            center, deviation = float(centers[0, 0]), (high - low) / _WIDTH_IN_DEVIATIONS
            if not low <= center <= high:
                warn(
                    f"The draws lie outside their stated interval: {parameter} is {center:.4g}, "
                    f"not {low:g} to {high:g}, whose width alone is used. Correct one of the two."
                )
            shares = context.rng("intervals", name, region, parameter).random(count)
            bounds = study.model.parameters[parameter].range
            drawn = draws[parameter] = truncated_normal(shares, center, deviation, *bounds)
            summary.append(
                (region or "", parameter, center, low, high, *np.quantile(drawn, [0.025, 0.975]))
            )
        columns = ["region", "parameter", "value", "stated_low", "stated_high", "low", "high"]
        details = {"region": region or "", "draw": np.arange(count), **draws}
        tables = {
            "summary": pd.DataFrame(summary, columns=columns),
            "details": pd.DataFrame(details, copy=False),
        }
        results.append(Result(tables))
    return Result.joined(results)


def truncated_normal(
    shares: Floats, center: float, deviation: float, least: float | None, most: float | None
) -> Floats:
    """The quantiles at `shares` of a normal distribution that is cut off at the bounds."""
    bounds = np.array([-np.inf if least is None else least, np.inf if most is None else most])
    first, last = ndtr((bounds - center) / deviation)
    return np.asarray(np.clip(center + deviation * ndtri(first + shares * (last - first)), *bounds))
