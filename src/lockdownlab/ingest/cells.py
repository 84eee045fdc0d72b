"""A file's cells as text, compact enough for millions of rows."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import numpy as np
import pandas as pd
from numpy.dtypes import StringDType
from numpy.typing import NDArray

from lockdownlab.ingest.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, require_within

EMPTY = 0
"""The code of an empty cell."""
_BLOCK_CELLS = 40_000

Texts = NDArray[Any]
"""NumPy strings, which take a third of the memory of Python's."""


@dataclass(frozen=True)
class Cells:
    """Each distinct text is stored, and later parsed, only once."""

    codes: NDArray[np.int32]
    """Rows × columns of positions in `texts`."""
    texts: Texts
    widths: NDArray[np.int32]
    """How many cells each row had in the file."""
    delimiter: str | None
    """None unless the file is delimited text."""
    comments: str = ""
    has_headers: bool = False
    """Whether the format itself names the columns, in the first row."""


def as_texts(texts: Sequence[str]) -> Texts:
    return np.array(texts, dtype=StringDType())


def collect(batches: Iterable[Sequence[Sequence[str]]], delimiter: str | None) -> Cells:
    """Trim the cells, and pad short rows. Rows come in batches, to keep loops out of Python."""
    coder, lengths = _Coder(), array("i")
    for rows in batches:
        coder.add(chain.from_iterable(rows))
        lengths.fromlist(list(map(len, rows)))
        if len(lengths) > MAX_ROWS or len(coder.codes) > MAX_CELLS:
            break
    widths = np.array(lengths, dtype=np.int32)
    width = int(widths.max(initial=0))
    require_within(len(widths), MAX_ROWS, "rows")
    require_within(width, MAX_COLUMNS, "columns")
    require_within(len(widths) * width, MAX_CELLS, "cells")
    flat, texts = coder.finish()
    codes = np.zeros((len(widths), width), dtype=np.int32)
    codes[np.arange(width) < widths[:, None]] = flat
    return Cells(codes, texts, widths, delimiter)


class _Coder:
    """Numbers the texts block by block, and merges the blocks' numbers at the end.

    One dictionary of millions of identifiers would be slow and take gigabytes.
    """

    def __init__(self) -> None:
        self.codes = array("i")
        self._blocks = [as_texts([""])]
        self._hashes = array("q", [hash("")])
        self._open_block()

    def _open_block(self) -> None:
        self._code_of: dict[str, int] = defaultdict(count(len(self._hashes)).__next__)

    def _close_block(self) -> None:
        trimmed = list(map(str.strip, self._code_of))
        self._blocks.append(as_texts(trimmed))
        self._hashes.fromlist(list(map(hash, trimmed)))

    def add(self, cells: Iterable[str]) -> None:
        self.codes.fromlist(list(map(self._code_of.__getitem__, cells)))
        if len(self._code_of) > _BLOCK_CELLS:
            self._close_block()
            self._open_block()

    def finish(self) -> tuple[NDArray[np.int32], Texts]:
        """Each cell's position among the texts. Equal texts have one position: their first."""
        self._close_block()
        texts = np.concatenate(self._blocks)
        self._blocks.clear()
        first = _first_alike(np.frombuffer(self._hashes, dtype=np.int64))
        repeats = np.flatnonzero(first != np.arange(len(first)))
        if (texts[repeats] != texts[first[repeats]]).any():  # two texts share a hash
            first = _first_alike(np.unique(texts, return_inverse=True)[1])
        return first[np.frombuffer(self.codes, dtype=np.int32)], texts


def _first_alike(keys: NDArray[np.int64]) -> NDArray[np.int32]:
    groups, distinct = pd.factorize(keys)
    first = np.empty(len(distinct), dtype=np.int32)
    first[groups[::-1]] = np.arange(len(keys), dtype=np.int32)[::-1]
    return first[groups]
