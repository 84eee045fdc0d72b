"""Keep the rows that are wanted: by `where`, by the signal, and each value's latest version."""

import numpy as np
import pandas as pd

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError, suggest
from lockdownlab.ingest import columns, signals
from lockdownlab.ingest import vocabulary as words
from lockdownlab.ingest.date_columns import date_columns, date_headers, is_version
from lockdownlab.ingest.findings import Findings, counted, quote
from lockdownlab.ingest.table import RawTable, split
from lockdownlab.ingest.values import read_dates

_MOST_MEASURES = 100


def select_rows(table: RawTable, source: DataSource, findings: Findings) -> RawTable:
    """The rows that `where` keeps."""
    for header, wanted in source.where.items():
        column = table.find(header, "where")
        chosen = table.rows_where(column, lambda text: text.casefold() == wanted.casefold())  # noqa: B023
        if not chosen.any():
            raise DataError(
                f"{option('where')} keeps no row: none has {quote(wanted)} under {quote(header)}. "
                + suggest(wanted, set(table.sample(column)))
            )
        findings.note(f"Kept the rows where {quote(header)} is {quote(wanted)}.")
        table = table.keep(chosen)
    return table


def measure_columns(table: RawTable) -> list[int]:
    """The columns that say what each row's value measures, as a forecast hub's 'target' does."""

    def names_measures(column: int) -> bool:
        if columns.holds_numbers(table, column) or table.is_empty(column):
            return False
        if words.MEASURE_KEY.make_up(table.headers[column]):
            return True
        sample = table.sample(column)
        return bool(sample) and all(map(words.is_measure, sample))

    named = filter(names_measures, table.columns[:_MOST_MEASURES])
    return [column for column in named if table.count_distinct(column) <= _MOST_MEASURES]


def select_signal(table: RawTable, source: DataSource, findings: Findings) -> RawTable:
    """Where each row holds one of several measures, the rows of the source's signal."""
    if source.signal is None or source.kind == "linelist":
        return table
    if not date_headers(table, source) and not columns.quantity_columns(table, set()):
        return table
    for column in measure_columns(table):
        labels = [label for label in table.distinct(column)[0] if label]
        fitting = signals.best_for_signal(dict(zip(labels, labels, strict=True)), source)
        # Confirmed and probable cases are parts of the cases, not other measures.
        others = (label for label in labels if label not in fitting)
        is_plain = all(words.is_other_measure(x) or signals.signals_named(x) for x in others)
        rivals = [x for x in labels if x not in fitting and signals.signals_named(x) == ["cases"]]
        are_parts = source.signal == "cases" and any(
            not words.is_other_measure(x) and not words.CUMULATIVE.occur_in(x) for x in rivals
        )
        if len(labels) > 1 and len(fitting) == 1 and is_plain and not are_parts:
            header = table.headers[column]
            findings.note(f"Kept the rows where {quote(header)} is {quote(fitting[0])}.")
            table = table.keep(table.rows_where(column, fitting[0].__eq__))
    return table


def select_latest(table: RawTable, source: DataSource, findings: Findings) -> RawTable:
    """Where a column such as 'as_of' dates the versions of each value, the latest of each."""
    if not any(map(is_version, table.headers)) or source.kind == "linelist":
        return table
    dated = date_columns(table)
    version = next((c for c in dated if is_version(table.headers[c])), None)
    if version is None or len(dated) < 2 or source.date_column == table.headers[version]:
        return table
    values = columns.quantity_columns(table, set(dated))
    keys = [c for c in table.columns if c != version and c not in values]
    keys = [c for c in keys if not columns.is_row_counter(table, c) and table.headers[c] != "lag"]
    groups = split(np.zeros(len(table.rows), dtype=np.intp), table, keys)
    published = pd.Series(read_dates(table, version, source, Findings()))
    older = (published < published.groupby(groups).transform("max")).to_numpy()
    if not values or not older.any():
        return table
    findings.note(
        f"Left out {counted(int(older.sum()), 'row')} that a later "
        f"{quote(table.headers[version])} revises."
    )
    return table.keep(~older)
