"""Turn a table's columns into numbers and dates, naming the cell that is neither."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lockdownlab.arrays import Floats
from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.cells import Texts
from lockdownlab.ingest.dates import ISO_HOUR_LENGTH, is_iso_stamp, parse_dates, without_time
from lockdownlab.ingest.findings import LISTED, Findings, quote
from lockdownlab.ingest.numbers import looks_like_number, parse_numbers, proven_mark
from lockdownlab.ingest.period_labels import week_of
from lockdownlab.ingest.suppression import find_ranges
from lockdownlab.ingest.table import RawTable
from lockdownlab.ingest.vocabulary import YEAR, is_missing
from lockdownlab.ingest.weeks import choose_system

_SAMPLED_TEXTS = 10_000
_LONGEST_MARK = 40
_MANY_WHOLE = 10
_SLICE = 500_000


def read_numbers(
    table: RawTable, columns: Sequence[int], source: DataSource, findings: Findings, *, counts: bool
) -> Floats:
    """Rows × `columns` of numbers, NaN where missing. `counts` are expected to be whole."""
    texts, positions = table.distinct(columns)
    return _parse(table, columns, texts, positions, source, findings, counts)[positions]


def read_amounts(
    table: RawTable, columns: Sequence[int], source: DataSource, findings: Findings, *, counts: bool
) -> tuple[Floats, Floats]:
    """As `read_numbers`, and each number's slack: how far either way the truth may lie.

    A suppressed cell such as '<5' is the middle of its range. Any other has no slack.
    """
    texts, positions = table.distinct(columns)
    ranges = find_ranges(texts, source, findings, counts)
    for position in ranges:
        texts[position] = ""
    numbers = _parse(table, columns, texts, positions, source, findings, counts, could_hide=True)
    slack = np.zeros(len(texts))
    for position, (low, high) in ranges.items():
        numbers[position], slack[position] = (low + high) / 2, (high - low) / 2
    return numbers[positions], slack[positions]


def _parse(
    table: RawTable,
    columns: Sequence[int],
    texts: list[str],
    positions: NDArray[np.intp],
    source: DataSource,
    findings: Findings,
    counts: bool,
    could_hide: bool = False,
) -> Floats:
    if source.missing_values:
        texts = ["" if text in source.missing_values else text for text in texts]
    mark = source.decimal or proven_mark(texts) or _likely_mark(table, texts, counts, findings)
    if mark == "," and not source.decimal:
        findings.note("Numbers are read with a decimal comma; a dot separates thousands.")
    numbers = parse_numbers(texts, mark)
    faults = [int(i) for i in np.flatnonzero(np.isnan(numbers)) if not is_missing(texts[i])]
    if faults:
        row, column = np.argwhere(positions == faults[0])[0]
        text = texts[faults[0]]
        listed = [*source.missing_values, *(texts[i] for i in faults[:LISTED])]
        remedy = f"Correct it, or read it as no value with {option('missing_values', listed)}."
        if len(text) > _LONGEST_MARK:
            remedy = "Correct or empty the cell."
        elif could_hide and not any(map(str.isdigit, text)):
            hidden = option("suppressed", {text: ["1", "4"]})
            remedy += f" If it hides a small count, give its range, as in {hidden}."
        raise DataError(
            f"row {table.rows[row]:,}, column {quote(table.headers[columns[column]])}: "
            f"{quote(text)} is not a number with '{mark}' as its decimal mark. {remedy}"
        )
    if "%" in "".join(texts):
        findings.note("Percent signs are dropped: 5% is read as 5.")
    return numbers


def _likely_mark(table: RawTable, texts: list[str], counts: bool, findings: Findings) -> str:
    """The decimal mark where every number, like 1,234, could be read with either."""
    doubtful = next((t for t in texts if ("." in t or "," in t) and looks_like_number(t)), None)
    if doubtful is None:
        return "."
    written, other = (",", ".") if "," in doubtful else (".", ",")
    # Programs that write three decimals write them for every number, small ones too.
    among_whole = any(text.isdigit() for text in texts)
    if written == ".":
        # Among many whole counts that reach the hundreds, a few 1.218 are thousands.
        whole = [len(text) for text in texts if text.isdigit()]
        reach_thousands = len(whole) >= max(_MANY_WHOLE, len(texts) / 2) and max(whole) > 2
        thousands = counts and (table.delimiter == ";" or reach_thousands)
        decimals = table.delimiter != ";" and not (counts and among_whole)
        decimals |= all(text.endswith(".000") for text in texts if text)
    else:
        thousands = counts or table.delimiter == ","
        decimals = table.delimiter == ";" and all(t.endswith(",000") for t in texts if t)
    if decimals:
        return written
    if thousands:
        findings.note(f"In numbers such as {quote(doubtful)}, '{written}' separates thousands.")
        return other
    if elsewhere := proven_mark(table.texts[:_SAMPLED_TEXTS]):
        return elsewhere
    raise DataError(
        f"the number {quote(doubtful)} is ambiguous: '{written}' may mark decimals or thousands. "
        f"Name the decimal mark: {option('decimal', '.')} or {option('decimal', ',')}."
    )


def read_dates(
    table: RawTable, columns: int | list[int], source: DataSource, findings: Findings
) -> NDArray[np.datetime64]:
    """The date in each cell of the `columns`, NaT where it has none."""
    codes = table.codes[:, columns]
    positions, used = pd.factorize(codes.ravel())
    if len(used) > _SAMPLED_TEXTS:
        merged, texts = _days_of_stamps(table.texts, used)
        positions = merged[positions]
    else:
        texts = table.texts[used].tolist()
    header = table.headers[np.ravel(columns)[-1]]
    return read_labels(texts, header, table, source, findings)[positions].reshape(codes.shape)


def _days_of_stamps(texts: Texts, used: NDArray[np.int32]) -> tuple[NDArray[np.intp], list[str]]:
    """Millions of time stamps fall on few days. Each one's position among those, and the days."""
    days: dict[str, int] = defaultdict(count().__next__)
    merged = []
    for start in range(0, len(used), _SLICE):
        stamps = texts[used[start : start + _SLICE]]
        positions, hours = pd.factorize(stamps.astype(f"U{ISO_HOUR_LENGTH}").astype(object))
        if not all(map(is_iso_stamp, hours)):
            positions, hours = np.arange(len(stamps)), stamps.astype(object)
        merged.append(np.array([days[without_time(text)] for text in hours])[positions])
    return np.concatenate(merged), list(days)


def read_labels(
    texts: list[str], header: str, table: RawTable, source: DataSource, findings: Findings
) -> NDArray[np.datetime64]:
    """The dates of distinct `texts`. The rest of the table may tell how weeks are numbered."""
    weeks = {week for text in texts if (week := week_of(text, source.date_format))}
    if not weeks:
        return parse_dates(texts, source.date_format, findings)
    headers = [header, table.period_header, *filter(YEAR.occur_in, table.headers)]
    context = " ".join([table.preamble, *table.headers[:100]])
    system = choose_system(weeks, headers, context, source, findings)
    return parse_dates(texts, source.date_format, findings, system)
