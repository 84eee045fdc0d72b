"""What a finished run says: the main result, the warnings, and where to look."""

import csv
import json
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fnmatch import filter as matching
from pathlib import Path

from lockdownlab.config.claims import tally
from lockdownlab.files import write_text
from lockdownlab.notices import Notice
from lockdownlab.terminal.words import counted, show

ALL_WARNINGS = Path("logs/warnings.txt")
_KINDS_SHOWN, _PLACES_NAMED, _DOUBTS_SHOWN = 20, 3, 2
_PLACES = {
    "results/*/metrics.csv": "Numbers",
    "figures/*.png": "Figures",
    "results/claims.csv": "Claims",
    "results/diffs/*.html": "Variants",
    "results/sweeps/*.csv": "Sweeps",
    "results/tutorial.ipynb": "Tutorial",
    "results/report.html": "Open first",
}


def print_summary(
    outputs: Iterable[str], notices: Iterable[Notice], has_run: bool, asides: Sequence[Notice] = ()
) -> None:
    """`outputs` are the files that this run made or found up to date. Others may be stale.

    `asides` are the warnings of optional tasks, which are only counted.
    """
    files = sorted({str(file) for file in outputs if Path(file).is_file()})
    # The parts of a task, and the job that joins them, have the same warnings.
    warnings = sorted(dict.fromkeys(notices), key=lambda notice: notice.where)
    with suppress(OSError):
        lines = (f"{where}: {text}\n" for where, text in (*warnings, *asides))
        write_text(ALL_WARNINGS, "".join(lines))
    start = [] if has_run else ["Nothing to be done: all is up to date."]
    show([*start, *summary(files, warnings, len(asides))], sys.stdout)


def summary(files: list[str], warnings: list[Notice], asides: int = 0) -> list[str]:
    """An advice's status comes last, where it cannot be missed."""
    advice = _headlines(files)
    findings = [
        [f"{study}:", *(f"  {x}" for x in sentences[:-1])] for study, sentences in advice.items()
    ]
    # Forecasts that did badly in the past bear on how far the advice can be trusted.
    doubts = [x for x in warnings if x.where in [f"{y}: analyses.backtest" for y in advice]]
    statuses = [f"Warning in {x.where}: {x.text}" for x in doubts[:_DOUBTS_SHOWN]] + [
        sentences[-1] if len(advice) == 1 else f"{study}: {sentences[-1]}"
        for study, sentences in advice.items()
    ]
    others = _gathered([x for x in warnings if x not in doubts[:_DOUBTS_SHOWN]])
    if asides:
        others.append(f"Optional tasks gave {counted(asides, 'warning')}: see {ALL_WARNINGS}.")
    # Beside an advice, the count of optima would be taken for a remark on it.
    tallies = [*_claims(files), *(() if advice else _optima(files))]
    blocks = [*findings, tallies, others, _places(files), statuses]
    return [line for block in blocks if block for line in ("", *block)]


def _headlines(files: list[str]) -> dict[str, list[str]]:
    paths = map(Path, matching(files, "results/*/advice.json"))
    found = {path.parent.name: json.loads(path.read_bytes()).get("headline") for path in paths}
    return {study: sentences for study, sentences in found.items() if sentences}


def _claims(files: list[str]) -> Iterator[str]:
    if "results/claims.csv" in files and (claims := _rows("results/claims.csv")):
        yield tally(claims)


def _optima(files: list[str]) -> Iterator[str]:
    optima = Counter(
        row["quality"] if row["status"] == "solved" else row["status"]
        for file in matching(files, "results/*/problems/*/outcomes.csv")
        for row in _rows(file)
        if "status" in row  # an optional problem may have been left out
    )
    if optima:
        yield f"Optima: {', '.join(f'{count:,} {word}' for word, count in optima.most_common())}."


def _gathered(warnings: list[Notice]) -> list[str]:
    """A line for each kind of warning in each study. A variant's repeats join its parent's."""
    kinds: dict[tuple[str, str], list[Notice]] = {}
    kind_of: dict[str, tuple[str, str]] = {}
    for notice in warnings:
        kind = notice.where.partition(": ")[0], re.split(r":| \(", notice.text)[0]
        kinds.setdefault(kind_of.setdefault(notice.text, kind), []).append(notice)
    lines = [f"  - {first.where}: {first.text}{_also(first, x)}" for first, *x in kinds.values()]
    if len(lines) > _KINDS_SHOWN:
        lines[_KINDS_SHOWN:] = [f"  - And {len(lines) - _KINDS_SHOWN:,} more kinds."]
    is_cut = len(lines) < len(warnings) or len(kinds) > _KINDS_SHOWN
    heading = f"Warnings (each is in full in {ALL_WARNINGS}):" if is_cut else "Warnings:"
    return [heading, *lines] if lines else []


def _also(first: Notice, others: list[Notice]) -> str:
    study = first.where.partition(": ")[0]
    elsewhere = (x.where.removeprefix(f"{study}: ") for x in others if x.where != first.where)
    places = list(dict.fromkeys(elsewhere))
    if not places:
        return f" And {len(others):,} more like it." if others else ""
    hidden = len(places) - _PLACES_NAMED
    more = f" and {hidden:,} more" if hidden > 0 else ""
    return f" Also in {', '.join(places[:_PLACES_NAMED])}{more}."


def _places(files: list[str]) -> list[str]:
    lines = []
    for pattern, heading in _PLACES.items():
        found = matching(files, pattern)
        if heading == "Numbers":
            found = [file for file in found if file.count("/") == 2] or found
        if found and (heading != "Claims" or _rows(found[0])):
            lines.append(f"{heading:<12}{_place(found)}")
    return lines if lines or not files else [f"{'Results':<12}{_place(files)}"]


def _place(files: list[str]) -> str:
    """One file, or a pattern for several."""
    paths = [file.split("/") for file in files]
    if len({len(path) for path in paths}) != 1:
        return ", ".join(sorted({f"{path[0]}/" for path in paths}))
    return "/".join(x[0] if len(set(x)) == 1 else "*" for x in zip(*paths, strict=True))


def _rows(file: str) -> list[dict[str, str]]:
    with Path(file).open(encoding="utf-8", newline="") as opened:
        return list(csv.DictReader(opened))
