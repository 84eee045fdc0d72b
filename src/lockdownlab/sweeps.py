"""Expand a sweep into variants of its study."""

import hashlib
import re
from collections.abc import Callable, Mapping
from typing import Any

from lockdownlab.config.base import dump
from lockdownlab.config.project import Project
from lockdownlab.config.study import StudySettings
from lockdownlab.config.variants import SweptValue
from lockdownlab.errors import ConfigError, located, require_known

_LONGEST_NAME = 100


def sweep_variants(
    project: Project, name: str, sweep_name: str, check: Callable[[StudySettings], None]
) -> dict[str, StudySettings]:
    """A study for each point, named by its values so that adding one reruns no other."""
    study = project.study(name)
    sweep = study.sweeps[sweep_name]
    variants: dict[str, StudySettings] = {}
    with located("vary"):
        paths = {setting: path_of(setting, study) for setting in sweep.vary}
    quiet = dict.fromkeys(["sweeps", "claims", "summary", "figures", "tables"])
    base = quiet | {"extends": name, "standard_outputs": False}
    for point in sweep.points():
        changes = [base | ({"only": sweep.only} if sweep.only else {})]
        for setting, value in point.items():
            change: Any = value
            for key in reversed(paths[setting]):
                change = {key: change}
            changes.append(change)
        with located(describe_point(point)):
            variant = project.changed(study, *changes)
            check(variant)
        variant_name = _variant_name(f"{name}.{sweep_name}", point)
        if variants.setdefault(variant_name, variant) is not variant:
            raise ConfigError("vary: two values are the same. Give each once.")
    return variants


def describe_point(point: Mapping[str, SweptValue]) -> str:
    return ", ".join(f"{setting} = {value}" for setting, value in point.items())


def path_of(setting: str, study: StudySettings) -> list[str]:
    """The keys that lead to a setting. Names may hold dots, so the longest that exists wins."""
    if "." not in setting:
        known: dict[str, list[str]] = {"seed": [], "effort": [], "model": []}
        known |= {x: ["constants"] for x in study.constants}
        known |= {x: ["parameters"] for x in study.model.parameters}
        require_known(setting, known, "parameter, constant or setting")
        return [*known[setting], setting]
    path, rest, inside = [], setting, dump(study, defaults=True)
    while keys := [x for x in inside if rest.startswith(f"{x}.") and isinstance(inside[x], dict)]:
        path.append(max(keys, key=len))
        rest, inside = rest.removeprefix(f"{path[-1]}."), inside[path[-1]]
    if path[:1] == ["sweeps"]:
        raise ConfigError(f"{setting}: a sweep cannot vary a sweep. Name another setting.")
    if len(path) == 1 and path[0] in ("fits", "scenarios", "problems", "analyses", "data"):
        require_known(rest.partition(".")[0], inside, f"name in {path[0]}:")
    return [*path, *rest.split(".")]


def _variant_name(stem: str, point: Mapping[str, SweptValue]) -> str:
    name = f"{stem}.{'_'.join(map(str, point.values()))}"
    is_plain = all(re.fullmatch(r"[a-z0-9-]+(\.[a-z0-9-]+)*", str(x)) for x in point.values())
    if is_plain and len(name) <= _LONGEST_NAME:
        return name
    digest = hashlib.sha256(repr((stem, *point.values())).encode()).hexdigest()[:10]
    return f"{stem[: _LONGEST_NAME - 11].rstrip('.')}.{digest}"
