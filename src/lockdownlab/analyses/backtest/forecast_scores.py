"""Baseline forecasts, and scores on the scale of log(1 + x), on which outbreaks can be pooled."""

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.noise import log_count

TREND_DAYS = 14
_MISSES = np.array([0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])
"""The share that each central interval of the score leaves out."""


def baselines(known: pd.DataFrame, wanted: pd.DataFrame) -> tuple[Floats, Floats]:
    """For one series: the last report repeated, and a line through the last 14 days' logs."""
    recent = known.tail(max(2, int((known["day"] > known["day"].max() - TREND_DAYS).sum())))
    (lengths, middles), (new_lengths, new_middles) = (
        ((x["day"] - x["first_day"]).to_numpy() + 1, (x["day"] + x["first_day"]).to_numpy() / 2)
        for x in (recent, wanted)
    )
    usual = np.median(lengths)
    logs = log_count(recent["observed"].to_numpy() * usual / lengths)
    line = np.polyfit(middles - middles[-1], logs, min(1, len(logs) - 1))
    trend = np.maximum(np.expm1(np.polyval(line, new_middles - middles[-1])), 0)
    return np.expm1(logs[-1]) * new_lengths / usual, trend * new_lengths / usual


def weighted_interval_score(samples: Floats, observed: Floats) -> Floats:
    """Of draws × reports, by Bracher, Ray, Gneiting and Reich (2021). Lower is better.

    For a forecast with no spread it is the absolute error.
    """
    levels = np.concatenate([_MISSES / 2, [0.5], 1 - _MISSES / 2])
    errors = observed - np.quantile(samples, levels, axis=0)
    return np.asarray(2 * (errors * (levels[:, None] - (errors < 0))).mean(axis=0))


def scores(forecasts: pd.DataFrame) -> dict[str, float]:
    """The means over rows of a backtest's details; NaN if there are none."""
    observed = forecasts["observed"].clip(lower=0)

    def error(column: str) -> float:
        return float(abs(np.log1p(forecasts[column]) - np.log1p(observed)).mean())

    inside = observed.between(forecasts["predicted_low"], forecasts["predicted_high"])
    return {
        "log_error": error("predicted"),
        "log_error_trend": error("trend"),
        "log_error_last_value": error("last_value"),
        "interval_score": float(forecasts["interval_score"].mean()),
        "coverage_90": float(inside.mean()),
    }
