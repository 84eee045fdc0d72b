"""Why results may differ: changed settings, data, code and libraries."""

from collections.abc import Iterator, Mapping
from typing import Any

from lockdownlab.inheritance import NOT_INHERITED
from lockdownlab.report.diff.changes import Change, Kind
from lockdownlab.report.diff.snapshot import SECTIONS, Snapshot

_HASH_SHOWN = 10


def causes(old: Snapshot, new: Snapshot) -> list[Change]:
    found: list[Change] = []
    if old.settings and new.settings:
        found += _changes("", _comparable(old, new), _comparable(new, old))
    recorded: dict[Kind, str] = {"data": "data", "code": "code", "version": "versions"}
    for kind, key in recorded.items():
        before, after = old.provenance.get(key, {}), new.provenance.get(key, {})
        shown = slice(None if kind == "version" else _HASH_SHOWN)
        found += [
            Change(kind, name, str(before[name])[shown], str(after[name])[shown])
            for name in after
            if before.get(name, after[name]) != after[name]
        ]
    return found


def _comparable(own: Snapshot, other: Snapshot) -> dict[str, Any]:
    """One side's settings, without what differs only because it is another variant."""
    settings = dict(own.settings)
    if own.name != other.name:
        ignored = ("extends", "only", *NOT_INHERITED)
        settings = {key: value for key, value in settings.items() if key not in ignored}
    if other.is_partial:
        settings.pop("claims", None)
        settings.pop("summary", None)
        for section in (*SECTIONS, "figures", "tables"):
            entries, run = settings.get(section, {}), other.settings.get(section, {})
            settings[section] = {name: entries[name] for name in entries if name in run}
    # A parameter that only one side sets has the model's value on the other.
    defaults = settings.get("model", {}).get("parameters", {})
    set_by_other = other.settings.get("parameters", {})
    settings["parameters"] = {
        name: defaults[name].get("value") for name in set_by_other if name in defaults
    } | settings.get("parameters", {})
    return settings


def _changes(path: str, old: Any, new: Any) -> Iterator[Change]:
    if old == new:
        return
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for key in {**old, **new}:
            # An empty section is not written, but its entries are to be named one by one.
            absent: Any = {} if not path and isinstance(old.get(key, new.get(key)), dict) else None
            inner = f"{path}.{key}".removeprefix(".")
            yield from _changes(inner, old.get(key, absent), new.get(key, absent))
    elif _are_lists_of_mappings(old, new):
        for number, (before, after) in enumerate(zip(old, new, strict=True), 1):
            yield from _changes(f"{path}.{number}", before, after)
    elif old is None or new is None:
        yield Change("setting", path, old, new, status="added" if old is None else "removed")
    else:
        yield Change("setting", path, old, new)


def _are_lists_of_mappings(old: Any, new: Any) -> bool:
    are_lists = isinstance(old, list) and isinstance(new, list) and len(old) == len(new)
    return are_lists and all(isinstance(item, Mapping) for item in (*old, *new))
