import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

os.environ.setdefault("OMP_NUM_THREADS", "1")

# Seeded, and with no deadline, because a first example may compile a kernel.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# These solve whole studies, compile many models or draw many figures.
SLOW = (
    "advice/test_advice",
    "advice/test_following",
    "advice/test_regions",
    "calibrate/test_backtests",
    "calibrate/test_observation",
    "calibrate/test_regions_together",
    "calibrate/test_start_date",
    "calibrate/test_uncertainty",
    "docs/test_examples",
    "forecast/",
    "model/test_adjoint",
    "optimize/test_front",
    "optimize/test_robust",
    "optimize/test_triggers",
    "report/test_advice_brief",
    "report/test_explorer",
    "report/test_user_text",
    "simulate/test_chance_in_studies",
    "simulate/test_strata_in_studies",
    "starter/test_starting_study",
    "studies/",
    "test_limits",
)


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
    """Besides those marked so, a test is slow if it is in `SLOW` or needs a built project."""
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(SLOW) or "build_once" in item.fixturenames:
            item.add_marker("slow")
