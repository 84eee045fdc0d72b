"""Dates that only their headers reveal: a year, a week, a month or a day in each column."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest import vocabulary as words
from lockdownlab.ingest.date_columns import date_columns, is_version
from lockdownlab.ingest.findings import Findings, quote, quote_all
from lockdownlab.ingest.period_labels import Unit, month_number, week_number
from lockdownlab.ingest.table import RawTable, first_rows, split
from lockdownlab.ingest.weeks import system_named

_YEAR = re.compile(r"((?:19|20)\d\d)(?:\.0|年|(?: ?[-/–] ?)((?:19|20)?\d\d))?")
_YEAR_AND_NUMBER = re.compile(
    r"(?P<year>(?:19|20)\d\d)[-/_. ]?(?P<number>\d\d?)|(?P<first>\d\d?)[-/_. ](?P<last>\d{4})"
)
_PERIOD = words.Words(r"dates? period\w* time zeitraum fecha datum")
_NOT_THE_DATE = words.Words(r"birth\w* born age geburt\w* previous last gestation\w*")
_PERIODS_A_YEAR: dict[Unit, int] = {"week": 52, "month": 12}


def join_date_parts(table: RawTable, source: DataSource, findings: Findings) -> RawTable:
    """Rewrite such dates as one column of days, weeks or months, unless there are plain dates."""
    if source.kind in ("regions", "origin-destination"):
        return table
    for column in table.columns:
        if _PERIOD.occur_in(table.headers[column]) or _unit_headed(table.headers[column]):
            table = _with_compact_periods(table, column, source, findings)
    year, week, month, day = find_parts(table, source)
    if year is not None and month is not None and day is not None:
        parts = [year, month, day]
    elif (period := month if week is None else week) is not None:
        parts = [period] if year is None else [year, period]
    else:
        _refuse_quarters(table, source)
        return table
    if not _are_the_dates(table, parts, source):
        return table
    groups = split(np.zeros(len(table.rows), dtype=np.intp), table, parts)
    written = table.texts[table.codes[first_rows(groups)][:, parts]].tolist()
    if len(parts) == 3:
        meaning, dates = "dates", ["-".join(texts) if all(texts) else "" for texts in written]
    else:
        unit: Unit = "month" if week is None else "week"
        meaning, dates = f"{unit}s", _period_labels(written, unit, source, findings)
    findings.note(f"Read {quote_all(table.headers[c] for c in parts)} as {meaning}.")
    # A row of totals or a footnote keeps its words.
    dates = [date or " ".join(texts).strip() for date, texts in zip(dates, written, strict=True)]
    declared = table.find(source.date_column, "date_column") if source.date_column else parts[-1]
    return table.without(parts).with_column(declared, dates, groups)


def _refuse_quarters(table: RawTable, source: DataSource) -> None:
    quarters = [c for c in table.columns if words.QUARTER.make_up(table.headers[c])]
    is_undated = bool(quarters) and not source.date_format and not date_columns(table)
    if (
        is_undated
        and table.count_distinct(quarters[0]) > 1
        and table.mostly(quarters[0], lambda text: bool(re.search(r"\d", text)))
    ):
        raise DataError(
            "quarters cannot be read by their names. Add their dates under 'start' and 'end'."
        )


def find_parts(
    table: RawTable, source: DataSource
) -> tuple[int | None, int | None, int | None, int | None]:
    """The columns of years, weeks, months and days, by both their headers and their cells."""

    def headed(names: words.Words, test: Callable[[str], object]) -> list[int]:
        found = [
            c
            for c, header in enumerate(table.headers)
            if names.occur_in(header)
            and not (words.is_measure(header) or _NOT_THE_DATE.occur_in(header))
            and not any(map(str.isdigit, header.removesuffix("8601")))
            and table.mostly(c, lambda text: bool(test(text)))
        ]
        return sorted(found, key=lambda c: not names.make_up(table.headers[c]))

    def numbered(columns: list[int], system: str | None) -> int | None:
        """A file may number its weeks both ways, each with its own year."""
        fitting = [c for c in columns if system and system_named(table.headers[c]) == system]
        chosen = [c for c in columns if table.headers[c] == source.date_column]
        return next(iter(chosen or fitting or columns), None)

    week = numbered(headed(words.WEEK, week_number), source.weeks)
    system = None if week is None else system_named(table.headers[week])
    years = headed(words.YEAR, is_year)
    year = numbered([c for c in years if table.mostly(c, str.isdigit)] or years, system)
    months = headed(words.MONTH, month_number)
    days = [c for c in headed(words.DAY, str.isdigit) if words.DAY.make_up(table.headers[c])]
    return year, week, next(iter(months), None), next(iter(days), None)


def is_year(text: str) -> bool:
    """Whether `text` is a year, or a season such as 2023-24."""
    match = _YEAR.fullmatch(text)
    return bool(match and (not match[2] or int(match[2]) % 100 == (int(match[1]) + 1) % 100))


def _are_the_dates(table: RawTable, parts: list[int], source: DataSource) -> bool:
    if source.date_column:
        return table.find(source.date_column, "date_column") in parts
    varies = any(table.count_distinct(part) > 1 for part in parts)
    for column in date_columns(table):
        if not is_version(table.headers[column]) and (
            table.count_distinct(column) > 1 or not varies
        ):
            return False
    if source.date_format and "%V" not in source.date_format:
        others = (header for c, header in enumerate(table.headers) if c not in parts)
        return not any(map(words.DATE.make_up, others))
    # A table of regions may say which month it describes.
    is_month = words.MONTH.occur_in(table.headers[parts[-1]])
    return varies or bool(source.kind) or (len(parts) > 1 and not is_month)


def _period_labels(
    written: list[list[str]], unit: Unit, source: DataSource, findings: Findings
) -> list[str]:
    numbers = [(week_number if unit == "week" else month_number)(texts[-1]) for texts in written]
    if len(written[0]) == 1:
        return labels_in_year(numbers, unit, source, findings)
    years = [_YEAR.fullmatch(texts[0]) if is_year(texts[0]) else None for texts in written]
    opening = _season_opening(numbers, unit) if any(year and year[2] for year in years) else 0
    return [
        label(int(year[1]) + bool(year[2] and number < opening), number, unit)
        if year and number
        else ""
        for year, number in zip(years, numbers, strict=True)
    ]


def label(year: int, number: int, unit: Unit) -> str:
    """A week or month in a spelling that needs no header."""
    return f"{year}-W{number:02}" if unit == "week" else f"{year}M{number:02}"


def labels_in_year(
    numbers: Sequence[int | None], unit: Unit, source: DataSource, findings: Findings
) -> list[str]:
    """Labels for weeks or months that have no year, in the file's order. None gives ''."""
    if source.year is None:
        raise DataError(
            f"the {unit}s have no year. Give the year of the first, as in {option('year', '2024')}."
        )
    opening = _opening_before_new_year(numbers, unit) or 0
    rest = f", and those before {unit} {opening} in {source.year + 1}" if opening else ""
    findings.note(f"The {unit}s are taken to be in {source.year}{rest}.")
    return [label(source.year + (n < opening), n, unit) if n else "" for n in numbers]


