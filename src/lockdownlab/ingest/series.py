"""From a file's records to one value per region and reporting period."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lockdownlab.config.data import DataSource, Kind, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.cumulative import new_cases
from lockdownlab.ingest.dataset import ALL_REGIONS
from lockdownlab.ingest.duplicates import settle_duplicates
from lockdownlab.ingest.findings import LISTED, Findings, counted, listing, places, quote_all
from lockdownlab.ingest.kinds import doubt_kind, infer_kind
from lockdownlab.ingest.layouts import Records, to_records
from lockdownlab.ingest.limits import MAX_DAYS, MAX_ROWS, require_within
from lockdownlab.ingest.regions import match_region, rename_regions
from lockdownlab.ingest.signals import require_signal
from lockdownlab.ingest.table import Table
from lockdownlab.ingest.totals import settle_totals
from lockdownlab.ingest.vocabulary import WEEK_START, is_measure

_KEY = ["region", "date"]
_LONG_SILENCE_DAYS = 180
_FEW_DATES = 3
_DUPLICATES_ADVICE = (
    f"If each row is a case, set {option('kind')} to linelist; if a column tells them apart, "
    f"use {option('region_column')} or {option('where')}. "
)


def clean_records(table: Table, source: DataSource, findings: Findings) -> Records:
    """One table's records, without totals, other regions, empty values or duplicates."""
    records = to_records(table, source, findings)
    frame = rename_regions(records.frame, source, findings)
    if not records.one_row_per_case:
        frame = settle_totals(frame, source, findings)
    _check_span(frame["date"], findings)
    _doubt_regions(list(frame["region"].unique()), source, findings)
    if records.one_row_per_case:
        frame = _count_by_day(frame, 7 if records.iso_weeks else 1)
    if source.region is not None:
        frame = frame[frame["region"] == match_region(source, frame["region"].unique())]
    empty = frame["value"].isna()
    if source.blanks == "zero":
        frame = frame.fillna({"value": 0.0})
    elif empty.any():
        findings.note(
            f"Treated {counted(int(empty.sum()), 'empty value')} as missing; "
            f"{option('blanks')} can make them zero."
        )
        frame = frame[~empty]
    if frame.empty:
        raise DataError(f"there are no values to read. Check {option('value_column')}.")
    frame = settle_duplicates(frame, [*_KEY, "part"], places, source, findings, _DUPLICATES_ADVICE)
    return replace(records, frame=frame)


def to_series(
    sheets: list[Records], source: DataSource, findings: Findings
) -> tuple[pd.DataFrame, Kind]:
    """The tidy table `date, region, value, days` of the sheets added up, and its kind."""
    kind = infer_kind(sheets[0], source, findings)
    series = _add_up(_stack(sheets), kind, findings)
    if source.sum_regions:
        findings.note(f"Added up {counted(series['region'].nunique(), 'region')}.")
        everywhere = pd.Categorical([ALL_REGIONS]).repeat(len(series))
        parts = series.assign(part=series["region"].cat.codes, region=everywhere)
        series = _add_up(parts, kind, findings)
    require_signal(sheets[0].value_header, series["value"], source, findings)
    doubt_kind(series, kind, findings)
    if kind == "cumulative":
        series = new_cases(series, source, findings)
    elif kind == "weekly":
        series = _as_weeks(series, sheets[0], source, findings)
    else:
        series = series.assign(days=7 if kind == "linelist" and sheets[0].iso_weeks else 1)
    _report_gaps(series, kind, findings)
    if len(negative := series[series["value"] < 0]):
        findings.warn(f"Negative values are kept as they are: {places(negative)}.")
    tidy = series[["date", "region", "value", "days"]].astype({"region": "str"})
    return tidy.reset_index(drop=True), kind


def _check_span(column: "pd.Series[pd.Timestamp]", findings: Findings) -> None:
    """A mistyped year puts a date or two far from all others."""
    dates = pd.DatetimeIndex(column.unique()).sort_values()
    if len(dates) and (dates[-1] - dates[0]).days > MAX_DAYS:
        raise DataError(
            f"the dates run from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}, and the limit "
            f"is {MAX_DAYS:,} days. Look for a mistyped year."
        )
    for gap in np.flatnonzero((dates[1:] - dates[:-1]).days > _LONG_SILENCE_DAYS).tolist():
        if min(gap + 1, len(dates) - gap - 1) <= _FEW_DATES:
            findings.warn(
                f"There is no report between {dates[gap]:%Y-%m-%d} and {dates[gap + 1]:%Y-%m-%d}. "
                "Look for a mistyped date."
            )


