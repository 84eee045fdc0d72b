"""Join a study's settings with those of the files that it includes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lockdownlab.errors import ConfigError, located

MAX_FILES = 100


@dataclass
class Included:
    """Settings joined from several places, and what each place wrote."""

    settings: dict[str, Any] = field(default_factory=dict)
    parts: dict[str, dict[str, Any]] = field(default_factory=dict)

    def places_of(self, key: str) -> list[str]:
        """The places that write most of a dotted key, such as figures.outlook.caption."""
        if unknown := key.partition("unknown key '")[2]:
            key = unknown.partition("'")[0]
        depths = {place: _depth(part, key) for place, part in self.parts.items()}
        deepest = max(depths.values(), default=0)
        return [place for place, depth in depths.items() if depth == deepest > 0]


def with_includes(
    own: dict[str, Any], place: str, path: Path, read: Callable[[Path], dict[str, Any]]
) -> Included:
    """`own` is written at `place`, and the files that it includes are found from `path`."""
    joined = Included()
    seen: set[Path] = set()

    def add(written: dict[str, Any], place: str, chain: tuple[Path, ...]) -> None:
        part = {key: value for key, value in written.items() if key != "include"}
        with located(place):
            joined.settings = _join(joined.settings, part, joined, "")
        joined.parts[place] = part
        for name in _listed(written.get("include"), place):
            file = chain[-1].parent / name
            with located(f"{place}: include"):
                _require_new(file, chain, seen)
            seen.add(file.resolve())
            add(read(file), str(file), (*chain, file))

    add(own, place, (path,))
    return joined


def _listed(include: Any, place: str) -> list[str]:
    names = [include] if isinstance(include, str) else [] if include is None else include
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ConfigError(f"{place}: include: write a list of files, such as [march/report.yaml].")
    return names


def _require_new(file: Path, chain: tuple[Path, ...], seen: set[Path]) -> None:
    if not file.is_file():
        raise ConfigError(f"there is no file {file}. Give its path from {chain[-1].parent}.")
    if file.resolve() in {earlier.resolve() for earlier in chain}:
        circle = " includes ".join(map(str, (*chain, file)))
        raise ConfigError(f"the files form a circle: {circle}. Remove one of these entries.")
    if file.resolve() in seen:
        raise ConfigError(f"{file} is included twice. List it once.")
    if len(seen) >= MAX_FILES:
        raise ConfigError(f"a study may include at most {MAX_FILES} files. Join some.")


def _join(
    old: Mapping[str, Any], new: Mapping[str, Any], earlier: Included, prefix: str
) -> dict[str, Any]:
    joined = dict(old)
    for key, value in new.items():
        if key not in old:
            joined[key] = value
        elif isinstance(old[key], Mapping) and isinstance(value, Mapping):
            joined[key] = _join(old[key], value, earlier, f"{prefix}{key}.")
        else:
            places = " and ".join(earlier.places_of(prefix + key))
            raise ConfigError(f"{prefix}{key} is set twice: here and in {places}. Remove one.")
    return joined


def _depth(settings: Any, key: str) -> int:
    """How many characters of a dotted key lead into `settings`. Names may hold dots."""
    if not isinstance(settings, Mapping):
        return 0
    found = (
        len(name) + 1 + _depth(inner, key[len(name) + 1 :])
        for name, inner in settings.items()
        if f"{key}.".startswith(f"{name}.")
    )
    return max(found, default=0)
