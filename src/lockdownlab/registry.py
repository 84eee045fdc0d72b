"""Finds a method by its name, among our folders and then among installed plug-ins.

A method is a package. Its `__init__` holds the class of its settings, and is imported only when a
study names the method.
"""

import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal, get_args

from lockdownlab.errors import ConfigError, suggest

Kind = Literal["analyses", "searches", "fit_searches"]
"""Plug-ins declare entry points in the group `lockdownlab.<kind>`."""

PACKAGE = Path(__file__).resolve().parent

_FOLDERS: dict[Kind, tuple[str, ...]] = {
    "analyses": ("analyses/*",),
    "searches": ("optimize/searches/*", "papers/*/*"),
    "fit_searches": ("calibrate/searches/*",),
}


@cache
def method_class(kind: Kind, name: str) -> Any:
    """The class of a method's settings."""
    package = _packages(kind).get(name.replace("-", "_"))
    if found := _classes_in(package).get(name) if package else None:
        return found
    for entry in metadata.entry_points(group=f"lockdownlab.{kind}", name=name):
        return _plug_in(entry)
    raise ConfigError(f"'{name}' is not a 'method'. {suggest(name, method_classes(kind))}")


def method_classes(kind: Kind) -> dict[str, Any]:
    """Every method of a kind, by name."""
    ours = {x: y for package in _packages(kind).values() for x, y in _classes_in(package).items()}
    entries = metadata.entry_points(group=f"lockdownlab.{kind}")
    return ours | {entry.name: _plug_in(entry) for entry in entries if entry.name not in ours}


@cache
def beside(settings: type, module: str) -> str | None:
    """The full name of a module in the package that defines these settings, if it is there."""
    name = f"{settings.__module__}.{module}"
    is_package = hasattr(sys.modules.get(settings.__module__), "__path__")
    return name if is_package and find_spec(name) else None


def hook(settings: object, module: str, function: str) -> Callable[..., Any] | None:
    """A function that a method may bring, such as `panels` in its module `display`."""
    owner: type = type(settings)
    name = beside(owner, module)
    return getattr(import_module(name), function, None) if name else None


@cache
def _packages(kind: Kind) -> dict[str, str]:
    files = (x for folder in _FOLDERS[kind] for x in sorted(PACKAGE.glob(f"{folder}/__init__.py")))
    return {x.parent.name: ".".join(x.parent.relative_to(PACKAGE.parent).parts) for x in files}


def _classes_in(package: str) -> dict[str, Any]:
    own = (x for x in vars(import_module(package)).values() if isinstance(x, type))
    return {name: x for x in own if x.__module__ == package for name in _names_of(x)}


def _names_of(settings: Any) -> tuple[str, ...]:
    field = getattr(settings, "model_fields", {}).get("method")
    return get_args(field.annotation) if field else ()


def _plug_in(entry: metadata.EntryPoint) -> Any:
    where = f"the plug-in '{entry.name}' ({entry.value})"
    try:
        settings = entry.load()
    except Exception as error:  # another author's code can raise anything
        raise ConfigError(f"{where} cannot be loaded: {error}. Reinstall or remove it.") from error
    if entry.name not in _names_of(settings):
        raise ConfigError(f"{where} needs the setting `method: Literal[{entry.name!r}]`.")
    return settings
