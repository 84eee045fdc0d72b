"""Growth rate and doubling time of a series' running total, over a window and from day to day."""

import numpy as np
import pandas as pd

from lockdownlab.analyses.growth import Growth
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.inputs import require_new_cases
from lockdownlab.simulate.result import Part, Result, keyed, metric_table


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Growth)
    dataset, results = context.dataset(settings.data), []
    require_new_cases(dataset, settings.data)
    for region in part.of(dataset.regions):
        rows = dataset.table[dataset.table["region"] == region]
        total = rows.set_index("date")["value"].cumsum()
        daily = growth(total, 1)[["rate", "doubling_days"]].add_prefix("daily_")
        table = growth(total, settings.window).join(daily)
        dates = table["date"].dt.date
        table = table[dates.between(settings.first or dates.min(), settings.until or dates.max())]
        suffix = f".{region}" if len(dataset.regions) > 1 else ""
        metrics = [(f"{name}.longest_doubling{suffix}", table["doubling_days"].max(), "days")]
        tables = {"details": keyed(table, {"region": region}), "metrics": metric_table(metrics)}
        results.append(Result(tables))
    return Result.joined(results)


def growth(total: "pd.Series[float]", window: int) -> pd.DataFrame:
    """The exponential rate over the `window` days up to each date. No growth never doubles."""
    earlier = total.shift(window, freq="D").reindex(total.index)
    rate = np.log(total / earlier.where(earlier > 0)) / window
    doubling = np.log(2) / np.where(rate > 0, rate, np.nan)
    return pd.DataFrame({"total": total, "rate": rate, "doubling_days": doubling}).reset_index()
