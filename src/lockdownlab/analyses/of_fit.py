"""What the analyses of a fit share: going through its regions, and laying out draws."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from typing import Any

import numpy as np
import pandas as pd

from lockdownlab.analyses.kinds import OfFit
from lockdownlab.arrays import Floats
from lockdownlab.calibrate.mode import Mode
from lockdownlab.config.clock import Clock
from lockdownlab.config.values import split_name
from lockdownlab.errors import located
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result, keyed, metric_table


def each_region(
    context: Context, settings: OfFit, part: Part, analyze: Callable[[str | None], Result]
) -> Result:
    """The results of this part's regions, with a column and metric names that tell them apart."""
    regions = context.chosen_regions(settings.fit, settings.regions)
    results = []
    for region in progress(part.of(regions), "regions"):
        with located(f"region '{region}'") if region else nullcontext():
            tables = dict(analyze(region).tables)
        for name, table in tables.items():
            if name == "metrics":
                tables[name] = table.assign(
                    metric=table["metric"] + (f".{region}" if region else "")
                )
            elif "region" not in table:
                tables[name] = keyed(table, {"region": region or ""})
        results.append(Result(tables))
    return Result.joined(results)


def dates_of(days: Iterable[float | None], clock: Clock) -> pd.DatetimeIndex:
    return pd.DatetimeIndex([pd.NaT if day is None else clock.date(day) for day in days])


def draws_result(
    mode: Mode,
    points: Floats,
    diagnostics: Mapping[str, Any],
    metrics: Iterable[tuple[str, float, str]],
) -> Result:
    """The draws, and each parameter's median and 90% interval beside its diagnostics."""
    space, clock = mode.posterior.space, mode.posterior.comparison.simulator.clock
    values = space.values(points)
    names, days, regions = zip(*map(split_name, space.names), strict=True)
    low, median, high = np.quantile(values, [0.05, 0.5, 0.95], axis=0)
    summary: dict[str, Any] = {"region": [x or "" for x in regions]} if any(regions) else {}
    summary |= {"parameter": names, "date": dates_of(days, clock)}
    summary |= {"estimate": space.values(mode.point), "median": median}
    summary |= {"median_low": low, "median_high": high, **diagnostics}
    return Result(
        {
            "details": pd.DataFrame({"draw": np.arange(1, len(values) + 1), **space.named(values)}),
            "summary": pd.DataFrame(summary),
            "metrics": metric_table(metrics),
        }
    )
