"""What a failed run says last: each cause, and its remedy."""

import re
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lockdownlab.terminal.words import show

_CAUSES_SHOWN = 8
_FULL_BYTES = 2**20
_MORE_ROOM = (
    "Use fewer cores, lower 'effort', or split the task with 'jobs'. "
    "On a cluster, ask for more with --set-resources."
)


class Failure(NamedTuple):
    """A job that failed on its last attempt."""

    name: str
    log: Path
    in_group: bool
    """Whether it shared a submission, all of whose jobs count as failed if one fails."""


def print_failures(failures: Iterable[Failure], last_good: Path | None) -> None:
    causes = {failure: _cause(failure) for failure in failures}
    lines = [cause for cause in causes.values() if cause]
    is_explained = any(cause and failure.in_group for failure, cause in causes.items())
    silent = [x for x, cause in causes.items() if not cause and not (x.in_group and is_explained)]
    lines = list(dict.fromkeys(lines))
    if len(lines) > _CAUSES_SHOWN:
        lines[_CAUSES_SHOWN:] = [f"And {len(lines) - _CAUSES_SHOWN:,} more errors: see logs/."]
    if silent:
        lines.append(_without_a_word(silent))
    kept = f" The last good results are in {last_good}." if last_good else ""
    again = "Mend the error above and give" if causes else "Give"
    lines.append(
        f"The run did not finish.{kept} {again} the same command again: it continues where it "
        "stopped."
    )
    show(["", *"\n".join(lines).splitlines()], sys.stderr)


def _cause(failure: Failure) -> str:
    try:
        text = failure.log.read_text("utf-8", "replace").strip()
    except OSError:
        return ""
    if error := re.search(r"^Error in .*", text, re.MULTILINE | re.DOTALL):
        return error[0]
    last = text.rpartition("\n")[2]
    if not last or last.startswith("Warning"):
        return ""
    if "MemoryError" in last:
        return f"Error in {failure.name}: it ran out of memory. {_MORE_ROOM}"
    if "KeyboardInterrupt" in last:
        return f"{failure.name} was interrupted."
    return (
        f"Error in {failure.name}: {last.rstrip('.')}. This was not foreseen. `lockdownlab check` "
        f"may find a setting behind it; if not, please report it with {failure.log}."
    )


def _without_a_word(failures: list[Failure]) -> str:
    more = f" and {len(failures) - 1:,} more" if len(failures) > 1 else ""
    start = f"Error in {failures[0].name}{more}:"
    if shutil.disk_usage(".").free < _FULL_BYTES:
        return f"{start} the disk is full. Make room on it."
    return (
        f"{start} stopped from outside, most likely for taking too much memory or time. "
        f"{_MORE_ROOM} The last file in .snakemake/log/ says what Snakemake saw."
    )
