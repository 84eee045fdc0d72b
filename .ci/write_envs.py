"""Write envs/*.yaml: the libraries that each file's rules import, at their versions in uv.lock."""

import re
import tomllib

from lockdownlab.config.project import BUNDLE
from lockdownlab.steps.code_hash import PACKAGE
from lockdownlab.steps.software import libraries

HEADER = """\
# Written by `uv run python .ci/write_envs.py`, from the code's imports and uv.lock.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip: # conda-forge often lacks the locked versions, and its builds could give other digits
"""


def modules_with(pattern, *folders):
    paths = (path for folder in folders for path in (PACKAGE / folder).rglob("[a-z]*.py"))
    found = (x for x in paths if re.search(pattern, x.read_text("utf-8"), re.MULTILINE))
    return [".".join(x.relative_to(PACKAGE.parent).with_suffix("").parts) for x in found]


def modules_by_environment():
    """Each environment's steps, and the modules that a study's settings can make them load."""
    methods = modules_with(
        r"^def (run|solve|estimate)\(", "analyses", "calibrate", "optimize", "simulate", "papers"
    )
    displays = modules_with(r"\bStudyResults\b", "analyses", "papers")
    loaded = {"task": methods, "notebook": ["lockdownlab.study", *methods]}
    loaded |= dict.fromkeys(["draw", "tabulate", "export", "page"], displays)
    rules = "".join(path.read_text("utf-8") for path in BUNDLE.glob("workflow/rules/*.smk"))
    found = {}
    for name, step in re.findall(r'environment\("(\w+)"\).*?step\("(\w+)"\)', rules, re.DOTALL):
        found.setdefault(name, set()).update([f"lockdownlab.steps.{step}", *loaded.get(step, [])])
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
