"""Rolling-origin forecasts. Each is refitted to the reports up to its origin, and sees no other.

Its bands come from the normal approximation of the log of the expected reports, future knots
included, with reporting noise added.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from lockdownlab.analyses.backtest import Backtest
from lockdownlab.analyses.backtest.forecast_scores import (
    TREND_DAYS,
    baselines,
    scores,
    weighted_interval_score,
)
from lockdownlab.analyses.of_fit import dates_of, each_region
from lockdownlab.arrays import Floats
from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.calibrate.fits import estimate
from lockdownlab.calibrate.mode import Mode, resumed, search_mode, settle
from lockdownlab.calibrate.noise import LEAST_EXPECTED, log_count
from lockdownlab.calibrate.objective import Objective
from lockdownlab.calibrate.posterior import Posterior
from lockdownlab.calibrate.searches.likelihood import Likelihood
from lockdownlab.errors import located
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result, metric_table

_SCORED = ["observed", "predicted", "predicted_low", "predicted_high", "trend", "last_value"]
_WIDEST = 20.0
"""The most that a draw departs from the forecast, in logarithms, so that none overflows."""


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Backtest)
    first = context.study.clock.day(context.study.fits[settings.fit].first)

    def analyze(region: str | None) -> Result:
        every = Comparison.of_all_reports(context, settings.fit, region)
        every = every.between(first, int(every.days.max()))
        results, mode = [], None
        latest = origins(every, settings)[-context.study.samples(settings.origins) :]
        for origin in progress(latest, "forecasts"):
            then = {settings.origin_as: origin} if settings.origin_as else {}
            own = replace(every, simulator=every.simulator.changed(then))
            rng = context.rng(name, region, origin)
            with located(f"the forecast from {context.study.clock.date(origin)}"):
                mode = _refit(context, settings, own.until(origin), region, mode, rng)
                wanted = _after(own, origin, settings.ahead)
                table = _forecast(mode, wanted, context.study.samples(settings.draws), rng)
            results.append(Result({"details": table}))
        return Result.joined(results)

    result = each_region(context, settings, part, analyze)
    return finish(name, result) if part.parts == 1 else result


def finish(name: str, result: Result) -> Result:
    """Scores for each region and for all together. With no forecast, they are unavailable."""
    details = result["details"]
    if details.empty:
        details = pd.DataFrame(
            columns=["region", "origin", *_SCORED, "interval_score"], dtype=float
        )
    rows = [
        {"region": region, "origins": own["origin"].nunique(), **scores(own)}
        for region, own in details.groupby("region", sort=False)
    ]
    metrics = [(f"{name}.{key}", value, "") for key, value in scores(details).items()]
    metrics.append((f"{name}.forecasts", len(details.groupby(["region", "origin"])), "forecasts"))
    tables = {"summary": pd.DataFrame(rows), "metrics": metric_table(metrics)}
    return Result({"details": result["details"], **tables})


def origins(every: Comparison, settings: Backtest) -> list[int]:
    """Days of reports that have enough history, a recent case, and a report to forecast."""
    days, first = every.days, int(every.reports["first_day"].min())
    wished = range(int(days.max()) - settings.ahead, first + settings.history - 2, -settings.every)
    reported = sorted({int(days[days <= day].max()) for day in wished if days.min() <= day})
    return [
        origin
        for origin in reported
        if every.observed[(days > origin - TREND_DAYS) & (days <= origin)].sum() > 0
        and len(_after(every, origin, settings.ahead))
    ]


def _after(every: Comparison, origin: int, ahead: int) -> Comparison:
    """The reports to forecast, in the series that had begun."""
    series = every.reports.groupby(["region", "quantity"])["day"]
    return every.select(series.transform("min").to_numpy() <= origin).between(
        origin + 1, origin + ahead
    )


def _forecast(mode: Mode, wanted: Comparison, draws: int, rng: np.random.Generator) -> pd.DataFrame:
    known, clock = mode.posterior.comparison, wanted.simulator.clock
    origin, samples = int(known.days.max()), _samples(mode, wanted, draws, rng)
    low, median, high = np.quantile(samples, [0.05, 0.5, 0.95], axis=0)
    table = wanted.reports[["region", "quantity"]].assign(
        origin=pd.Timestamp(clock.date(origin)),
        days_ahead=wanted.days - origin,
        date=dates_of(wanted.days.tolist(), clock),
        observed=wanted.observed,
        predicted=median,
        predicted_low=low,
        predicted_high=high,
        interval_score=weighted_interval_score(log_count(samples), log_count(wanted.observed)),
    )
    earlier = known.reports.groupby(["region", "quantity"])
    for key, rows in wanted.reports.groupby(["region", "quantity"]):
        simple = np.column_stack(baselines(earlier.get_group(key), rows))
        table.loc[rows.index, ["last_value", "trend"]] = simple
    return table


def _refit(
    context: Context,
    settings: Backtest,
    known: Comparison,
    region: str | None,
    earlier: Mode | None,
    rng: np.random.Generator,
) -> Mode:
    fit = context.study.fits[settings.fit]
    posterior = Posterior.of(known, fit, settings.ahead)
    if isinstance(fit.search, Likelihood):
        if earlier and fit.search.starts == 1 and (mode := resumed(posterior, earlier)):
            return mode
        return search_mode(posterior, context.study.samples(fit.search.starts), rng)
    objective = Objective(known, posterior.space, fit.loss)
    values = estimate(context, settings.fit, objective, region).values
    return settle(posterior, posterior.space.coordinates(values))


def _samples(mode: Mode, wanted: Comparison, count: int, rng: np.random.Generator) -> Floats:
    """Simulated reports, as draws × reports."""
    posterior = mode.posterior.on(wanted)
    expected, slopes = posterior.linearized(mode.point[None])
    if np.isnan(expected).any():
        wanted.predict(posterior.space.named(posterior.space.values(mode.point)))
    expected = np.maximum(expected, LEAST_EXPECTED)
    logs = rng.standard_normal((count, len(mode.point))) @ (mode.root @ slopes[0] / expected)
    drawn = expected * np.exp(logs.clip(-_WIDEST, _WIDEST))
    return np.maximum(posterior.noise.sample(drawn, rng), 0)
