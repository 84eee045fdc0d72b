"""Open a file of any format that is read. Its content tells the format, not its name."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.cells import Cells
from lockdownlab.ingest.encoding import find_encoding
from lockdownlab.ingest.findings import Findings, quote, quote_all
from lockdownlab.ingest.json_file import is_json, read_json
from lockdownlab.ingest.limits import MAX_FILE_BYTES, require_within
from lockdownlab.ingest.parquet_file import read_parquet
from lockdownlab.ingest.text_file import read_text_file
from lockdownlab.ingest.workbook import is_workbook, read_sheets

_ZIP, _XLS, _PARQUET = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0", b"PAR1"
_COMPRESSED: dict[bytes, Callable[[Path], BufferedIOBase]] = {
    rb"\x1f\x8b": gzip.GzipFile,
    rb"BZh\d1AY": bz2.BZ2File,
    rb"\xfd7zXZ": lzma.LZMAFile,
}
_OTHER_FORMATS = {
    rb"%PDF": "a PDF document",
    rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|table)": "a web page",
    rb"(?:\xef\xbb\xbf)?\s*<\?xml": "XML",
    rb"version https://git-lfs": "a Git LFS pointer, not the data",
    rb"(?s).{257}ustar": "a tar archive",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "a 7z, RAR or Zstandard archive",
    rb"RD[XA]\d\n|X\n\0\0\0": "saved by R",
    rb"ARROW1": "an Arrow (Feather) file",
    rb"SQLite format": "an SQLite database",
}
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".json", ".jsonl", ".gz")
_MOST_LAYERS = 3
_CHUNK_BYTES = 1 << 22


def load_cells(path: Path, source: DataSource, findings: Findings) -> dict[str, Cells]:
    """The cells of each sheet to read, by name."""
    try:
        if not path.is_file():
            problem = "this is not a file" if path.exists() else "there is no such file"
            raise DataError(f"{problem}. Give the path of a table, such as a CSV or xlsx file.")
        require_within(path.stat().st_size, MAX_FILE_BYTES, "bytes")
        return _load(path, source, findings, _MOST_LAYERS)
    except OSError as error:
        raise DataError(f"it cannot be opened: {error.strerror}. Check the path.") from None


def _load(path: Path, source: DataSource, findings: Findings, layers: int) -> dict[str, Cells]:
    with path.open("rb") as file:
        start = file.read(512)
    if not layers:
        raise DataError("it holds archives within archives. Unpack it, and give the table.")
    if start.startswith(_ZIP):
        return _load_zip(path, source, findings, layers)
    for signature, opener in _COMPRESSED.items():
        if re.match(signature, start):
            with _unpacked(opener(path)) as inner:
                return _load(inner, source, findings, layers - 1)
    if start.startswith(_XLS):
        return read_sheets(path, source.sheet, findings)
    for signature, what in _OTHER_FORMATS.items():
        if re.match(signature, start):
            raise DataError(f"this is {what}. Save the table as plain CSV or xlsx.")
    if start.startswith(_PARQUET):
        cells = read_parquet(path)
    else:
        encoding = find_encoding(path.read_bytes(), source.encoding, findings)
        if is_json(path, encoding):
            return {"": read_json(path, encoding, source.sheet, findings)}
        cells = read_text_file(path, encoding, source.header_row, findings)
    if source.sheet:
        findings.warn(f"This file has no sheets, so {option('sheet')} is ignored.")
    return {"": cells}


def _load_zip(path: Path, source: DataSource, findings: Findings, layers: int) -> dict[str, Cells]:
    with ExitStack() as stack:
        with _refusing_damage():
            archive = stack.enter_context(zipfile.ZipFile(path))
        if is_workbook(archive.namelist()):
            return read_sheets(path, source.sheet, findings)
        member, is_chosen = _member(archive.namelist(), source.sheet)
        findings.note(f"Read {quote(member)} from the archive.")
        with _refusing_damage():
            content = archive.open(member)
        inner = stack.enter_context(_unpacked(content))
        rest = source.model_copy(update={"sheet": None}) if is_chosen else source
        return _load(inner, rest, findings, layers - 1)


def _member(names: list[str], wanted: str | list[str] | None) -> tuple[str, bool]:
    """The member to read, and whether `wanted` chose it. It may instead name a member's sheet."""
    if "[Content_Types].xml" in names:
        raise DataError("this is an Office file, but not xlsx. Save the table as CSV or xlsx.")
    files = [name for name in names if not re.search(r"/$|(?:^|/)(?:\.|__MACOSX)", name)]
    chosen = [name for name in files if wanted in (name, PurePosixPath(name).name)]
    if len(chosen) == 1:
        return chosen[0], True
    tables = [name for name in files if name.lower().endswith(_TABLE_SUFFIXES)] or files
    if not tables:
        raise DataError("the archive is empty. Check that this is the file.")
    if len(tables) > 1:
        raise DataError(
            f"the archive holds several files: {quote_all(tables)}. Choose one, as in "
            f"{option('sheet', tables[0])}."
        )
    return tables[0], False


@contextmanager
def _unpacked(content: IO[bytes] | BufferedIOBase) -> Iterator[Path]:
    """A temporary copy. Bytes are counted as they come, since a stated size may be false."""
    with content, TemporaryDirectory() as folder:
        path = Path(folder, "table")
        with path.open("wb") as file:
            while True:
                with _refusing_damage():
                    chunk = content.read(_CHUNK_BYTES)
                if not chunk:
                    break
                require_within(file.tell() + len(chunk), MAX_FILE_BYTES, "bytes once unpacked")
                file.write(chunk)
        yield path


@contextmanager
def _refusing_damage() -> Iterator[None]:
    faults = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)
    try:
        yield
    except (*faults, zipfile.BadZipFile) as error:
        raise DataError(
            f"the archive is damaged, incomplete or protected by a password ({quote(error)}). "
            "Download it again, or unpack it yourself."
        ) from None
