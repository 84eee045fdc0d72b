"""The cells of a Parquet file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from lockdownlab.errors import DataError
from lockdownlab.ingest.cells import Cells, collect
from lockdownlab.ingest.findings import quote
from lockdownlab.ingest.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_ROWS, require_within

_SLICE_CELLS = 400_000
_BATCH_ROWS = 500


def read_parquet(path: Path) -> Cells:
    """Every column of plain values. Lists, structures and binary columns are left out."""
    try:
        return replace(collect(_rows(path), None), has_headers=True)
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust code is not an Exception
        raise DataError(
            f"the Parquet file is damaged or incomplete ({quote(error)}). Download it again."
        ) from None


def _rows(path: Path) -> Iterator[Sequence[Sequence[str]]]:
    import polars as pl  # slow to import, and seldom needed

    file = pl.scan_parquet(path.resolve(), glob=False)
    types = {
        name: dtype
        for name, dtype in file.collect_schema().items()
        if not dtype.is_nested() and dtype not in (pl.Binary, pl.Duration)
    }
    # The file's footer gives its size before any value is unpacked.
    rows = file.select(pl.len()).collect().item()
    require_within(rows, MAX_ROWS, "rows")
    require_within(rows * len(types), MAX_CELLS, "cells")
    texts = []
    for position, dtype in enumerate(types.values()):
        text = pl.nth(position).cast(pl.String).fill_null("")
        if dtype.is_float() or dtype.is_decimal():  # as numbers.spell_float does
            text = text.str.replace(r"\.0+$", "").str.replace(r"(\.\d{3})$", "${1}0")
        texts.append(text)
    yield [list(types)]
    unpacked = 0
    table = file.select(pl.selectors.by_name(*types)).collect()
    for part in table.iter_slices(max(_SLICE_CELLS // max(len(types), 1), 1)):
        spelled = part.select(texts)
        unpacked += sum(column.str.len_bytes().cast(pl.Int64).sum() for column in spelled)
        require_within(unpacked, MAX_FILE_BYTES, "bytes once unpacked")
        yield from (batch.rows() for batch in spelled.iter_slices(_BATCH_ROWS))
