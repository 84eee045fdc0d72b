import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

os.environ.setdefault("OMP_NUM_THREADS", "1")

# Seeded, and with no deadline, because a first example may compile a kernel.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def build_once(tmp_path_factory, worker_id):
    """Gives a folder that all workers share. The first to ask for it calls `build(folder)`."""
    base = tmp_path_factory.getbasetemp()
    shared = base if worker_id == "master" else base.parent

    def folder(name, build):
        with FileLock(shared / f"{name}.lock"):
            if not (shared / f"{name}.done").exists():
                shutil.rmtree(shared / name, ignore_errors=True)
                build(shared / name)
                (shared / f"{name}.done").touch()
        return shared / name

    return folder


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Besides those marked so, a test is slow if it needs a built project or a whole study."""
    for item in items:
        is_costly = item.nodeid.startswith(("tests/studies/", "tests/docs/test_examples.py"))
        if is_costly or "build_once" in item.fixturenames:
            item.add_marker("slow")
