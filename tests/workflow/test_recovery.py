"""What the next run does with a dead run's journal. `.ci/slurm` tries it on a real cluster."""

import errno
import fcntl
import os
import platform
from pathlib import Path

import pytest

from lockdownlab.errors import LockdownlabError
from lockdownlab.steps.recovery import Journal, recover

LOCK = Path(".snakemake/locks/0.output.lock")
SEEN, UNSEEN = Path("results/seen.csv"), Path("results/unseen.csv")
# On another node, a process id says nothing about whether the writer lives.
PARTIAL = Path(f"results/.unseen.csv.{os.getpid()}.partial")


@pytest.fixture
def journal(tmp_path, monkeypatch):
    """That of a run that was killed after it saw one of its two jobs end."""
    monkeypatch.chdir(tmp_path)
    Path(".lockdownlab/journals").mkdir(parents=True)
    for path in (LOCK, SEEN, UNSEEN, PARTIAL):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    journal = Journal.begin()
    journal.started(1, [str(SEEN)])
    journal.started(2, [str(UNSEEN)])
    journal.ended(1)
    return journal


def left():
    return {path for path in (LOCK, SEEN, UNSEEN, PARTIAL) if path.exists()}


def slurm(monkeypatch, squeue):
    for name, script in {"squeue": squeue, "scancel": 'echo "$@" > canceled'}.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    monkeypatch.setenv("PATH", str(Path.cwd()))


def test_only_outputs_whose_end_was_seen_are_kept(journal):
    with journal.path.open("a") as file:
        file.write('{"job": 2, "outp')
    recover()
    assert left() == {SEEN, PARTIAL}
    assert not journal.path.exists()


def test_a_dry_run_deletes_no_result(journal):
    recover(dry_run=True)
    assert left() == {SEEN, UNSEEN, PARTIAL}
    assert journal.path.exists()


def test_slurm_jobs_that_live_on_are_canceled_first(journal, monkeypatch):
    journal.submits("a-run")
    slurm(monkeypatch, "[ -e canceled ] || echo 41")
    recover()
    assert Path("canceled").read_text().split() == ["--name=a-run", f"--user={os.getuid()}"]
    assert left() == {SEEN}


@pytest.mark.parametrize("slurm_name", ["a-run", None])
def test_jobs_that_cannot_be_stopped_keep_the_folder_locked(journal, monkeypatch, slurm_name):
    journal.submits(slurm_name)
    slurm(monkeypatch, "exit 1")
    with pytest.raises(LockdownlabError, match="--unlock"):
        recover()
    assert len(left()) == 4

    LOCK.unlink()
    Path(".lockdownlab/running.lock").unlink()  # which this process still holds
    recover()
    assert left() == {SEEN}


def test_a_run_on_another_host_is_not_taken_for_dead(journal, monkeypatch):
    monkeypatch.setattr(platform, "node", lambda: "another")
    recover()
    assert len(left()) == 4


def test_without_file_locks_a_run_is_dead_only_once_unlocked(journal, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "no locks")

    monkeypatch.setattr(fcntl, "flock", refuse)
    recover()
    assert len(left()) == 4
    LOCK.unlink()
    recover()
    assert UNSEEN not in left()
