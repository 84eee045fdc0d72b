"""A diff as titled tables of words, which the terminal, Markdown and HTML all show."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from lockdownlab.config.clock import Clock
from lockdownlab.ingest.findings import counted
from lockdownlab.report.diff.changes import Change, Diff, Kind, StudyDiff, TableChange
from lockdownlab.report.words import UNAVAILABLE, format_number, format_value

_TITLES: dict[Kind, tuple[str, str]] = {
    "setting": ("Changed settings", "Setting"),
    "data": ("Changed data files (SHA-256)", "Data"),
    "code": ("Changed code (SHA-256)", "Module"),
    "version": ("Changed libraries", "Library"),
    "study": ("On one side only", "Study"),
    "metric": ("Metrics, largest change first", "Metric"),
    "plan": ("Optimal plans", "Case"),
    "verdict": ("Verdicts", "Claim"),
}
_NUMERIC = ("Old", "New", "Change", "Relative")
_LONGEST_VALUE = 70


@dataclass(frozen=True)
class DiffSection:
    title: str
    headers: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    right: list[bool] = field(default_factory=list)
    """Which columns are aligned to the right."""
    footer: str = ""
    is_detail: bool = False
    """Whether it lists one table's rows."""


def headline(diff: Diff) -> str:
    if diff.results_differ:
        count = sum(change.kind == "metric" for x in diff.studies for change in x.effects)
        tables = sum(len(study.tables) for study in diff.studies)
        return f"The results differ, in {counted(count, 'metric')} and {counted(tables, 'table')}."
    return "No result differs, although its inputs do." if diff.studies else "No differences."


def tolerance_note(diff: Diff) -> str:
    relative, absolute = map(format_number, (diff.tolerance.relative, diff.tolerance.absolute))
    return f"Changes within {relative} of a value, plus {absolute}, are left out as noise."


def sections(study: StudyDiff, limit: int | None, rows: int | None) -> Iterator[DiffSection]:
    """Causes, then effects. At most `limit` lines a section, and `rows` of each kind a table."""
    every = (*study.causes, *study.effects)
    for kind, (title, heading) in _TITLES.items():
        headlines = [x for x in every if x.kind == kind and x.is_headline]
        others = [x for x in every if x.kind == kind and not x.is_headline]
        titles = ("Headline metrics", f"Other {title.lower()}" if headlines else title)
        for shown, changes in zip(titles, (headlines, others), strict=True):
            if changes:
                left_out = len(changes) - len(changes[:limit])
                footer = f"... and {left_out:,} more." if left_out else ""
                yield _section(shown, heading, changes[:limit], study.clock, footer)
    if study.tables:
        counts = [
            [x.name, *(f"{count:,}" for count in (x.changed, x.added, x.removed))]
            for x in study.tables
        ]
        headers = ["Table", "Rows changed", "Added", "Removed"]
        yield DiffSection("Tables", headers, counts, [False, True, True, True])
    for table in study.tables:
        listed = [
            change
            for status in ("changed", "added", "removed")
            for change in [x for x in table.rows if x.status == status][:rows]
        ]
        title = f"{table.name}, by {', '.join(table.keys)}"
        yield _section(title, "Row", listed, None, _columns_note(table), is_detail=True)


def _section(
    title: str,
    heading: str,
    changes: Sequence[Change],
    clock: Clock | None,
    footer: str,
    is_detail: bool = False,
) -> DiffSection:
    headers = [heading, *_NUMERIC, "Unit", "Note"]
    rows = [_cells(change, clock) for change in changes]
    used = [index for index in range(len(headers)) if any(row[index] for row in rows)]
    has_numbers = any(change.change is not None for change in changes)
    return DiffSection(
        title,
        [headers[index] for index in used],
        [[row[index] for index in used] for row in rows],
        [has_numbers and headers[index] in _NUMERIC for index in used],
        footer,
        is_detail,
    )


def _cells(change: Change, clock: Clock | None) -> list[str]:
    unit = "day number" if change.unit == "date" and clock is None else change.unit
    digits = 12 if change.kind == "setting" else 4
    while True:
        old, new = (_words(x, unit, clock, digits) for x in (change.old, change.new))
        if old != new or digits >= 12:
            break
        digits += 2
    old, new = "" if change.status == "added" else old, "" if change.status == "removed" else new
    if change.kind == "study":
        old = new = ""
    gap, relative = change.change, change.relative
    return [
        change.name,
        *_shortened(old, new),
        ""
        if gap is None
        else ("+" if gap > 0 else "") + format_number(gap) + (" days" if unit == "date" else ""),
        ""
        if relative is None
        else f"{'+' if relative > 0 else ''}{format_number(100 * relative, 3)}%",
        "" if unit == "date" else unit,
        change.note or ("" if change.status == "changed" else change.status),
    ]


def _words(value: Any, unit: str, clock: Clock | None, digits: int) -> str:
    if value is None:
        return UNAVAILABLE
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_words(x, '', None, digits)}" for key, x in value.items())
    if isinstance(value, int | float) and not isinstance(value, bool):
        return format_value(value, unit, clock, digits) if clock else format_number(value, digits)
    return json.dumps(value, ensure_ascii=False, default=str)


def _shortened(old: str, new: str) -> list[str]:
    """Long texts are cut around the place where they first differ."""
    same = next((i for i, (x, y) in enumerate(zip(old, new, strict=False)) if x != y), None)
    same = min(len(old), len(new)) if same is None else same
    is_long = max(len(old), len(new)) > _LONGEST_VALUE
    first = max(0, same - _LONGEST_VALUE // 3) if is_long else 0
    last = first + _LONGEST_VALUE
    return [
        ("..." if first > 0 else "") + x[first:last] + ("..." if len(x) > last else "")
        for x in (old, new)
    ]


def _columns_note(table: TableChange) -> str:
    kinds = {"Added": table.added_columns, "Removed": table.removed_columns}
    return " ".join(f"{kind} columns: {', '.join(x)}." for kind, x in kinds.items() if x)
