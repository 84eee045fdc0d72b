"""A diff for the terminal, and as Markdown, JSON and CSV."""

import json
import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import pandas as pd

from lockdownlab.config.base import FORMAT_VERSION
from lockdownlab.report.diff.changes import Change, Diff, StudyDiff
from lockdownlab.report.diff.sections import DiffSection, headline, sections, tolerance_note
from lockdownlab.report.words import escape_markdown, markdown_table

_COLUMNS = ("kind", "name", "status", "old", "new", "change", "relative", "unit", "note")


def as_text(diff: Diff, limit: int | None, rows: int | None) -> str:
    lines = [f"Old: {diff.old}", f"New: {diff.new}", headline(diff), *diff.notes]
    for study in diff.studies:
        lines += ["", study.study, "=" * len(study.study), *study.notes]
        for section in sections(study, limit, rows):
            body = [*_aligned(section), *filter(None, [section.footer])]
            lines += ["", section.title, *(f"  {line}" for line in body)]
    lines += ["", tolerance_note(diff)] if diff.studies else []
    return "".join(f"{_printable(line)}\n" for line in lines)


def as_markdown(diff: Diff, limit: int | None, rows: int | None) -> str:
    blocks = [f"# {escape_markdown(f'{diff.old} → {diff.new}')}"]
    blocks += map(escape_markdown, [f"{headline(diff)} {tolerance_note(diff)}", *diff.notes])
    for study in diff.studies:
        blocks += [f"## {escape_markdown(study.study)}", *map(escape_markdown, study.notes)]
        for section in sections(study, limit, rows):
            blocks.append(f"{'#' * (3 + section.is_detail)} {escape_markdown(section.title)}")
            if section.rows:
                blocks.append(markdown_table(section.headers, section.rows, section.right))
            blocks += filter(None, [escape_markdown(section.footer)])
    return "\n\n".join(blocks) + "\n"


def as_json(diff: Diff) -> str:
    studies = [
        {
            "study": study.study,
            "notes": study.notes,
            "causes": [_record(change) for change in study.causes],
            "effects": [_record(x) | {"headline": x.is_headline} for x in study.effects],
            "tables": [
                asdict(table) | {"rows": [_record(change) for change in table.rows]}
                for table in study.tables
            ],
        }
        for study in diff.studies
    ]
    document = {
        "format": FORMAT_VERSION,
        "old": diff.old,
        "new": diff.new,
        "results_differ": diff.results_differ,
        "tolerance": dict(diff.tolerance),
        "notes": diff.notes,
        "studies": studies,
    }
    return json.dumps(document, indent=2, ensure_ascii=False, default=str) + "\n"


def as_table(study: StudyDiff) -> pd.DataFrame:
    """A row for each change. Each table has a row that counts them, and then those listed."""
    records = [_record(change) for change in (*study.causes, *study.effects)]
    for table in study.tables:
        counts = f"{table.changed} rows changed, {table.added} added, {table.removed} removed"
        records.append({"kind": "table", "name": table.name, "status": "changed", "note": counts})
        records += [_record(x) | {"name": f"{table.name}: {x.name}"} for x in table.rows]
    cells = [{key: _cell(value) for key, value in record.items()} for record in records]
    return pd.DataFrame(cells, columns=list(_COLUMNS), dtype=object)


def _record(change: Change) -> dict[str, Any]:
    return {column: _tidy(getattr(change, column)) for column in _COLUMNS}


def _tidy(value: Any) -> Any:
    """Twelve digits, as in the results. JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _tidy(inner) for key, inner in value.items()}
    if isinstance(value, float):
        return float(f"{value:.12g}") if math.isfinite(value) else str(value)
    return value


def _cell(value: Any) -> Any:
    is_nested = isinstance(value, dict | list)
    return json.dumps(value, ensure_ascii=False, default=str) if is_nested else value


def _aligned(section: DiffSection) -> Iterator[str]:
    table = [section.headers, *section.rows] if section.rows else []
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = zip(row, widths, section.right, strict=True)
        yield "  ".join(x.rjust(width) if right else x.ljust(width) for x, width, right in cells)


def _printable(line: str) -> str:
    """Users' text must not steer the terminal."""
    return "".join(x if x.isprintable() else " " for x in line).rstrip()
