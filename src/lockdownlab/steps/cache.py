"""The working files in `.lockdownlab/`. Each is named by its content, and none is precious."""

import datetime as dt
import fcntl
import hashlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from lockdownlab.files import write_text

FOLDER = Path(".lockdownlab")
_PRUNED = ("jobs", "parsed", "captions")
_DATE = "\0date"

_in_use: set[Path] = set()


def digest(value: Any) -> str:
    """A short hash of plain data."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:12]


def keep(name: str, text: str) -> Path:
    """The path of a file with this text. Its `name` must change whenever the text does."""
    _in_use.add(path := FOLDER / name)
    if not path.is_file() or path.stat().st_size != len(text.encode()):
        write_text(path, text)
    return path


def remembered(key: Any, parse: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """What `parse` gave the last time for this key: every start of Snakemake reads every study."""
    _in_use.add(path := FOLDER / "parsed" / f"{digest(key)}.json")
    with suppress(OSError, ValueError):
        return dict(json.loads(path.read_bytes(), object_hook=_decoded))
    parsed = parse()
    with suppress(OSError, TypeError):
        if FOLDER.is_dir():
            write_text(path, json.dumps(parsed, default=_encoded))
    return parsed


@cache
def hold() -> int | None:
    """Keep other runs from pruning for as long as this process lives."""
    try:
        FOLDER.mkdir(exist_ok=True)
        lock = os.open(FOLDER / "files.lock", os.O_RDWR | os.O_CREAT, 0o666)
        fcntl.flock(lock, fcntl.LOCK_SH)
    except OSError:  # some file systems have no locks
        return None
    return lock


def prune() -> None:
    """Delete what this run did not use, unless another run may be using it."""
    if (lock := hold()) is None:
        return
    with suppress(OSError):
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        for path in sorted(
            (x for name in _PRUNED for x in (FOLDER / name).rglob("*")), reverse=True
        ):
            if path.is_file() and path not in _in_use:
                path.unlink()
            elif path.is_dir() and not any(path.iterdir()):
                path.rmdir()
        fcntl.flock(lock, fcntl.LOCK_SH)


def _encoded(value: object) -> dict[str, str]:
    if type(value) is not dt.date:
        raise TypeError
    return {_DATE: value.isoformat()}


def _decoded(mapping: dict[str, Any]) -> Any:
    return dt.date.fromisoformat(mapping[_DATE]) if _DATE in mapping else mapping
