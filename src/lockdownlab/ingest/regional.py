"""Tables without dates: facts about regions, and flows between them."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest import columns, keys
from lockdownlab.ingest import vocabulary as words
from lockdownlab.ingest.dataset import ALL_REGIONS
from lockdownlab.ingest.duplicates import settle_duplicates
from lockdownlab.ingest.findings import LISTED, Findings, counted, listing, quote, quote_all
from lockdownlab.ingest.regions import apply_aliases, match_region, unmatched_regions
from lockdownlab.ingest.table import RawTable
from lockdownlab.ingest.values import read_numbers


def holds_flows(table: RawTable) -> bool:
    """Whether the table has origins and destinations, in two columns or as a square matrix."""
    ends = (_headed(table, words.ORIGIN), _headed(table, words.DESTINATION))
    if all(ends) and ends[0] != ends[1]:
        return True
    return _matrix_origins(table) is not None


def _matrix_origins(table: RawTable) -> int | None:
    """The column whose labels head the other columns, which makes the table a matrix."""
    headers = {header.casefold() for header in table.headers}
    for column in table.columns:
        if table.mostly(column, lambda text: words.plain(text).casefold() in headers):
            labels = {words.plain(text).casefold() for text in table.distinct(column)[0]}
            if len(labels & headers) > 1:
                return column
    return None


def holds_regions(table: RawTable) -> bool:
    """Whether the table has a column headed as regions, and numbers about them."""
    named = keys.region_levels(table, table.columns)
    return bool(named) and any(
        columns.holds_numbers(table, c) for c in _used(table) if c not in named
    )


def read_regions(table: RawTable, source: DataSource, findings: Findings) -> pd.DataFrame:
    """One row per region in the file's order: `region`, then every other column."""
    used = [column for column in _used(table) if not columns.is_row_counter(table, column)]
    key = _region_column(table, used, source, findings)
    table = _without_totals(_without_footnotes(table), [key], findings)
    facts: dict[str, list[str] | NDArray[np.float64]] = {
        "region": _keys(table, key, source, findings)
    }
    for column in (column for column in used if column != key):
        header = table.headers[column]
        if header in facts:
            header = f"{header} (column {column + 1})"
            findings.note(f"A second column of the same name becomes {quote(header)}.")
        facts[header] = _fact(table, column, source, findings)
    return _chosen_regions(pd.DataFrame(facts), source, findings)


def _fact(
    table: RawTable, column: int, source: DataSource, findings: Findings
) -> list[str] | NDArray[np.float64]:
    """A column as numbers, or as text where it holds names or codes."""
    header = words.normalize(table.headers[column])
    if not columns.holds_numbers(table, column) or header.split()[-1:] in (["code"], ["fips"]):
        return [words.plain(text) for text in table.texts[table.codes[:, column]]]
    counts = header.startswith(("pop", "beds", "cases"))
    return read_numbers(table, [column], source, findings, counts=counts)[:, 0]


def _chosen_regions(facts: pd.DataFrame, source: DataSource, findings: Findings) -> pd.DataFrame:
    if source.region is not None:
        facts = facts[facts["region"] == match_region(source, facts["region"].unique())]
    facts = _one_row_each(facts, source, findings)
    if source.sum_regions:
        findings.note(f"Added up {counted(len(facts), 'region')}.")
        sums = facts.select_dtypes("number").sum(skipna=False)
        return pd.DataFrame([{"region": ALL_REGIONS, **sums.to_dict()}])
    return facts.reset_index(drop=True)


def read_flows(table: RawTable, source: DataSource, findings: Findings) -> pd.DataFrame:
    """`origin, destination, value`, sorted. An empty cell gives no row."""
    table = _without_footnotes(table)
    origin = _end(table, source.origin_column, words.ORIGIN, "origin_column")
    destination = _end(table, source.destination_column, words.DESTINATION, "destination_column")
    labels = [column for column in _used(table) if not columns.holds_numbers(table, column)]
    if destination is None and len(labels) == 2 and len(_used(table)) == 3:
        origin, destination = labels
    if origin is not None and destination is not None and origin != destination:
        flows = _flows_down(table, origin, destination, source, findings)
    else:
        choices = (origin, _matrix_origins(table), _used(table)[0])
        flows = _flows_across(table, next(c for c in choices if c is not None), source, findings)
    flows = flows.fillna({"value": 0.0}) if source.blanks == "zero" else flows.dropna()
    if flows.empty:
        raise DataError(f"there are no flows to read. Check {option('value_column')}.")
    if len(negative := flows[flows["value"] < 0]):
        raise DataError(f"flows cannot be negative: {_pairs(negative)}. Correct them.")
    flows = settle_duplicates(flows, ["origin", "destination"], _pairs, source, findings)
    return flows.drop(columns="row").sort_values(["origin", "destination"], ignore_index=True)


def _flows_down(
    table: RawTable, origin: int, destination: int, source: DataSource, findings: Findings
) -> pd.DataFrame:
    ends = f"{quote(table.headers[origin])} to {quote(table.headers[destination])}"
    findings.note(f"Flows go from {ends}.")
    table = _without_totals(table, [origin, destination], findings)
    candidates = columns.quantity_columns(table, {origin, destination})
    value = columns.choose_value_column(table, candidates, source, findings)
    return pd.DataFrame(
        {
            "origin": _keys(table, origin, source, findings),
            "destination": _keys(table, destination, source, findings),
            "value": read_numbers(table, [value], source, findings, counts=False)[:, 0],
            "row": table.rows,
        }
    )


