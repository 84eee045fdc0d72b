"""Clear up after a killed run, so that it costs neither results nor a manual step.

A killed run leaves locks and half-written files and, on a cluster, jobs that live on. Snakemake
records nothing of a job that ends after its run has died, and would take its outputs for up to
date whatever settings they came from. So each run keeps a journal of the jobs that it started and
saw end, and the next run stops the others and deletes their outputs.
"""

import fcntl
import json
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lockdownlab.errors import LockdownlabError

_RUNNING = Path(".lockdownlab/running.lock")
_JOURNALS = Path(".lockdownlab/journals")
_SNAKEMAKE_LOCKS = Path(".snakemake/locks")
_SECONDS_TO_STOP = 120
_UNLOCK = "give `lockdownlab run --unlock`, and run again."


@dataclass(frozen=True)
class Journal:
    """Lines of JSON: where the run took place, then each job's start and end."""

    path: Path

    @classmethod
    def begin(cls) -> "Journal":
        journal = cls(_JOURNALS / f"{time.time_ns()}-{os.getpid()}.jsonl")
        journal._add(host=platform.node())
        return journal

    def submits(self, slurm_name: str | None) -> None:
        """Note that the jobs go to a cluster. On Slurm, they all have the same name."""
        self._add(host=platform.node(), on_cluster=True, slurm_name=slurm_name)

    def started(self, job: int, outputs: Iterable[str]) -> None:
        self._add(job=job, outputs=list(outputs))

    def ended(self, job: int) -> None:
        self._add(job=job, outputs=[])

    def close(self) -> None:
        if not self.unconfirmed():
            self.path.unlink(missing_ok=True)

    def place(self) -> dict[str, Any]:
        return next(
            (x for x in reversed(self._entries()) if "host" in x), {"host": platform.node()}
        )

    def unconfirmed(self) -> list[Path]:
        """The outputs of the jobs whose end the run did not see."""
        latest = {x["job"]: x["outputs"] for x in self._entries() if "job" in x}
        return [Path(file) for outputs in latest.values() for file in outputs]

    def _add(self, **entry: Any) -> None:
        # The jobs will say what is wrong with the disk.
        with suppress(OSError), self.path.open("a", encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    def _entries(self) -> list[dict[str, Any]]:
        entries = []
        with suppress(OSError, ValueError):  # a kill can cut the last line short
            for line in self.path.read_text("utf-8").splitlines():
                entries.append(json.loads(line))
        return entries


def recover(dry_run: bool = False) -> None:
    """Clear up after the runs that are known to be dead.

    Each run holds a shared lock until it ends, which the system releases even after SIGKILL. Some
    file systems have no such locks, and some keep them per host. There, a run counts as dead only
    once Snakemake's own locks are gone, as after `--unlock`.
    """
    _JOURNALS.mkdir(parents=True, exist_ok=True)
    held = os.open(_RUNNING, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        pass  # another run is alive
    except OSError:
        _clear_up(dry_run, locks_work=False)
    else:
        _clear_up(dry_run, locks_work=True)
    with suppress(OSError):
        fcntl.flock(held, fcntl.LOCK_SH)


def _clear_up(dry_run: bool, locks_work: bool) -> None:
    journals = [Journal(path) for path in sorted(_JOURNALS.glob("*.jsonl"))]
    places = [journal.place() for journal in journals]
    is_locked = any(_SNAKEMAKE_LOCKS.glob("*.lock"))
    if is_locked and not (locks_work and all(x["host"] == platform.node() for x in places)):
        return
    if dry_run:
        if any(place.get("on_cluster") for place in places):
            return
    else:
        for journal, place in zip(journals, places, strict=True):
            if place.get("on_cluster") and journal.unconfirmed():
                _stop_submissions(place.get("slurm_name"), is_locked)
            _discard(journal.unconfirmed(), place)
            journal.path.unlink()
    if is_locked:
        shutil.rmtree(_SNAKEMAKE_LOCKS)


def _stop_submissions(slurm_name: str | None, is_locked: bool) -> None:
    """A folder that is not locked was left in good order, or unlocked by someone who knew."""
    try:
        has_stopped = slurm_name is not None and _cancel(slurm_name)
    except (OSError, subprocess.SubprocessError):
        has_stopped = False
    if is_locked and not has_stopped:
        how = f" (`scancel --name {slurm_name}`)" if slurm_name else ""
        raise LockdownlabError(
            "a run in this folder was killed, and its jobs may still be in the cluster's queue. "
            f"Cancel them{how} or let them end. Then {_UNLOCK}"
        )


def _cancel(name: str) -> bool:
    """Cancel the Slurm jobs of that name, and say whether they are gone."""

    def ask(*command: str) -> list[str]:
        words = [*command, f"--name={name}", f"--user={os.getuid()}"]
        done = subprocess.run(words, capture_output=True, text=True, check=True, timeout=60)
        return done.stdout.split()

    def queued() -> list[str]:
        return ask("squeue", "--noheader", "--format=%i")

    deadline = time.monotonic() + _SECONDS_TO_STOP
    if jobs := queued():
        print(f"Canceling the Slurm jobs of a killed run: {', '.join(jobs)}.", file=sys.stderr)
        ask("scancel")
    while jobs and time.monotonic() < deadline:
        time.sleep(1)
        jobs = queued()
    return not jobs


def _discard(outputs: list[Path], place: dict[str, Any]) -> None:
    """Delete these files, and what their jobs had half written."""
    were_local = not place.get("on_cluster") and place["host"] == platform.node()
    for path in outputs:
        path.unlink(missing_ok=True)
    for folder in {path.parent for path in outputs}:
        for partial in folder.glob(".*.partial"):
            if not (were_local and _is_being_written(partial)):
                partial.unlink(missing_ok=True)


def _is_being_written(partial: Path) -> bool:
    """The file's name holds the id of its process, which means something only on its own host."""
    try:
        os.kill(int(partial.suffixes[-2][1:]), 0)
    except ProcessLookupError:
        return False
    except (ValueError, IndexError, PermissionError):
        pass
    return True
