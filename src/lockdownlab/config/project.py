"""A project: the studies of one folder's config/, laid over the bundled ones."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from lockdownlab.config.base import FORMAT_VERSION, FormatVersion, Name, Settings, dump, one_or_more
from lockdownlab.config.model import Model, ModelParts
from lockdownlab.config.study import StudySettings, narrowed
from lockdownlab.config.values import TELLTALE_KEYS
from lockdownlab.config.variants import Tolerance
from lockdownlab.config.yaml_file import Included, plain, read_yaml, with_includes
from lockdownlab.errors import ConfigError, LockdownlabError, located, require_known

_PACKAGE = Path(__file__).resolve().parents[1]
BUNDLE = _PACKAGE / "pipeline" if (_PACKAGE / "pipeline").is_dir() else _PACKAGE.parents[1]
"""Holds the Snakefile, config, data and envs: inside an installed package, or the checkout."""

NOT_INHERITED = ("title", "paper", "summary", "claims", "sweeps")
RESERVED_NAMES = ("diffs", "sweeps", "claims.csv", "report.html", "README.md")


class ProjectSettings(Settings):
    """config/config.yaml, with Snakemake's --configfile and --config laid over it."""

    format: FormatVersion = FORMAT_VERSION
    """Version of the file format."""
    run: Annotated[list[Name], one_or_more] | None = None
    """The studies to build; by default all of the project's."""
    effort: float | None = None
    """Multiplies every sample size, in each study that does not set its own."""
    studies: dict[Name, dict[str, Any]] = Field(default_factory=dict)
    """Changes to studies, by name; or new studies, usually ones that extend another."""
    diff_tolerance: Tolerance = Field(default_factory=Tolerance)
    """The changes that diffs leave out as rounding noise."""


