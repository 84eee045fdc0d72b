"""Prediction bands: simulated reports for each parameter draw, over the data and after them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lockdownlab.analyses.bands import Bands
from lockdownlab.analyses.of_fit import dates_of, each_region
from lockdownlab.arrays import Floats
from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.calibrate.likelihood import Mode, fitted_mode
from lockdownlab.calibrate.posterior import Posterior
from lockdownlab.config.fits import Fit
from lockdownlab.errors import SimulationError
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.draws import Draws, count_of, draws_of
from lockdownlab.simulate.result import Part, Result, metric_table


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Bands)
    fit, tails = context.study.fits[settings.fit], (1 - settings.interval) / 2

    def analyze(region: str | None) -> Result:
        mode = fitted_mode(context, settings.fit, region)
        last = int(mode.posterior.comparison.days.max())
        every = Comparison.of_all_reports(context, settings.fit, region)
        every = with_future(every.until(last + settings.ahead), last + settings.ahead)
        draws, rng = draws_of(context, settings.draws, region), context.rng(name, region)
        reports = simulated_reports(mode, fit, draws, every, rng)
        low, median, high = np.quantile(reports, [tails, 0.5, 1 - tails], axis=0)
        table = every.reports[["region", "quantity", "day"]].assign(
            date=dates_of(every.days.tolist(), context.study.clock),
            observed=every.observed,
            predicted=median,
            predicted_low=low,
            predicted_high=high,
            forecast=(every.days > last).astype(int),
        )
        inside = ((low <= every.observed) & (every.observed <= high))[every.days <= last]
        return Result(
            {
                "details": table,
                "summary": table[every.days > last].drop(columns=["day", "forecast"]),
                "metrics": metric_table([(f"{name}.share_inside", inside.mean(), "share")]),
            }
        )

    return each_region(context, settings, part, analyze)


def with_future(comparison: Comparison, last: int) -> Comparison:
    """With reports still to come up to a day, at each series' recent rhythm."""
    pieces = []
    for _, rows in comparison.reports.groupby(["region", "quantity"], sort=False):
        recent = rows.tail(5)
        length = int((recent["day"] - recent["first_day"]).median()) + 1
        gap = max(length, int(recent["day"].diff().fillna(length).median()))
        days = np.arange(rows["day"].iloc[-1] + gap, last + 1, gap)
        future = rows.iloc[[-1] * len(days)]
        pieces += [rows, future.assign(first_day=days - length + 1, day=days, observed=np.nan)]
    return replace(comparison, reports=pd.concat(pieces, ignore_index=True))


def simulated_reports(
    mode: Mode, fit: Fit, draws: Draws, wanted: Comparison, rng: np.random.Generator
) -> Floats:
    """Draws × the `wanted` reports. Knots after the fitted ones are drawn from their prior."""
    fitted = mode.posterior
    ahead = max(0, int(wanted.days.max() - fitted.comparison.days.max()))
    prior = replace(Posterior.of(fitted.comparison, fit, ahead).prior, revised=fitted.prior.revised)
    space, count = prior.space, count_of(draws)
    starts = space.named(np.tile(space.start, (count, 1)))
    points = space.coordinates(np.column_stack(list((starts | draws).values())))
    future = [place for place, name in enumerate(space.names) if name not in draws]
    posterior = replace(fitted, prior=prior).on(wanted)
    expected = posterior.expected(prior.continued(points, future, rng))
    if np.isnan(expected).any():
        raise SimulationError("some draws cannot be simulated that far. Lower 'ahead'.")
    return np.maximum(posterior.noise.sample(expected, rng), np.minimum(expected, 0))
