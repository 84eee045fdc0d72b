"""How the workflow starts: its plan, and the command that runs a step."""

import hashlib
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from lockdownlab.config.project import BUNDLE
from lockdownlab.errors import LockdownlabError
from lockdownlab.steps.code_hash import PACKAGE
from lockdownlab.steps.plan import Plan


def plan_or_exit(config: Mapping[str, Any], workflow: Any) -> Plan:
    """A mistake in the settings ends Snakemake with one message, before any job starts."""
    try:
        plan = Plan(config, _uses_conda(workflow))
    except LockdownlabError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(
            f"Error: {error.filename}: {error.strerror}. "
            "Check that the disk has room and can be written to, and run again."
        )
    return plan


def launcher(workflow: Any) -> Callable[[str], str]:
    """Turns a step's name into a rule's shell command, which runs this copy of the package.

    Paths reach the command through the environment, so that moving a checkout reruns nothing.
    """
    # -P keeps a stray module in the project's folder from shadowing a library.
    if _uses_conda(workflow):
        python, paths = "python -s -P", [str(_package_alone())]
    else:
        python, paths = '"$LOCKDOWNLAB_PYTHON" -P', [os.environ.get("PYTHONPATH", "")]
        paths[:0] = [str(PACKAGE.parent)] * (PACKAGE.parent == BUNDLE / "src")
    os.environ["LOCKDOWNLAB_PYTHON"] = sys.executable
    os.environ["LOCKDOWNLAB_PATH"] = os.pathsep.join(filter(None, paths))
    # Snakemake itself limits the threads of BLAS and OpenMP, but not Numba's.
    start = f'NUMBA_NUM_THREADS={{threads}} PYTHONPATH="$LOCKDOWNLAB_PATH" {python}'
    end = "{params.job:q} {output:q} > {log:q} 2>&1"
    return lambda name: f"{start} -m lockdownlab.steps {name} {end}"


def environment(name: str) -> str:
    """The conda file for a kind of rule."""
    return str(BUNDLE / "envs" / f"{name}.yaml")


def _uses_conda(workflow: Any) -> bool:
    return any(x.name == "CONDA" for x in workflow.deployment_settings.deployment_method)


def _package_alone() -> Path:
    """A folder with a link to this package, without the libraries installed beside it."""
    folder = Path(".lockdownlab/code", hashlib.sha256(bytes(PACKAGE)).hexdigest()[:12])
    folder.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        (folder / PACKAGE.name).symlink_to(PACKAGE, target_is_directory=True)
    return folder