@dataclass
class Project:
    """Finds and resolves studies. `overrides` has the form of config/config.yaml."""

    root: Path = Path()
    overrides: Mapping[str, Any] = field(default_factory=dict)
    reader: Callable[[Path], dict[str, Any]] = field(default=read_yaml, repr=False)
    _resolved: dict[str, StudySettings] = field(default_factory=dict, repr=False)
    _read: dict[Path, dict[str, Any]] = field(default_factory=dict, repr=False)
    _written: dict[str, tuple[Included, Included]] = field(default_factory=dict, repr=False)

    @cached_property
    def settings(self) -> ProjectSettings:
        path = self.root / "config/config.yaml"
        own = read_yaml(path) if path.exists() else {}
        with located(f"{path} or --config" if self.overrides else str(path)):
            overrides = plain(dict(self.overrides))
            return ProjectSettings.parse(merge(own, overrides, keep_nulls=True))

    @property
    def names(self) -> list[str]:
        """The studies to build: the folder's own or, if it has none, the bundled ones."""
        if self.settings.run is not None:
            return list(dict.fromkeys(self.settings.run))
        files = _yaml_files(self.root / "config/studies") or self._files("studies")
        return list(dict.fromkeys([*files, *self.settings.studies]))

    def source(self, name: str) -> str:
        """Where a study is written, for messages."""
        places = [f"studies.{name} in the configuration"] * (name in self.settings.studies)
        if path := self._files("studies").get(name):
            places.insert(0, str(path))
        return " or ".join(places)

    @contextmanager
    def located_in(self, name: str) -> Iterator[None]:
        """Put the file at fault, a study's own or one that it includes, in front of any error."""
        try:
            yield
        except LockdownlabError as error:
            file, changes = self._written.get(name, (Included(), Included()))
            faults: dict[str, list[str]] = {}
            where = self.source(name) or name
            for line in str(error).splitlines():
                key = line.partition(": ")[0]
                places = dict.fromkeys([*file.places_of(key), *changes.places_of(key)])
                faults.setdefault(" or ".join(places) or where, []).append(line)
            blocks = [f"{place}: " + "\n".join(lines) for place, lines in faults.items()]
            raise type(error)("\n".join(blocks)) from None

    def study(self, name: str) -> StudySettings:
        """A study's settings, with its parent and model merged in."""
        if name not in self._resolved:
            effort = 1.0 if self.settings.effort is None else self.settings.effort
            written = merge({"effort": effort}, self._merged(name, ()))
            with self.located_in(name):
                ProjectSettings.parse({"run": [name]})
                if name in RESERVED_NAMES:
                    raise ConfigError(f"results/{name} has another use. Rename the study.")
                self._resolved[name] = self.resolve(written)
        return self._resolved[name]

    def resolve(self, written: dict[str, Any]) -> StudySettings:
        """Validate a study's plain settings, with its model loaded and added to."""
        study = StudySettings.parse(self._with_model(written))
        if study.include:
            raise ConfigError("include: it cannot be changed here. Write it in the study's file.")
        return study if study.only is None else narrowed(study, study.only)

    def data_file(self, file: str) -> Path:
        """Where a study's data file is: in the project, or else among the bundled data."""
        own = self.root / file
        bundled = BUNDLE / "data" / Path(file).name
        is_bundled = Path(file).parent == Path("data") and bundled.is_file()
        return bundled if is_bundled and not own.exists() else own

    def _files(self, kind: str) -> dict[str, Path]:
        return _yaml_files(BUNDLE / "config" / kind) | _yaml_files(self.root / "config" / kind)

    def _yaml(self, path: Path) -> dict[str, Any]:
        if path not in self._read:
            self._read[path] = self.reader(path)
        return self._read[path]

    def _merged(self, name: str, heirs: tuple[str, ...]) -> dict[str, Any]:
        files = self._files("studies")
        require_known(name, files | self.settings.studies, "study")
        file = Included()
        if path := files.get(name):
            file = with_includes(self._yaml(path), str(path), path, self._yaml)
        changes = with_includes(
            self.settings.studies.get(name, {}),
            f"studies.{name} in the configuration",
            self.root / "config/config.yaml",
            self._yaml,
        )
        self._written[name] = file, changes
        own = merge(file.settings, changes.settings, keep_nulls=True)
        parent: dict[str, Any] = {}
        if own.get("extends") is not None:
            with self.located_in(name), located("extends"):
                if own["extends"] in (*heirs, name):
                    raise ConfigError(f"'{own['extends']}' extends itself. Rename one study.")
                parent = self._merged(str(own["extends"]), (*heirs, name))
        return merge({key: parent[key] for key in parent if key not in NOT_INHERITED}, own)

    def _with_model(self, study: dict[str, Any]) -> dict[str, Any]:
        model = study.get("model")
        if isinstance(model, str):
            files = self._files("models")
            with located("model"):
                require_known(model, files, "model")
            with located(str(files[model])):
                model = dump(Model.parse(self._yaml(files[model])))
        additions = study.get("additions", {})
        if not isinstance(model, dict) or not isinstance(additions, dict):
            return study
        with located("additions"):
            for section in additions:
                require_known(section, ModelParts.model_fields, "key")
        return study | {"model": _add_parts(model, additions), "additions": {}}


def merge(
    base: Mapping[str, Any], changes: Mapping[str, Any], *, keep_nulls: bool = False
) -> dict[str, Any]:
    """Mappings merge, null removes, and anything else replaces."""
    merged = dict(base)
    for key, change in changes.items():
        old = merged.get(key)
        if change is None and not keep_nulls:
            merged.pop(key, None)
        elif isinstance(change, Mapping):
            kept = old if isinstance(old, Mapping) and _same_kind(old, change) else {}
            merged[key] = merge(kept, change, keep_nulls=keep_nulls)
        else:
            merged[key] = change
    return merged


def _same_kind(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """Another method, or another kind of value, has other settings and so starts afresh."""
    if isinstance(new.get("method"), str) and new["method"] != old.get("method", new["method"]):
        return False
    was, becomes = TELLTALE_KEYS & set(old), TELLTALE_KEYS & set(new)
    return not was or not becomes or bool(was & becomes)


def _add_parts(model: dict[str, Any], additions: dict[str, Any]) -> dict[str, Any]:
    """An addition that gives a bare value changes a part's value and keeps its description."""
    changes = plain(additions)
    for section, key in (
        ("parameters", "value"),
        ("compartments", "initial"),
        ("formulas", "value"),
    ):
        parts = changes.get(section)
        for name, part in parts.items() if isinstance(parts, dict) else ():
            if part is not None and not isinstance(part, dict):
                changes[section][name] = {key: part}
    return merge(model, changes)


def _yaml_files(folder: Path) -> dict[str, Path]:
    paths = sorted([*folder.glob("*.yaml"), *folder.glob("*.yml")])
    return {path.stem: path for path in paths if not path.name.startswith(".")}
