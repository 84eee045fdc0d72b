"""Decide which columns of a series hold its dates."""

import re
from dataclasses import replace

import numpy as np

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest import vocabulary as words
from lockdownlab.ingest.dates import looks_like_date, looks_like_serial, looks_like_stamp
from lockdownlab.ingest.findings import Findings, quote, quote_all
from lockdownlab.ingest.period_labels import unit_of
from lockdownlab.ingest.signals import signals_named
from lockdownlab.ingest.table import RawTable

_VERSION = words.Words(r"as\s?of issue version vintage datenstand")
_RANGE_MARK = re.compile(r"\s+(?:[-–]|to|au|bis|al?)\s+|\s*[~～]\s*|(?<=\d{4}-\d\d-\d\d)[/–_]")  # noqa: RUF001


def date_headers(table: RawTable, source: DataSource) -> list[int]:
    """The columns headed by a date, in a table that has a column for each date."""
    if source.date_column:
        return []
    dated = [c for c in table.columns if looks_like_date(table.headers[c])]
    if not dated and source.date_format and not date_columns(table):
        dated = [c for c in table.columns if unit_of(table.headers[c], source.date_format)]
    if dated or date_columns(table):
        return dated
    # Five digits may as well be postal codes, unless they step by days or weeks.
    serials = [c for c in table.columns if looks_like_serial(table.headers[c])]
    steps = np.abs(np.diff([int(table.headers[c][:5]) for c in serials]))
    return serials if len(steps) and np.median(steps) in (1, 7) else []


def date_columns(table: RawTable) -> list[int]:
    """The columns that hold dates, weeks or months."""
    return [c for c in table.columns if table.mostly(c, looks_like_date)] or [
        c
        for c in table.columns
        if (words.DATE.occur_in(table.headers[c]) or (c == 0 and table.is_unnamed(c)))
        and table.mostly(c, lambda text: looks_like_serial(text) or looks_like_stamp(text))
    ]


def is_version(header: str) -> bool:
    """Whether a column gives the day on which each value was published or revised."""
    return _VERSION.occur_in(header)


def date_candidates(table: RawTable, source: DataSource) -> list[int]:
    """The declared column of dates, or else those that could date the reports."""
    if source.date_column:
        return [table.find(source.date_column, "date_column")]
    candidates = date_columns(table)
    if not candidates:
        names = (words.DATE, words.WEEK, words.MONTH)
        return [c for w in names for c in table.columns if w.make_up(table.headers[c])][:1]
    preferences = [
        lambda c: not is_version(table.headers[c]),
        lambda c: table.count_distinct(c) > 1,
        lambda c: words.normalize(table.headers[c]) == "date",
        lambda c: not table.mostly(c, lambda text: unit_of(text) is not None),
        lambda c: not table.mostly(c, lambda text: unit_of(text) == "month"),
        lambda c: source.signal != "cases" and signals_named(table.headers[c]) == [source.signal],
    ]
    for prefer in preferences:
        if len(candidates) > 1:
            candidates = list(filter(prefer, candidates)) or candidates
    return candidates


def only_date_column(table: RawTable, candidates: list[int], findings: Findings) -> int:
    """The one candidate, or else a refusal."""
    if not candidates:
        first_row = ", ".join(filter(None, table.texts[table.codes[0]]))
        raise DataError(
            f"there is no column of dates among {quote_all(table.headers)}; row "
            f"{table.rows[0]} is {quote(first_row)}. The file must be a table with dates and "
            "counts in cells of their own, not sentences. If it is, use "
            f"{option('date_column')} and {option('date_format')}."
        )
    headers = [table.headers[column] for column in candidates]
    if len(candidates) > 1:
        raise DataError(
            f"several columns hold dates: {quote_all(headers)}. "
            f"Choose one, as in {option('date_column', table.name_of(candidates[0]))}."
        )
    findings.note(f"Dates are taken from {quote(headers[0])}.")
    return candidates[0]


def split_date_ranges(table: RawTable) -> RawTable:
    """A column of cells such as '2024-01-01 to 2024-01-07' becomes its ends, and one of starts."""

    def is_range(text: str) -> bool:
        ends = _RANGE_MARK.split(text)
        return len(ends) == 2 and all(map(looks_like_date, ends))

    column = next((c for c in table.columns if table.mostly(c, is_range)), None)
    if column is None:
        return table
    texts, positions = table.distinct(column)
    ends = [_RANGE_MARK.split(text) if is_range(text) else ["", text] for text in texts]
    wider = replace(
        table,
        headers=[*table.headers, f"start of {table.headers[column]}"],
        codes=np.pad(table.codes, ((0, 0), (0, 1))),
    )
    wider = wider.with_column(column, [last for _, last in ends], positions)
    return wider.with_column(len(table.headers), [first for first, _ in ends], positions)
