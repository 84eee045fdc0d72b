"""Find the code behind a step, because Snakemake does not watch imports."""

import hashlib
import re
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).resolve().parents[1]

_OUR_IMPORT = re.compile(r"^[ ]*from (lockdownlab[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_ANY_IMPORT = re.compile(r"^[ ]*(?:from (?=[\w.]+ import )|import )(\w+)", re.MULTILINE)


class _Module(NamedTuple):
    digest: str
    ours: list[str]
    libraries: set[str]


def code_hash(modules: Iterable[str]) -> str:
    """Changes when one of the modules does, or anything of ours that they import."""
    return hashlib.sha256("".join(module_hashes(modules).values()).encode()).hexdigest()


def module_hashes(modules: Iterable[str]) -> dict[str, str]:
    """The SHA-256 of each of the modules, and of everything of ours that they import."""
    return {name: module.digest for name, module in _reached(frozenset(modules)).items()}


def imported_libraries(modules: Iterable[str]) -> set[str]:
    """The other packages that all those import, by the names under which they do."""
    return {name for module in _reached(frozenset(modules)).values() for name in module.libraries}


@cache
def _reached(modules: frozenset[str]) -> dict[str, _Module]:
    found: dict[str, _Module] = {}
    waiting = list(modules)
    while waiting:
        if (name := waiting.pop()) not in found and (module := _read(name)):
            found[name] = module
            waiting += module.ours
    return dict(sorted(found.items()))


@cache
def _read(name: str) -> _Module | None:
    """None for an imported name that is no module."""
    stem = PACKAGE.joinpath(*name.split(".")[1:])
    path = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
    if stem == PACKAGE or not path.is_file():
        return None
    text = path.read_text("utf-8")
    ours = []
    for source, names in _OUR_IMPORT.findall(text):
        ours += [source, *(f"{source}.{x}" for x in re.findall(r"\b[a-z]\w*", names))]
    libraries = set(_ANY_IMPORT.findall(text)) - sys.stdlib_module_names - {PACKAGE.name}
    return _Module(hashlib.sha256(text.encode()).hexdigest(), ours, libraries)