def _opening_before_new_year(numbers: Sequence[int | None], unit: Unit) -> int | None:
    """The first of weeks such as 51, 52, 1, 2, which may also be listed backward."""
    listed = list(dict.fromkeys(filter(None, numbers)))
    for order in (listed, listed[::-1]):
        falls = np.flatnonzero(np.diff(order) < 0)
        is_round = len(falls) == 1 and order[-1] < order[0]
        if is_round and min(order) + _PERIODS_A_YEAR[unit] - max(order) <= 2:
            return order[0]
    return None


def _season_opening(numbers: Sequence[int | None], unit: Unit) -> int:
    middle = _PERIODS_A_YEAR[unit] // 2
    if opening := _opening_before_new_year(numbers, unit):
        return opening
    if {middle, middle + 1} <= set(numbers):
        raise DataError(
            f"the file does not show in which {unit} a season begins. Add a column headed 'year'."
        )
    return middle + 1


def _unit_headed(header: str) -> Unit | None:
    if words.is_measure(header) or _NOT_THE_DATE.occur_in(header):
        return None
    return (
        "week" if words.WEEK.occur_in(header) else "month" if words.MONTH.occur_in(header) else None
    )


def is_compact_period(text: str) -> bool:
    """Whether `text` is a year and a number, such as 202401: a week or a month."""
    match = _YEAR_AND_NUMBER.fullmatch(text)
    return match is not None and len(text) > 5 and int(match["number"] or match["first"]) <= 53


def _with_compact_periods(
    table: RawTable, column: int, source: DataSource, findings: Findings
) -> RawTable:
    header = table.headers[column]
    if source.date_format or not table.mostly(column, is_compact_period):
        return table
    unit = _unit_headed(header)
    # Beside plain dates, SE may be Sweden, with about 200,000 cases.
    is_doubtful = unit is None or (
        len(header) < 3 and not any(map(words.START.occur_in, table.headers))
    )
    if is_doubtful and date_columns(table) and source.date_column != header:
        return table
    texts, positions = table.distinct(column)
    return table.with_column(column, compact_labels(texts, unit, source, findings), positions)


def compact_labels(
    texts: list[str], unit: Unit | None, source: DataSource, findings: Findings
) -> list[str]:
    """Texts such as 202401 as labels of weeks or months. Other texts stay as they are."""
    periods = {
        text: (int(match["year"] or match["last"]), int(match["number"] or match["first"]))
        for text in texts
        if (match := _YEAR_AND_NUMBER.fullmatch(text))
    }
    example, pairs = next(iter(periods)), set(periods.values())
    if unit is None:
        if source.kind == "monthly":
            unit = "month"
        elif source.kind == "weekly" or source.weeks or max(number for _, number in pairs) > 12:
            unit = "week"
        elif re.search("[-/.]", example) or any((y + 1, 1) in pairs for y, n in pairs if n == 12):
            unit = "month"
            findings.note(f"If {quote(example)} is a week, use {option('weeks', 'iso')}.")
        else:
            raise DataError(
                f"{quote(example)} may be a week or a month. Use {option('kind', 'weekly')} or "
                f"{option('kind', 'monthly')}; for another kind, head the column 'week' or 'month'."
            )
    findings.note(f"Dates such as {quote(example)} are read as a year and a {unit}.")
    return [label(*periods[text], unit) if text in periods else text for text in texts]
