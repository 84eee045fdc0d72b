"""Read a data file, as people save it, into a tidy table."""

from contextlib import nullcontext
from pathlib import Path

import pandas as pd

from lockdownlab.config.data import STRATA_KINDS, DataSource, Kind, option
from lockdownlab.errors import DataError, located, suggest
from lockdownlab.ingest import columns, regional
from lockdownlab.ingest.cells import Cells
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.ingest.date_parts import join_date_parts
from lockdownlab.ingest.findings import Findings, counted, quote
from lockdownlab.ingest.limits import MAX_FILE_BYTES, require_within
from lockdownlab.ingest.screening import with_screening
from lockdownlab.ingest.series import clean_records, to_series
from lockdownlab.ingest.strata import read_by_stratum
from lockdownlab.ingest.table import Table, find_table
from lockdownlab.ingest.text_file import read_text_file
from lockdownlab.ingest.vocabulary import DATE
from lockdownlab.ingest.workbook import read_sheets

_ZIP = b"PK\x03\x04"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF document",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<?xml": "XML",
    b'{"': "JSON",
    b"[{": "JSON",
    b"version https://git-lfs": "a Git LFS pointer, not the data",
}


def read(source: DataSource, root: Path = Path()) -> Dataset:
    """Read `root / source.file`. Whatever is wrong with it raises a `DataError`."""
    findings = Findings()
    with located(source.file):
        table, kind = _tidy(_load(root / source.file, source, findings), source, findings)
        if source.scale != 1:
            if kind == "regions":
                raise DataError(f"a table of regions has no one value for {option('scale')}.")
            table["value"] *= source.scale
            findings.note(f"Values are multiplied by {source.scale:,.12g}.")
        if source.ends and "date" in table and (last := table["date"].max().date()) != source.ends:
            raise DataError(
                f"its last report is on {last}, but the study is written for {source.ends}. "
                f"Set 'ends' to {last}, and move the study's dates that follow from it."
            )
        return with_screening(Dataset(table, kind, findings.notes, findings.warnings), source)


def _load(path: Path, source: DataSource, findings: Findings) -> dict[str, Cells]:
    """The cells of each sheet to read, by name. The content tells the format, not the name."""
    try:
        if not path.is_file():
            problem = "this is not a file" if path.exists() else "there is no such file"
            raise DataError(f"{problem}. Give the path of a CSV, TSV or xlsx file.")
        require_within(path.stat().st_size, MAX_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            start = file.read(64)
        if start.startswith(_ZIP):
            return read_sheets(path, source.sheet, findings)
        for signature, what in _OTHER_FORMATS.items():
            if start.lstrip().lower().startswith(signature.lower()):
                raise DataError(f"this is {what}. Save the table as plain CSV or xlsx.")
        if source.sheet:
            findings.warn(f"A text file has no sheets, so {option('sheet')} is ignored.")
        return {"": read_text_file(path, source.encoding, findings)}
    except OSError as error:
        raise DataError(f"it cannot be opened: {error.strerror}. Check the path.") from None


def _tidy(
    sheets: dict[str, Cells], source: DataSource, findings: Findings
) -> tuple[pd.DataFrame, Kind]:
    if source.kind and source.kind in STRATA_KINDS:
        return read_by_stratum(sheets, source, findings), source.kind
    several = len(sheets) > 1
    records = []
    for name in list(sheets):
        own = Findings() if several else findings
        with located(f"sheet {quote(name)}") if several else nullcontext():
            # Popping frees the cells of a large file as soon as they are a table.
            table = find_table(sheets.pop(name), source.header_row, own)
            table = join_date_parts(_select_rows(table, source, own), source, own)
            kind = source.kind or _undated_kind(table, source, own)
            if kind in ("regions", "origin-destination"):
                if several:
                    raise DataError(
                        f"only series can be added up. Give {option('sheet')} one name."
                    )
                tidy = regional.read_regions if kind == "regions" else regional.read_flows
                return tidy(table, source, own), kind
            records.append(clean_records(table, source, own))
            del table
        if several:
            findings.include(own, f"Sheet {quote(name)}: ")
    if several:
        findings.note(f"Added up {counted(len(records), 'sheet')}.")
    return to_series(records, source, findings)


def _select_rows(table: Table, source: DataSource, findings: Findings) -> Table:
    for header, wanted in source.where.items():
        column = table.find(header, "where")
        chosen = table.rows_where(column, lambda text: text.casefold() == wanted.casefold())  # noqa: B023
        if not chosen.any():
            raise DataError(
                f"{option('where')} keeps no row: none has {quote(wanted)} under {quote(header)}. "
                + suggest(wanted, table.sample(column))
            )
        findings.note(f"Kept the rows where {quote(header)} is {quote(wanted)}.")
        table = table.keep(chosen)
    return table


def _undated_kind(table: Table, source: DataSource, findings: Findings) -> Kind | None:
    """The kind of a table that has no sign of dates, if it has signs of another."""
    if source.origin_column or source.destination_column:
        return "origin-destination"
    if source.date_column or source.date_format or any(map(DATE.make_up, table.headers)):
        return None
    if columns.date_headers(table, source) or columns.date_columns(table):
        return None
    kind: Kind
    if regional.holds_flows(table):
        kind = "origin-destination"
    elif regional.holds_regions(table):
        kind = "regions"
    else:
        return None
    findings.note(f"The kind is taken to be {kind}, from the headers and the lack of dates.")
    return kind