def _doubt_regions(regions: list[str], source: DataSource, findings: Findings) -> None:
    """A column that says 'confirmed' or 'deaths' tells rows apart just as regions do."""
    if source.region is None and len(regions) > 1 and all(map(is_measure, regions)):
        findings.warn(
            f"The regions {quote_all(regions)} look like different quantities. Choose one with "
            f"{option('region')} or {option('where')}."
        )


def _count_by_day(cases: pd.DataFrame, step_days: int) -> pd.DataFrame:
    """A line list leaves no day out: a day without a row had no case."""
    counts = cases.groupby(_KEY)["value"].sum()
    span = pd.date_range(cases["date"].min(), cases["date"].max(), freq=f"{step_days}D", unit="s")
    regions = counts.index.unique("region")
    require_within(len(regions) * len(span), MAX_ROWS, "region-days")
    grid = pd.MultiIndex.from_product([regions, span], names=_KEY)
    return counts.reindex(grid, fill_value=0.0).reset_index().assign(part=0, row=0)


def _stack(sheets: list[Records]) -> pd.DataFrame:
    """Each sheet is one more part of its regions."""
    if len(sheets) == 1:
        return sheets[0].frame
    frames = [
        sheet.frame.assign(part=sheet.frame["part"] * len(sheets) + number)
        for number, sheet in enumerate(sheets)
    ]
    return (
        pd.concat(frames, ignore_index=True)
        .astype({"region": "str"})
        .astype({"region": "category"})
    )


def _add_up(records: pd.DataFrame, kind: Kind, findings: Findings) -> pd.DataFrame:
    """Sum the parts of each region, sorted by region and date."""
    if records["part"].min() == records["part"].max():
        return records[[*_KEY, "value"]].sort_values(_KEY, ignore_index=True)
    if kind == "cumulative":
        # Summing differences carries a silent part's last count forward.
        records = records.sort_values("date")
        steps = records.groupby(["region", "part"])["value"].diff().fillna(records["value"])
        records = records.assign(value=steps)
    series = records.groupby(_KEY, as_index=False).agg(
        value=("value", "sum"), parts=("part", "size")
    )
    expected = records.groupby("region")["part"].nunique()
    partial = series["parts"] < expected.reindex(series["region"]).to_numpy()
    if kind == "cumulative":
        series["value"] = series.groupby("region")["value"].cumsum()
    if partial.any():
        is_level = kind in ("active", "index")
        outcome = "are left out" if is_level else "hold the other parts only"
        if kind == "cumulative":
            outcome = "use that part's previous count"
        findings.warn(f"Sums that lack a part {outcome}: {places(series[partial])}.")
        series = series[~partial] if is_level else series
    if series.empty:
        raise DataError("no date has a value for every part to add up. Choose fewer parts.")
    return series[[*_KEY, "value"]]


def _as_weeks(
    series: pd.DataFrame, records: Records, source: DataSource, findings: Findings
) -> pd.DataFrame:
    overlapping = series[series.groupby("region")["date"].diff().dt.days < 7]
    if len(overlapping):
        raise DataError(
            f"weekly reports must be at least 7 days apart, but these follow sooner: "
            f"{places(overlapping)}. Correct the dates, or change {option('kind')}."
        )
    if records.iso_weeks:
        findings.note("Each ISO week is dated by its Sunday.")
        return series.assign(days=7)
    side = source.week_dates or ("start" if WEEK_START.occur_in(records.date_header) else "end")
    if not source.week_dates:
        findings.note(f"Each date is taken as the {side} of its week; see {option('week_dates')}.")
    return series.assign(date=series["date"] + np.timedelta64(6 * (side == "start"), "D"), days=7)


def _report_gaps(series: pd.DataFrame, kind: Kind, findings: Findings) -> None:
    previous = series.groupby("region")["date"].shift()
    steps = (series["date"] - previous).dt.days
    late = steps > (7 if kind == "weekly" or steps.min() == 7 else 1)
    if not late.any():
        return
    gaps = pd.DataFrame({"after": previous[late], "before": series["date"][late]})
    gaps = gaps.drop_duplicates().sort_values(["after", "before"])
    spans = (
        f"{after:%Y-%m-%d} and {before:%Y-%m-%d}"
        for after, before in gaps[:LISTED].itertuples(index=False)
    )
    outcome = (
        "their cases are in the next" if kind == "cumulative" else "they are missing, not zero"
    )
    regions = list(series["region"][late].unique())
    where = "" if regions == [ALL_REGIONS] else f" in {quote_all(regions)}"
    findings.note(
        f"Some days have no report{where}, so {outcome}: between {listing(spans, len(gaps))}."
    )
