"""Write envs/*.yaml: the libraries that each file's rules import, at their versions in uv.lock."""

import tomllib

from lockdownlab.config.project import BUNDLE
from lockdownlab.registry import PACKAGE
from lockdownlab.steps.code_hash import libraries, module_hashes
from lockdownlab.steps.launch import ENVIRONMENTS

HEADER = """\
# Written by `uv run python .ci/write_envs.py`, from the code's imports and uv.lock.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip: # conda-forge often lacks the locked versions, and its builds could give other digits
"""


def modules_in(*patterns):
    paths = (path for pattern in patterns for path in PACKAGE.glob(pattern))
    return [".".join(x.relative_to(PACKAGE.parent).with_suffix("").parts) for x in paths]


def modules_by_environment():
    """Each environment's scripts, and the modules that a study's settings can make them load."""
    displays = modules_in("analyses/*/display.py", "papers/*/[a-z]*.py")
    drawing = [x for x in displays if "lockdownlab.report.results" in module_hashes([x])]
    methods = modules_in("analyses/*/run.py", "**/solve.py", "calibrate/fits.py")
    methods += modules_in("simulate/scenarios.py", "optimize/robust.py")
    methods += [x for x in displays if x not in drawing]
    loaded = {"compute": methods, "notebook": ["lockdownlab.study", *methods], "report": drawing}
    found = {}
    for script in modules_in("scripts/[a-z]*.py"):
        name = ENVIRONMENTS.get(script.rpartition(".")[2], "report")
        found.setdefault(name, set(loaded.get(name, []))).add(script)
    return found


def files():
    lock = tomllib.loads((BUNDLE / "uv.lock").read_text("utf-8"))
    # Where the lock has several versions, the first and oldest is the one for the oldest Python.
    locked = {x["name"]: x["version"] for x in reversed(lock["package"])}
    return {
        BUNDLE / f"envs/{name}.yaml": HEADER
        + "".join(f"      - {x}=={locked[x]}\n" for x in libraries(modules) if x != "python")
        for name, modules in modules_by_environment().items()
    }


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
