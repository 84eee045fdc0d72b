"""What a rule tells its step: one file that holds all it may depend on, and where to write."""

import fcntl
import json
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lockdownlab.errors import LockdownlabError
from lockdownlab.files import file_hash
from lockdownlab.notices import gathering, store
from lockdownlab.steps.cache import FOLDER, digest


@dataclass(frozen=True)
class Job:
    """The content of a job file, and the rule's first output."""

    settings: dict[str, Any]
    output: Path


def main(step: Callable[[Job], None]) -> None:
    """Run a step on the job file and outputs in `sys.argv`. A user's error is one message."""
    job_file, output = map(Path, sys.argv[1:3])
    if not job_file.is_file():
        sys.exit(f"Error in {output}: settings, data or code changed during the run. Run again.")
    job = Job(json.loads(job_file.read_bytes()), output)
    _wait_for_orphan(output)
    try:
        require_same_code(job.settings["code"])
        with gathering(job.settings["where"]) as warnings:
            step(job)
        store(output, job.settings["where"], warnings)
    except LockdownlabError as error:
        sys.exit(f"Error in {job.settings['where']}: {error}")
    except OSError as error:
        sys.exit(
            f"Error in {job.settings['where']}: {error.filename or output}: {error.strerror}. "
            "Check that the disk has room and can be written to, and run again."
        )


def require_same_code(planned: Mapping[str, str]) -> None:
    """The run's records name our modules as they were when the run was planned."""
    for name, sha256 in planned.items():
        stem = Path(__file__).parents[2].joinpath(*name.split("."))
        file = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
        if name.startswith("lockdownlab.") and (not file.is_file() or file_hash(file) != sha256):
            raise LockdownlabError(f"the code of {name} has changed during the run. Run again.")


def _wait_for_orphan(output: Path) -> None:
    """A job that outlived a killed Snakemake must not overwrite what this one writes."""
    lock = FOLDER / "locks" / digest(str(output))
    with suppress(OSError):  # some file systems have no locks
        lock.parent.mkdir(exist_ok=True)
        fcntl.flock(os.open(lock, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_EX)
