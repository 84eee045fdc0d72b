"""The cells of a JSON file: records in a list, one a line or under a key, or else columns."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from lockdownlab.config.data import option
from lockdownlab.errors import DataError
from lockdownlab.ingest.cells import Cells, collect
from lockdownlab.ingest.findings import Findings, quote, quote_all
from lockdownlab.ingest.limits import MAX_COLUMNS, MAX_NESTED_JSON_BYTES, require_within
from lockdownlab.ingest.numbers import spell_float

Record = dict[str, Any]

_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[\]{"])')
_LIST_OF_RECORDS = re.compile(r"\s*\[\s*(?=\{)")
_RECORD_A_LINE = re.compile(r"\s*(?=\{[^\n]*\}\s*\n\s*\{)")
_BETWEEN_RECORDS = re.compile(r"\}\s*(?:,|\n)\s*(?=\{)")
_BATCH_CHARACTERS = 20_000
_WRAPPERS = ("attributes", "properties", "fields")
_DECODER = json.JSONDecoder(parse_int=str, parse_float=lambda text: spell_float(float(text)))


def is_json(path: Path, encoding: str) -> bool:
    with path.open(encoding=encoding) as file:
        return _START.match(file.read(4096).lstrip("\ufeff")) is not None


def read_json(path: Path, encoding: str, key: str | list[str] | None, findings: Findings) -> Cells:
    """A row for each record, under a row of their keys. `key` chooses among several lists."""
    text = path.read_text(encoding).lstrip("\ufeff")
    try:
        if opening := _LIST_OF_RECORDS.match(text) or _RECORD_A_LINE.match(text):
            batches: Iterable[list[Any]] = _batches(text, opening)
        else:
            require_within(len(text), MAX_NESTED_JSON_BYTES, "characters of nested JSON")
            batches = [_find_records(_DECODER.decode(text), key, findings)]
        cells = collect(_rows(batches), None)
    except (ValueError, RecursionError) as error:
        raise DataError(
            f"this is JSON, but it is damaged or incomplete ({error}). Download it again."
        ) from None
    # Only the last record completes the headers, so they were collected last.
    codes, widths = np.roll(cells.codes, 1, axis=0), np.roll(cells.widths, 1)
    return replace(cells, codes=codes, widths=widths, has_headers=True)


def _batches(text: str, opening: re.Match[str]) -> Iterator[list[Any]]:
    """A few records at a time, since millions of dictionaries would take gigabytes."""
    is_list = "[" in opening[0]
    start, size = opening.end(), _BATCH_CHARACTERS
    while start < len(text):
        cut = _BETWEEN_RECORDS.search(text, start + size)
        piece = text[start : cut.start() + 1 if cut else None]
        if not is_list:
            piece = ",".join(filter(str.strip, piece.split("\n")))
        try:
            records = _DECODER.decode(f"[{piece}" if is_list and not cut else f"[{piece}]")
        except json.JSONDecodeError as error:
            if not cut:
                line = text.count("\n", 0, start) + error.lineno
                raise ValueError(f"{error.msg}, in or after line {line:,}") from None
            size *= 2  # the cut may have fallen inside a record
            continue
        yield records
        start, size = cut.end() if cut else len(text), _BATCH_CHARACTERS


def _find_records(document: Any, key: str | list[str] | None, findings: Findings) -> list[Record]:
    if _is_list_of(list, document):
        document = {"columns": document[0], "data": document[1:]}
    if not isinstance(document, dict):
        document = {}
    if _is_list_of(str, document.get("columns")) and _is_list_of(list, document.get("data")):
        return [dict(zip(document["columns"], row, strict=True)) for row in document["data"]]
    lists = dict(_lists_of_records(document, ""))
    if isinstance(key, str) and key in lists:
        return lists[key]
    if len(lists) > 1 and len({frozenset(records[0]) for records in lists.values()}) == 1:
        findings.note(f"The lists {quote_all(lists)} are read as one, with their names in 'key'.")
        return [{"key": name} | record for name, records in lists.items() for record in records]
    # Beside the data, a service often lists its fields or links. They have no numbers.
    lists = {name: rows for name, rows in lists.items() if name not in ("fields", "links")} or lists
    if len(lists) > 1 or (lists and key):
        raise DataError(
            f"this is JSON with these lists of records: {quote_all(lists)}. Choose one, as in "
            f"{option('sheet', max(lists, key=lambda name: len(lists[name])))}."
        )
    for name, records in lists.items():
        findings.note(f"Read the records under {quote(name)}.")
        return records
    return _records_of_columns(document)


def _is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(x, kind) for x in value)


def _lists_of_records(node: Record, prefix: str) -> Iterator[tuple[str, list[Record]]]:
    for name, value in node.items():
        if _is_list_of(dict, value):
            yield prefix + name, value
        elif isinstance(value, dict):
            yield from _lists_of_records(value, f"{prefix}{name}.")


def _records_of_columns(document: Record) -> list[Record]:
    """Each column is a list, or else a mapping from each row's key, such as its date."""
    columns = {
        name: dict(enumerate(values)) if isinstance(values, list) else values
        for name, values in document.items()
        if isinstance(values, list | dict)
    }
    keys = list(dict.fromkeys(chain.from_iterable(columns.values())))
    if not keys or 2 * sum(map(len, columns.values())) < len(keys) * len(columns):
        raise DataError(
            "this is JSON, but it holds no table. It needs a list of records, such as "
            '[{"date": "2024-01-01", "cases": 3}]. Otherwise save the table as CSV.'
        )
    return [{"": str(k)} | {name: cells.get(k) for name, cells in columns.items()} for k in keys]


def _rows(batches: Iterable[list[Any]]) -> Iterator[Sequence[Sequence[str]]]:
    headers: dict[str, None] = {}
    for records in batches:
        if set(map(type, records)) != {dict}:
            raise ValueError("an item of the list is not a record")
        if set(map(type, chain.from_iterable(map(dict.values, records)))) - {str}:
            records = [dict(_flattened(record, "")) for record in records]
        headers |= dict.fromkeys(chain.from_iterable(records))
        require_within(len(headers), MAX_COLUMNS, "columns")
        columns = ([record.get(header, "") for record in records] for header in headers)
        yield list(zip(*columns, strict=True))
    yield [list(headers)]


def _flattened(record: Record, prefix: str) -> Iterator[tuple[str, str]]:
    """A nested value is headed 'outer.inner'. Lists within a record are left out."""
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, prefix if name in _WRAPPERS else f"{prefix}{name}.")
        elif not isinstance(value, list):
            yield prefix + name, "" if value is None else str(value)
