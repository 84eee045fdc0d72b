"""Forecast every signal by week, in each region."""

from collections.abc import Iterator, Sequence
from typing import get_args

import numpy as np
import pandas as pd

from lockdownlab.analyses.forecast import LEVELS, USUAL_NAME, Forecast, Weekday
from lockdownlab.analyses.forecast.blend import Forecaster
from lockdownlab.analyses.of_fit import dates_of, each_region
from lockdownlab.calibrate.mode import fitted_mode
from lockdownlab.config.base import dump
from lockdownlab.errors import ConfigError
from lockdownlab.notices import warn
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result, metric_table

_SHOWN = {0.5: "predicted", 0.05: "predicted_low", 0.95: "predicted_high"}
_STALE_DAYS = 14


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Forecast)
    return _forecast(context, name, settings, part)


def forecast_table(context: Context, weeks: int, weekday: str | None) -> pd.DataFrame:
    """The study's forecast for other weeks. If it has none, that of its first fit."""
    study = context.study
    own = {name: x for name, x in study.analyses.items() if isinstance(x, Forecast)}
    if not study.fits:
        raise ConfigError("the study has no fit to forecast from. Add one under 'fits'.")
    name = min(own, key=lambda name: name != USUAL_NAME, default=USUAL_NAME)
    given = dump(own[name]) if own else {"method": "forecast", "fit": next(iter(study.fits))}
    changes = {"weeks": weeks, "week_ends": weekday and str(weekday).lower()}
    settings = Forecast.parse(given | changes)
    settings.check(study)
    return _forecast(context, name, settings, Part())["details"]


def _forecast(context: Context, name: str, settings: Forecast, part: Part) -> Result:
    """`details` has all quantiles, and `summary` the medians with their 90% intervals."""

    def analyze(region: str | None) -> Result:
        forecaster = forecaster_of(context, settings, region)
        for warning in _warnings(forecaster):
            warn(warning)
        ends = week_ends(forecaster, settings.week_ends, settings.weeks)
        details = quantile_table(forecaster, ends, LEVELS)
        summary = details.loc[details["quantile"] == 0.5, ["signal", "region", "date"]]
        for level, column in _SHOWN.items():
            summary[column] = details.loc[details["quantile"] == level, "value"].to_numpy()
        last_week = summary[summary["date"] == summary["date"].max()]
        totals = last_week.groupby("signal", sort=False)["predicted"].sum()
        metrics = metric_table((f"{name}.{x}", y, "people") for x, y in totals.items())
        return Result({"details": details, "summary": summary, "metrics": metrics})

    return each_region(context, settings, part, analyze)


def forecaster_of(context: Context, settings: Forecast, region: str | None) -> Forecaster:
    return Forecaster(context, settings, fitted_mode(context, settings.fit, region), region)


def week_ends(forecaster: Forecaster, weekday: Weekday | None, weeks: int) -> list[int]:
    """The last days of the weeks that end after the last report."""
    today = forecaster.context.study.clock.date(forecaster.last).weekday()
    wait = (get_args(Weekday).index(weekday) - today - 1) % 7 + 1 if weekday else 7
    return [forecaster.last + wait + 7 * week for week in range(weeks)]


def quantile_table(
    forecaster: Forecaster, ends: Sequence[int], levels: Sequence[float]
) -> pd.DataFrame:
    """`signal, region, date, quantile, value`, for the weeks that end on these days."""
    weeks, context = forecaster.weeks(ends), forecaster.context
    values = forecaster.quantiles(weeks, levels)
    signals = [forecaster.fitted.targets[quantity].data for quantity in weeks["quantity"]]
    regions = [
        x or context.dataset(y).regions[0] for x, y in zip(weeks["region"], signals, strict=True)
    ]
    keys = {
        "signal": signals,
        "region": regions,
        "date": dates_of(weeks["day"], context.study.clock),
    }
    table = pd.DataFrame(keys).loc[weeks.index.repeat(len(levels))].reset_index(drop=True)
    return table.assign(quantile=np.tile(levels, len(weeks)), value=values.ravel().round(3))


def _warnings(forecaster: Forecaster) -> Iterator[str]:
    for (quantity, region), history in forecaster.histories.items():
        signal = forecaster.fitted.targets[quantity].data + (f" in {region}" if region else "")
        for leader in forecaster.contradicted((quantity, region)):
            yield (
                f"The signals contradict each other: for five weeks {signal} and "
                f"{forecaster.fitted.targets[leader].data} have moved far in opposite directions. "
                "Check that they have the same place, dates and kind of count, or leave one out."
            )
        if history is None or (len(history.daily) < 21 and not history.is_level):
            yield (
                f"The forecast rests on few reports: those of {signal} cover under three weeks, "
                "so it is the model's alone. Trust it little until more have come in."
            )
        elif forecaster.last - history.last > max(_STALE_DAYS, 2 * history.spacing):
            date = forecaster.context.study.clock.date(history.last)
            yield (
                f"The forecast starts from old reports: the last of {signal} that can be believed "
                f"is of {date}, so its bands are wide. Add later reports."
            )
