"""Turn data and plans into values of parameters."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats, Integers
from lockdownlab.config.clock import Clock
from lockdownlab.config.data import COUNT_KINDS, STRATA_KINDS
from lockdownlab.config.values import ByRegion, FromData
from lockdownlab.errors import DataError, require_known, suggest
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.model.definitions import Series
from lockdownlab.model.strata import Axes, StratifiedValues


def day_numbers(dates: "pd.Series[pd.Timestamp]", clock: Clock) -> "pd.Series[int]":
    return (dates - pd.Timestamp(clock.start)).dt.days + clock.first_day


def column_values(dataset: Dataset, column: str, regions: Sequence[str]) -> Floats:
    """A numeric column of a table of regions, in the order of `regions`."""
    numeric = dataset.table.set_index("region").select_dtypes("number")
    require_known(column, numeric.columns, "numeric column")
    return _pick(
        {str(key): x for key, x in numeric[column].dropna().items()}, regions, f"'{column}'"
    )


def column_names(dataset: Dataset, column: str) -> list[str]:
    """A column of a table of regions that holds names or codes."""
    require_known(column, dataset.table.columns, "column")
    names = dataset.table[column]
    if (blank := names.isna() | (names == "")).any():
        region = dataset.table["region"][blank].iloc[0]
        raise DataError(f"'{column}' is empty for '{region}'. Fill it in.")
    return [f"{name:.15g}" if isinstance(name, float) else name for name in names]


def by_region(value: ByRegion, regions: Sequence[str] | None) -> Floats:
    if regions is None:
        raise DataError("'by_region' needs the study's 'regions', or a fit by region.")
    fallback = {} if value.otherwise is None else dict.fromkeys(regions, value.otherwise)
    return _pick(fallback | value.by_region, regions, "by_region")[None]


def from_data(
    value: FromData, dataset: Dataset, regions: Sequence[str] | None, clock: Clock
) -> Floats | Series:
    if dataset.kind in STRATA_KINDS:
        key = "table" if dataset.kind == "strata" else "contacts"
        raise DataError(f"it is read as {dataset.kind}. Write {{{key}: {value.data}}}.")
    if value.region is not None:
        regions = [value.region]
    elif len(dataset.regions) == 1 and (regions is None or dataset.kind != "regions"):
        regions = dataset.regions
    elif regions is None:
        raise DataError(f"the data '{value.data}' have several regions. Choose one with 'region'.")
    if value.cumulative:
        require_new_cases(dataset, value.data)
    if dataset.kind == "regions":
        return column_values(dataset, value.column or "", regions)[None]
    if dataset.kind == "origin-destination" or value.column:
        raise DataError(
            f"'{value.data}' is read as {dataset.kind}. A parameter takes a series, whose column "
            "is the data's 'value_column', or a 'column' of a table of regions."
        )
    _pick(dict.fromkeys(dataset.regions, 0.0), regions, f"'{value.data}'")
    table = dataset.table.assign(day=day_numbers(dataset.table["date"], clock))
    if value.until is not None:
        table = table[table["day"] <= clock.day(value.until)]
        if not set(regions) <= set(table["region"]):
            raise DataError(f"'{value.data}' has no report by {value.until}. Set a later 'until'.")
    days = np.arange((table["day"] - table["days"].clip(lower=1)).min(), table["day"].max() + 2)
    groups = table.groupby("region")
    rows = [_daily(groups.get_group(region), days, value, dataset) for region in regions]
    if value.mean_of_first:
        wanted = clock.first_day + 1 + np.arange(value.mean_of_first)
        return np.array([[np.interp(wanted, days, row).mean() for row in rows]])
    return Series(np.array([rows]), int(days[0]), hold_ends=True)


def require_new_cases(dataset: Dataset, name: str) -> None:
    if dataset.kind not in COUNT_KINDS:
        raise DataError(
            f"'{name}' is read as {dataset.kind}, but counts of new cases are needed here. "
            "Choose other data, or set their 'kind'."
        )


def spread_over_days(rows: pd.DataFrame) -> tuple[Integers, Floats]:
    """The days that one region's reports cover, and each day's even share of its report.

    A cumulative series' first total covers no known days, and is left out.
    """
    lengths = rows["days"].to_numpy()
    if not lengths.any():
        raise DataError("one running total gives no count for any day. Add a second report.")
    days = np.repeat(rows["day"].to_numpy() - lengths.cumsum() + 1, lengths)
    shares = np.repeat(rows["value"].to_numpy(float) / lengths.clip(1), lengths)
    return days + np.arange(len(days)), shares


def _daily(rows: pd.DataFrame, days: np.ndarray, value: FromData, dataset: Dataset) -> Floats:
    """A value for each of `days`. A count is spread evenly over the days that it covers."""
    ends, values = rows["day"].to_numpy(), rows["value"].to_numpy(float)
    if value.cumulative:
        values = values.cumsum()
    elif dataset.kind not in ("active", "index"):
        ends, values = spread_over_days(rows)
    if value.running_max:
        values = np.maximum.accumulate(values)
    held = values[-value.hold_mean_of :].mean()
    return np.asarray(np.interp(days, ends, values, value.before, held))


def from_plan(
    rows: pd.DataFrame, regions: Sequence[str] | None, axes: Axes = ()
) -> Floats | Series | StratifiedValues:
    """One parameter's rows of a problem's `plans` table, in which strata follow one another."""
    rows = rows.assign(stratum=rows.groupby(["region", "period"]).cumcount())
    table = rows.pivot(index="region", columns=["stratum", "period"], values="value")
    table = table.sort_index(axis="columns")
    if regions and len(table) > 1:
        _pick(dict.fromkeys(table.index, 0.0), regions, "the optimum")
        table = table.loc[list(regions)]
    values = table.to_numpy(float).reshape(1, len(table), rows["stratum"].max() + 1, -1)
    values = np.moveaxis(values, 2, 0) if axes else values[:, :, 0]
    first, last = rows["first_day"].iloc[0], rows["last_day"].iloc[0]
    if np.isnan(first):
        return StratifiedValues(axes, values[..., 0]) if axes else values[..., 0]
    return Series(values, int(first), int(last - first) + 1, axes=axes)


def _pick(values: Mapping[str, float], regions: Sequence[str], what: str) -> Floats:
    if missing := [region for region in regions if region not in values]:
        listed = ", ".join(map(repr, missing[:10])) + (", ..." if len(missing) > 10 else "")
        raise DataError(
            f"{what} has no value for {listed}. {suggest(missing[0], values)} "
            "Add them, or match their spelling with the data's 'aliases'."
        )
    return np.array([values[region] for region in regions], dtype=float)
