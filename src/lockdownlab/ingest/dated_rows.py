"""The rows that have a date, and an account of the others: totals, footnotes, or a fault."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.date_columns import date_candidates, only_date_column
from lockdownlab.ingest.date_pairs import find_periods, is_period_start
from lockdownlab.ingest.dates import looks_like_date
from lockdownlab.ingest.findings import Findings, listing, quote, quote_all
from lockdownlab.ingest.numbers import looks_like_number, parse_number
from lockdownlab.ingest.period_labels import Unit, unit_of, week_of
from lockdownlab.ingest.table import RawTable
from lockdownlab.ingest.values import read_dates
from lockdownlab.ingest.vocabulary import is_missing, is_total, normalize


@dataclass(frozen=True)
class Calendar:
    """What the dates themselves, and their headers, say about the period of a value."""

    header: str = ""
    unit: Unit | None = None
    """Set if the dates name whole weeks or months. They are then the last days of those."""
    is_start: bool = False
    """Whether the dates are the first days of their periods."""
    lengths: "pd.Series[int] | None" = None
    """The days of each period by its last day, if the file gives its first day too."""


@dataclass(frozen=True)
class DatedRows:
    """A table divided by whether the date in `column` can be read."""

    table: RawTable
    column: int
    dates: NDArray[np.datetime64]
    others: RawTable
    calendar: Calendar

    @property
    def days(self) -> NDArray[np.intp]:
        """Each row's days since the first date."""
        return np.asarray(self.dates - self.dates.min()).astype(np.intp)

    def explain_others(
        self, value_columns: list[int], values: NDArray[np.float64], findings: Findings
    ) -> None:
        """Say why the rows without a date are left out, or refuse one whose date is mistyped.

        `values` are those of the dated rows. A line list has no `value_columns`.
        """
        if len(self.others.rows):
            _explain(self, value_columns, values, findings)


def find_dated_rows(table: RawTable, source: DataSource, findings: Findings) -> DatedRows:
    """Choose the column of dates, and read it."""
    candidates = date_candidates(table, source)
    lengths = None
    if periods := find_periods(table, candidates, source, findings):
        column, dates, lengths = periods
    else:
        column = only_date_column(table, candidates, findings)
        dates = read_dates(table, column, source, findings)
    undated = np.isnat(dates)
    if undated.all():
        raise _no_dates(table, column)
    dated, dates = table.keep(~undated), dates[~undated]
    units = {unit_of(text, source.date_format) for text in dated.sample(column)}
    unit = units.pop() if len(units) == 1 else None
    is_start = not unit and lengths is None and is_period_start(dated, column, dates, source)
    calendar = Calendar(table.headers[column], unit, is_start, lengths)
    return DatedRows(dated, column, dates, table.keep(undated), calendar)


def _no_dates(table: RawTable, column: int) -> DataError:
    example = next(iter(table.sample(column)), "")
    remedy = f"Set {option('date_format')}, as in %d/%m/%Y, or {option('date_column')}."
    if short := re.fullmatch(r"[A-Za-z]{3}([-/ ])\d\d", example):
        remedy = (
            f"If that is a month and a year, use {option('date_format', f'%b{short[1]}%y')}. "
            "If it is a day, add the year in the file."
        )
    return DataError(
        f"column {quote(table.headers[column])} has no date that can be read, with a year and a "
        f"day, week or month; it holds {quote(example)}. {remedy}"
    )


def _explain(
    dated: DatedRows, value_columns: list[int], values: NDArray[np.float64], findings: Findings
) -> None:
    table, date_column = dated.others, dated.column
    inside = table.rows < dated.table.rows[-1]
    header = table.headers[date_column]
    repeated = table.rows_where(date_column, lambda text: normalize(text) == normalize(header))
    missing = table.rows_where(date_column, is_missing)
    totals = table.rows_where(date_column, is_total)
    if value_columns:
        for column in table.columns:
            totals |= missing & table.rows_where(column, is_total)
        texts, positions = table.distinct(value_columns)
        has_number = np.array([looks_like_number(text) for text in texts])[positions].any(axis=1)
        counts = np.array([looks_like_number(t) and t != "0" for t in texts])[positions].any(axis=1)
    else:
        has_number = counts = inside | (np.count_nonzero(table.codes, axis=1) > 1)

    mistyped = table.rows_where(date_column, looks_like_date) | (has_number & inside & ~missing)
    # A table of years and weeks has an empty or zero week 53 even where the year has none.
    is_week_53 = table.rows_where(date_column, lambda text: (week_of(text) or (0, 0))[1] == 53)
    mistyped &= counts | ~is_week_53
    if len(faults := np.flatnonzero(mistyped & ~totals & ~repeated)):
        text = table.texts[table.codes[faults[0], date_column]]
        raise invalid_date(f"row {table.rows[faults[0]]:,}, column {quote(header)}:", text)
    lost = counts & ~totals & ~repeated
    if totals.any():
        findings.note(f"Left out the totals in {_rows(table, totals)}.")
    if totals.sum() == 1 and value_columns:
        _check_totals(table.keep(totals), value_columns, values, findings)
    if lost.any():
        findings.warn(f"Left out data that have no date, in {_rows(table, lost)}.")
    if (rest := ~totals & ~lost).any():
        findings.note(f"Left out {_rows(table, rest)}, with neither a date nor a count.")


def invalid_date(where: str, text: str) -> DataError:
    if week := week_of(text):
        return DataError(
            f"{where} {quote(text)} is not a valid date: {week[0]} has no week {week[1]} in the "
            "numbering of the other weeks. Correct it; early January may belong to the year before."
        )
    remedy = "" if looks_like_date(text) else f", or set {option('date_format')}"
    return DataError(f"{where} {quote(text)} is not a valid date. Correct it{remedy}.")


def _rows(table: RawTable, chosen: NDArray[np.bool_]) -> str:
    count = int(chosen.sum())
    return f"row{'s' if count > 1 else ''} {listing(table.rows[chosen], count)}"


def _check_totals(
    totals: RawTable, columns: list[int], values: NDArray[np.float64], findings: Findings
) -> None:
    wrong = []
    for column, series in zip(columns, values.T, strict=True):
        text = totals.texts[totals.codes[0, column]]
        stated = np.array([[parse_number(text, mark)] for mark in ".,"])
        # The total of a cumulative series is its highest value.
        computed = [np.nansum(series), np.nanmax(series, initial=0)]
        if looks_like_number(text) and not np.isclose(stated, computed).any():
            wrong.append(totals.headers[column])
    if wrong:
        findings.warn(f"The total in row {totals.rows[0]:,} is not the sum of {quote_all(wrong)}.")
