"""From case reports to a defensible lockdown policy. Start with `load_study`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lockdownlab.moved import keep_old_names

if TYPE_CHECKING:
    from lockdownlab.study import Study, load_study

__all__ = ["Study", "load_study"]

keep_old_names()


def __getattr__(name: str) -> Any:
    # Every job and command imports this package, and most need none of the heavy libraries.
    if name in __all__:
        return getattr(import_module("lockdownlab.study"), name)
    raise AttributeError(f"module 'lockdownlab' has no attribute {name!r}")
