"""Earlier runs of a study, each kept under the date of its last report.

They lie in `archive/<study>/<date>/`, outside `results/`, so that no rerun or clean-up loses one.
A run is never changed. Another run of the same date, if it differs, is kept as `<date>.2`.
"""

import datetime as dt
import json
import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lockdownlab.errors import DataError
from lockdownlab.files import file_hash

_RECORD = "run.json"
_NAME = re.compile(r"(\d{4}-\d\d-\d\d)(?:\.(\d+))?")


class Run(NamedTuple):
    """One kept run. Its folder has `data/`, and files such as forecast.csv and advice.json."""

    as_of: dt.date
    version: int
    folder: Path

    def record(self) -> dict[str, dict[str, str]]:
        """The hashes of the data files that it was made from, and of its own files."""
        try:
            record = json.loads((self.folder / _RECORD).read_bytes())
            return {key: dict(record[key]) for key in ("sources", "files")}
        except (OSError, ValueError, KeyError, TypeError):
            raise self.damaged(_RECORD) from None

    def file(self, name: str) -> Path | None:
        """One of its files, as it was kept; None if the run had none of that name."""
        kept, path = self.record()["files"].get(name), self.folder / name
        if kept and not (path.is_file() and file_hash(path) == kept):
            raise self.damaged(name)
        return path if kept else None

    def damaged(self, name: str) -> DataError:
        return DataError(
            f"{self.folder / name} is missing, or has changed since it was archived. Restore it, "
            f"or move {self.folder} out of the archive."
        )


@dataclass(frozen=True)
class Archive:
    """One study's, in the project's folder `root`."""

    root: Path
    study: str

    @property
    def folder(self) -> Path:
        return self.root / "archive" / self.study

    def runs(self) -> list[Run]:
        """All of them, the newest first."""
        runs = []
        for folder in self.folder.glob("*/"):
            if match := _NAME.fullmatch(folder.name):
                try:
                    runs.append(Run(dt.date.fromisoformat(match[1]), int(match[2] or 1), folder))
                except ValueError:  # it only looks like a date
                    continue
        return sorted(runs, reverse=True)

    def before(self, date: dt.date) -> list[Run]:
        """The last run of each earlier date, the newest first."""
        last = {run.as_of: run for run in reversed(self.runs()) if run.as_of < date}
        return sorted(last.values(), reverse=True)

    def keep(self, as_of: dt.date, files: Mapping[str, Path], sources: Mapping[str, str]) -> Run:
        """Copy the files to the names given, unless the last run of that date has the same."""
        hashes = {name: file_hash(path) for name, path in files.items()}
        record = {"sources": dict(sources), "files": hashes}
        last = next((run for run in self.runs() if run.as_of == as_of), None)
        if last and last.record() == record:
            return last
        version = last.version + 1 if last else 1
        run = Run(as_of, version, self.folder / (f"{as_of}.{version}" if last else str(as_of)))
        partial = self.folder / f".{run.folder.name}.{os.getpid()}.partial"
        try:
            for name, path in files.items():
                (partial / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, partial / name)
            (partial / _RECORD).write_text(json.dumps({"format": 1, **record}, indent=1) + "\n")
            partial.rename(run.folder)
        finally:
            shutil.rmtree(partial, ignore_errors=True)
        return run
