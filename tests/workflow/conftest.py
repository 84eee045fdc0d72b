"""One small project is built once. A test that changes anything works on a copy of it."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from lockdownlab.config.project import BUNDLE

HERE = Path(__file__).parent


@dataclass
class Folder:
    path: Path
    cache: Path

    def create(self):
        for part in ("config/studies", "config/models"):
            (self.path / part).mkdir(parents=True)
        shutil.copy(HERE / "cases.csv", self.path)
        shutil.copy(HERE / "config.yaml", self.path / "config")
        shutil.copy(HERE / "tiny.yaml", self.path / "config/studies")
        shutil.copy(BUNDLE / "config/models/sir.yaml", self.path / "config/models")
        return self

    def edit(self, file, old, new):
        text = (self.path / file).read_text()
        assert old in text
        (self.path / file).write_text(text.replace(old, new, 1))

    def command(self, *arguments, code=0, inside=(), **variables):
        """What `lockdownlab` prints. `code` is the exit status that it must end with."""
        paths = os.pathsep.join([str(HERE / "probe"), os.environ.get("PYTHONPATH", "")])
        given = {"LOCKDOWNLAB_CACHE": str(self.cache), "PYTHONPATH": paths.rstrip(os.pathsep)}
        done = subprocess.run(
            [*inside, sys.executable, "-m", "lockdownlab", *arguments],
            cwd=self.path,
            env=os.environ | given | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )
        if done.returncode != code:
            pytest.fail(f"Exit status {done.returncode}:\n{done.stdout[-3000:]}", pytrace=False)
        return done.stdout

    def run(self, *arguments, **options):
        return self.command("run", *arguments, "--cores=1", **options)

    def stale(self, *arguments):
        """The jobs that a run would start, each named by its log."""
        return set(re.findall(r"log: logs/(\S+)\.log", self.run(*arguments, "--dry-run")))

    def files(self, pattern="**/*.csv"):
        results = self.path / "results"
        return {str(x.relative_to(results)): x.read_bytes() for x in results.glob(pattern)}


@pytest.fixture(scope="session")
def built(build_once):
    def within(shared):
        return Folder(shared / "built", shared / "cache")

    def build(shared):
        folder = within(shared).create()
        screen = folder.command("run", "--cores=8", OMP_NUM_THREADS="8")
        (folder.path / "screen.txt").write_text(screen)

    return within(build_once("workflow", build))


@pytest.fixture
def copied(built, tmp_path):
    return Folder(shutil.copytree(built.path, tmp_path / "copied"), built.cache)


@pytest.fixture
def fresh(tmp_path):
    """The same project before its first run, in a folder with an awkward name."""
    return Folder(tmp_path / "Zoë's new folder", tmp_path / "cache").create()
