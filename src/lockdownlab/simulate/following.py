"""Set a clock by the reports that it follows."""

from collections.abc import Callable

import pandas as pd

from lockdownlab.config.clock import Clock
from lockdownlab.errors import DataError
from lockdownlab.ingest.dataset import Dataset

_BEFORE_FIRST_CASE = pd.Timedelta(days=7)


def bound_clock(clock: Clock, dataset: Callable[[str], Dataset]) -> Clock:
    """A clock with a fixed start, on which the latest report is day 0."""
    if not clock.follows:
        return clock
    reports = pd.concat([_reports(name, dataset(name)) for name in clock.follows])
    last = reports["date"].max()
    earliest = last + pd.Timedelta(days=clock.first_day)
    counted = reports[reports["days"] > 0]
    cases = counted["date"][(counted["value"] > 0) & (counted["date"] > earliest)]
    if len(cases):
        counted = counted[counted["date"] >= cases.min() - _BEFORE_FIRST_CASE]
    if counted.empty:
        raise DataError("clock.follows: one running total gives no new cases. Add a second report.")
    start = max(earliest, (counted["date"] - pd.to_timedelta(counted["days"], unit="D")).min())
    return Clock(start=start.date(), first_day=(start - last).days)


def _reports(name: str, dataset: Dataset) -> pd.DataFrame:
    if "date" not in dataset.table or dataset.kind == "regions":
        raise DataError(f"clock.follows: '{name}' is read as {dataset.kind}. Name a dated series.")
    table = dataset.table.dropna(subset="value")
    return table.assign(days=1) if dataset.kind in ("active", "index") else table
