"""The cells of a workbook's sheets: xlsx, xls or ods."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from xml.parsers import expat

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lockdownlab.config.data import option
from lockdownlab.errors import DataError
from lockdownlab.ingest.cells import Cells, collect
from lockdownlab.ingest.findings import Findings, quote, quote_all
from lockdownlab.ingest.limits import MAX_FILE_BYTES, MAX_SHEET_CELLS, require_within
from lockdownlab.ingest.numbers import spell_float
from lockdownlab.ingest.table import has_data
from lockdownlab.ingest.vocabulary import normalize

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Za-z]+)(\d+)[^<>]*(?<!/)>""")
_CHUNK_BYTES = 1 << 22
_ODS_CONTENT = "content.xml"


def is_workbook(members: list[str]) -> bool:
    """Whether a zip archive with these members is xlsx or ods."""
    return "xl/workbook.xml" in members or {_ODS_CONTENT, "META-INF/manifest.xml"} <= set(members)


def read_sheets(path: Path, wanted: str | list[str] | None, findings: Findings) -> dict[str, Cells]:
    """The `wanted` sheets by name, or else the only one that holds a table."""
    with _refusing_damage():
        if zipfile.is_zipfile(path):  # an xls sheet cannot have more than 17 million cells
            _check_size(path)
        # Given a path, the library would trust its extension.
        book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
        if wanted:
            names = _match(wanted, book.sheet_names)
            return {name: _cells(book.get_sheet_by_name(name)) for name in names}
        sheets = {
            sheet.name: _cells(book.get_sheet_by_name(sheet.name))
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    tables = [name for name, cells in sheets.items() if has_data(cells)]
    if not tables:
        raise DataError("no sheet holds a table of numbers or dates. Check that this is the file.")
    if len(tables) > 1:
        raise DataError(
            f"several sheets hold a table: {quote_all(tables)}. Choose one by name or number "
            f"with {option('sheet', tables[0])}, or several to add up, as in 1+2."
        )
    if len(book.sheet_names) > 1:
        findings.note(f"Sheet {quote(tables[0])} is read, as the only visible one with a table.")
    return {tables[0]: sheets[tables[0]]}


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust code is not an Exception
        raise DataError(
            f"the workbook is damaged, incomplete or protected by a password ({error}). Download "
            "or save it again."
        ) from None


def _check_size(path: Path) -> None:
    """A small file can unpack to gigabytes, or span billions of cells with two far apart."""
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        require_within(sum(m.file_size for m in members), MAX_FILE_BYTES, "bytes once unpacked")
        if _ODS_CONTENT in archive.namelist():
            with archive.open(_ODS_CONTENT) as content:
                _check_ods_range(content)
            return
        for member in members:
            rows = columns = 0
            tail = b""
            with archive.open(member) as content:
                while chunk := content.read(_CHUNK_BYTES):
                    if found := _FILLED_CELL.findall(tail + chunk):
                        letters, numbers = map(set, zip(*found, strict=True))
                        rows = max(rows, *map(int, numbers))
                        columns = max(columns, *map(_column_number, letters))
                    require_within(rows * columns, MAX_SHEET_CELLS, "cells in one sheet's range")
                    tail = chunk[-200:]


def _check_ods_range(content: IO[bytes]) -> None:
    """One element can stand for a million equal rows. Empty ones at the end cost nothing."""
    row = column = rows = columns = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns
        if name == "table:table":
            row = rows = columns = 0
        elif name == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif name in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") for key in attributes):
                rows, columns = row, max(columns, column)
                require_within(rows * columns, MAX_SHEET_CELLS, "cells in one sheet's range")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(content)


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**i for i, code in enumerate(letters.upper()[::-1]))


def _match(wanted: str | list[str], names: list[str]) -> list[str]:
    known = {str(number): name for number, name in enumerate(names, 1)}
    known |= {normalize(name): name for name in names}
    if isinstance(wanted, str):
        joined = wanted not in names and re.search("[+,]", wanted)
        wanted = re.split("[+,]", wanted) if joined else [wanted]
    for name in wanted:
        if name not in names and normalize(name) not in known:
            raise DataError(
                f"there is no sheet {quote(name)}. Give {option('sheet')} a number from 1 to "
                f"{len(names)}, or one of {quote_all(names)}."
            )
    return [name if name in names else known[normalize(name)] for name in wanted]


def _cells(sheet: CalamineSheet) -> Cells:
    rows = sheet.to_python(skip_empty_area=False)
    # A date or region merged down several rows labels each; a merged count must not multiply.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        if top < len(rows) and left < len(rows[top]):
            label = rows[top][left]
            if isinstance(label, str | datetime.date):
                for row in rows[top : bottom + 1]:
                    row[left] = label
    return collect(([list(map(_text, row))] for row in rows), None)


def _text(value: object) -> str:
    return spell_float(value) if isinstance(value, float) else str(value)