def _flows_across(
    table: RawTable, origin: int, source: DataSource, findings: Findings
) -> pd.DataFrame:
    findings.note("The matrix is read with origins in its rows and destinations in its columns.")
    table = _without_totals(table, [origin], findings)
    origins = _keys(table, origin, source, findings)
    spelling = {key.casefold(): key for key in origins}
    others = [c for c in table.columns if c != origin and not table.is_unnamed(c)]
    across = [
        c
        for c in others
        if table.headers[c].casefold() in spelling
        or (columns.holds_numbers(table, c) and not words.is_total(table.headers[c]))
    ]
    if unread := [table.headers[c] for c in others if c not in across]:
        findings.note(f"Not read as destinations: {quote_all(unread)}.")
    destinations = [
        key if key in origins else spelling.get(key.casefold(), key)
        for key in apply_aliases([table.headers[c] for c in across], source, findings)
    ]
    only_rows, only_columns = unmatched_regions(origins, destinations)
    if only_rows or only_columns:
        raise DataError(
            f"the matrix is not square. Only in its rows: {quote_all(only_rows) or 'none'}; only "
            f"in its columns: {quote_all(only_columns) or 'none'}. Match spellings with "
            f"{option('aliases')} or, for a table with a row per flow, set 'origin_column' and "
            "'destination_column'."
        )
    return pd.DataFrame(
        {
            "origin": np.repeat(origins, len(across)),
            "destination": np.tile(destinations, len(origins)),
            "value": read_numbers(table, across, source, findings, counts=False).ravel(),
            "row": np.repeat(table.rows, len(across)),
        }
    )


def _used(table: RawTable) -> list[int]:
    return [c for c in table.columns if not table.is_unnamed(c) or not table.is_empty(c)]


def _headed(table: RawTable, vocabulary: words.Words) -> list[int]:
    return [c for c in table.columns if vocabulary.occur_in(table.headers[c])]


def _end(
    table: RawTable, declared: str | None, vocabulary: words.Words, setting: str
) -> int | None:
    if declared:
        return table.find(declared, setting)
    return next(iter(_headed(table, vocabulary)), None)


def _region_column(table: RawTable, used: list[int], source: DataSource, findings: Findings) -> int:
    """The first column that names each row differently, preferring one headed as regions."""
    if source.region_column:
        return table.find(source.region_column, "region_column")
    if not used:
        raise DataError(f"there is no column of regions. Name it with {option('region_column')}.")
    named = sorted(keys.region_levels(table, used))
    candidates = named or [c for c in used if not columns.holds_numbers(table, c)] or used
    column = max(candidates if named else candidates[:1], key=lambda c: len(table.distinct(c)[0]))
    findings.note(f"Regions are taken from {quote(table.headers[column])}.")
    return column


def _without_footnotes(table: RawTable) -> RawTable:
    """Lines of a single cell below the last full row."""
    full = np.flatnonzero(np.count_nonzero(table.codes, axis=1) > 1)
    return table.keep(np.arange(len(table.rows)) <= full[-1]) if len(full) else table


def _without_totals(table: RawTable, key_columns: list[int], findings: Findings) -> RawTable:
    totals = np.any([table.rows_where(c, words.is_total) for c in key_columns], axis=0)
    blank = ~table.codes[:, key_columns].all(axis=1)
    if totals.all():
        return table
    if totals.any():
        findings.note(f"Left out the totals in row {listing(table.rows[totals], totals.sum())}.")
    if (blank := blank & ~totals).any():
        rows = listing(table.rows[blank], blank.sum())
        findings.warn(f"Left out {counted(blank.sum(), 'row')} without a region: {rows}.")
    if (totals | blank).all():
        raise DataError(f"no row names a region. Check {option('region_column')}.")
    return table.keep(~(totals | blank))


def _keys(table: RawTable, column: int, source: DataSource, findings: Findings) -> list[str]:
    names, positions = table.distinct(column)
    renamed = apply_aliases(names, source, findings)
    return [renamed[position] for position in positions]


def _one_row_each(facts: pd.DataFrame, source: DataSource, findings: Findings) -> pd.DataFrame:
    repeated = quote_all(facts.loc[facts.duplicated("region"), "region"].unique())
    if not repeated:
        return facts
    if source.duplicates == "sum":
        findings.note(f"Added up the repeated rows of {repeated}.")
        numeric = list(facts.select_dtypes("number").columns)
        by_region = facts.groupby("region", sort=False)
        sums = by_region[numeric].sum(min_count=1)
        return by_region.first().assign(**{name: sums[name] for name in numeric}).reset_index()
    if source.duplicates == "refuse" and facts.drop_duplicates().duplicated("region").any():
        raise DataError(
            f"duplicate rows differ for {repeated}. No dates were found, so each row must be "
            f"a region; if there are dates, name them with {option('date_column')}. Otherwise use "
            f"{option('region_column')} if another column tells the rows apart, or "
            f"{option('duplicates', 'sum')}."
        )
    findings.warn(f"Kept one of the duplicate rows of {repeated}.")
    return facts.drop_duplicates("region", keep="last" if source.duplicates == "last" else "first")


def _pairs(flows: pd.DataFrame) -> str:
    first = flows.head(LISTED)
    pairs = zip(first["origin"], first["destination"], strict=True)
    return listing((f"{quote(origin)} to {quote(end)}" for origin, end in pairs), len(flows))
