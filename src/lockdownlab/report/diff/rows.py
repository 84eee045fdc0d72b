"""Compare two tables by key, so that the order of their rows does not matter."""

from typing import Any

import numpy as np
import pandas as pd

from lockdownlab.config.variants import Tolerance
from lockdownlab.report.diff.changes import Change, Status, TableChange, differs

_KEYS = (
    *("basis", "region", "origin", "destination", "case", "quantity", "parameter", "metric"),
    *("period", "draw", "day"),
)
_NEVER_KEYS = ("value", "status", "quality", "plan", "flag", "unit", "note")
_POSITION = "row"


def compare_table(
    name: str, old: pd.DataFrame, new: pd.DataFrame, tolerance: Tolerance, limit: int | None
) -> TableChange | None:
    """None if they agree. Every difference is counted, and `limit` of each kind are listed."""
    old = old if len(old.columns) else new.iloc[:0]
    new = new if len(new.columns) else old.iloc[:0]
    keys = find_keys(old, new)
    before, after = _indexed(old, new, keys)
    shared = after.index[after.index.isin(before.index)]
    added, removed = after.drop(shared), before.drop(shared)
    before, after = before.loc[shared], after.loc[shared]
    changed, cells = np.zeros(len(shared), bool), []
    for column in (x for x in after if x in before):
        sizes = change_sizes(before[column], after[column], tolerance)
        changed |= sizes > 0
        for row in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)][:limit]:
            label = ", ".join(filter(None, [_label(shared.names, shared[row]), str(column)]))
            was, now = (_plain(side[column].iloc[row]) for side in (before, after))
            cells.append((sizes[row], Change("row", label, was, now)))
    added_columns = [str(x) for x in new if x not in old]
    removed_columns = [str(x) for x in old if x not in new]
    counts = int(changed.sum()), len(added), len(removed)
    if not (any(counts) or added_columns or removed_columns):
        return None
    rows = [change for _, change in sorted(cells, key=lambda cell: -cell[0])][:limit]
    rows += _whole_rows(added[:limit], "added") + _whole_rows(removed[:limit], "removed")
    return TableChange(
        name, list(map(str, shared.names)), *counts, added_columns, removed_columns, rows
    )


def find_keys(old: pd.DataFrame, new: pd.DataFrame) -> list[str]:
    """The usual key columns, and as many leading ones as it takes to tell the rows apart."""
    columns = [str(column) for column in new if column in old and column not in _NEVER_KEYS]
    keys = [column for column in columns if column in _KEYS]
    for column in (x for x in columns if x not in _KEYS):
        is_number = _are_numbers(old[column], new[column])
        is_unique = all(not x.duplicated(keys).any() if keys else len(x) < 2 for x in (old, new))
        if is_unique and (keys or is_number):
            break
        was, now = set(old[column]), set(new[column])
        # Numbers that mostly moved are results, and matching on them would match nothing.
        if is_number and 2 * len(was & now) < min(len(was), len(now)):
            break
        keys.append(column)
    return keys


def change_sizes(old: "pd.Series[Any]", new: "pd.Series[Any]", tolerance: Tolerance) -> Any:
    """Each change as a share of its column's largest value; 0 for none, and 2 if not a number."""
    if not _are_numbers(old, new):
        return 2.0 * (_as_text(old) != _as_text(new)).to_numpy()
    was, now = old.to_numpy(float), new.to_numpy(float)
    values = np.abs(np.concatenate([was, now]))
    with np.errstate(all="ignore"):
        shares = np.abs(now - was) / values[np.isfinite(values)].max(initial=0)
    shares = np.where(np.isfinite(shares), np.maximum(shares, np.finfo(float).tiny), 2.0)
    return np.where(differs(was, now, tolerance), shares, 0.0)


def _indexed(old: pd.DataFrame, new: pd.DataFrame, keys: list[str]) -> list[pd.DataFrame]:
    """Both tables by their keys as text. Rows with the same keys are matched in their order."""
    labels = [pd.DataFrame({key: _as_text(x[key]) for key in keys}, x.index) for x in (old, new)]
    if not keys or any(label.duplicated().any() for label in labels):
        for label in labels:
            counts = label.groupby(keys).cumcount() if keys else np.arange(len(label))
            label[_POSITION + ("_" if _POSITION in keys else "")] = counts + 1
    return [
        table.drop(columns=keys).set_index(pd.MultiIndex.from_frame(label))
        for table, label in zip((old, new), labels, strict=True)
    ]


def _whole_rows(rows: pd.DataFrame, status: Status) -> list[Change]:
    found = []
    for position, key in enumerate(rows.index):
        values = {str(column): _plain(rows[column].iloc[position]) for column in rows}
        old, new = (None, values) if status == "added" else (values, None)
        found.append(Change("row", _label(rows.index.names, key), old, new, status=status))
    return found


def _label(names: Any, key: Any) -> str:
    key = key if isinstance(key, tuple) else (key,)
    return ", ".join(f"{name}={x}" for name, x in zip(names, key, strict=True) if x != "")


def _are_numbers(*columns: "pd.Series[Any]") -> bool:
    return all(column.dtype.kind in "iuf" for column in columns)


def _as_text(column: "pd.Series[Any]") -> "pd.Series[str]":
    if _are_numbers(column):
        texts = {value: f"{value:.12g}" for value in column.dropna().unique()}
        column = column.map(texts)
    return column.astype("str").fillna("")


def _plain(value: Any) -> Any:
    if pd.isna(value):
        return None
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return value.item() if isinstance(value, np.generic) else value
