"""What the rules need to know: the studies, each job's inputs, and each job's settings.

A job's settings go into a file named by its hash, and that name is the rule's parameter. So a job
reruns exactly when a setting, a module or a library that it depends on has changed.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from lockdownlab.checks import check_study
from lockdownlab.config.base import dump
from lockdownlab.config.experiments import Experiment
from lockdownlab.config.project import Project
from lockdownlab.config.study import StudySettings
from lockdownlab.config.task import RESULT_TABLES, Reference, Section
from lockdownlab.errors import ConfigError, located
from lockdownlab.files import file_hash, write_text
from lockdownlab.steps.code_hash import code_hash
from lockdownlab.steps.parsed_files import read_yaml_once
from lockdownlab.steps.software import versions
from lockdownlab.sweeps import sweep_variants

JOBS = Path(".lockdownlab/jobs")

_ONLY_FOR_READERS = ("title", "note", "meaning", "label", "assumed")


class Plan:
    """The project in the working directory, validated. `config` is Snakemake's."""

    def __init__(self, config: Mapping[str, Any], conda: bool = False) -> None:
        self.conda = conda
        """Whether jobs run in the environments of envs/."""
        self.task_job, self.ingest_job = cache(self._task_job), cache(self._ingest_job)
        self.data_hash = cache(self._data_hash)
        self.project = Project(Path(), config, read_yaml_once)
        self.names = self.project.names
        """The studies that the default target builds."""
        self.studies: dict[str, StudySettings] = {}
        """Those, the studies that they extend, and the variants of their sweeps."""
        for name in self.names:
            self._add(name)
        self.reported = list(self.studies)
        """The studies that have figures and tables, which a sweep's variants do not."""
        self.sweeps = {
            (study, name): self._add_sweep(study, name)
            for study in self.reported
            for name in self.studies[study].sweeps
        }
        """Each sweep's variants."""

    def _add(self, name: str) -> None:
        if name in self.studies:
            return
        study = self.studies[name] = self.project.study(name)
        with self.project.located_in(name):
            self._check(study)
        if study.extends:
            self._add(study.extends)

    def _add_sweep(self, study: str, name: str) -> list[str]:
        with self.project.located_in(study), located(f"sweeps.{name}"):
            variants = sweep_variants(self.project, study, name, self._check)
            for taken in variants.keys() & self.studies.keys():
                raise ConfigError(f"another study is also called '{taken}'. Rename one.")
        self.studies |= variants
        return list(variants)

    def _check(self, study: StudySettings) -> None:
        check_study(study)
        for key, source in study.data.items():
            if not self.project.data_file(source.file).is_file():
                raise ConfigError(
                    f"data.{key}: there is no file {source.file!r}. "
                    "Give its path from the project's folder."
                )

    def job(self, step: str, where: str, modules: Iterable[str] = (), **settings: Any) -> str:
        """Write the job file for `lockdownlab.steps.<step>`, and return its path."""
        modules = [f"lockdownlab.steps.{step}", *modules]
        software = {"code": code_hash(modules), "versions": versions(modules, self.conda)}
        text = json.dumps({"where": where, **software, **settings})
        path = JOBS / f"{hashlib.sha256(text.encode()).hexdigest()[:20]}.json"
        if not path.is_file() or path.stat().st_size != len(text):
            write_text(path, text)
        return str(path)

    def files(self, study: str, reference: Reference) -> list[str]:
        """The files that hold one of a study's data or results."""
        folder = f"results/{study}/{reference.section}/{reference.name}"
        if reference.section == "data":
            return [f"{folder}.csv", f"{folder}.quality.json"]
        return [f"{folder}/{table}.csv" for table in RESULT_TABLES[reference.section]]

    def results(self, study: str) -> list[str]:
        """The files of all a study's data and tasks."""
        return [file for x in self.studies[study].contents() for file in self.files(study, x)]

    def jobs_of(self, study: str) -> list[str]:
        """The jobs behind those files."""
        return [self.job_of(study, reference) for reference in self.studies[study].contents()]

    def data_file(self, study: str, name: str) -> str:
        return str(self.project.data_file(self.studies[study].data[name].file))

    def data_input(self, study: str, name: str) -> list[str]:
        """Snakemake takes braces in a path for a wildcard. The job's hash tracks such a file."""
        path = self.data_file(study, name)
        return [] if "{" in path else [path]

    def _ingest_job(self, study: str, name: str) -> str:
        source = dump(self.studies[study].data[name]) | {"file": self.data_file(study, name)}
        return self.job(
            "ingest", f"{study}: data.{name}", source=source, sha256=self.data_hash(study, name)
        )

    def _data_hash(self, study: str, name: str) -> str:
        return file_hash(Path(self.data_file(study, name)))

    def job_of(self, study: str, reference: Reference) -> str:
        """Later jobs name it, so that they go stale even if it fails and leaves no file."""
        if reference.section == "data":
            return self.ingest_job(study, reference.name)
        return self.task_job(study, *reference)

    def task_inputs(self, study: str, section: Section, name: str, part: bool = False) -> list[str]:
        """What a task or one of its `part`s reads. A task that is split reads its parts."""
        settings, reference = self.studies[study], Reference(section, name)
        if (jobs := settings.task(reference).jobs) > 1 and not part:
            return [f"results/{study}/{section}/{name}/.part-{index}.json" for index in range(jobs)]
        return [file for needed in settings.needs(reference) for file in self.files(study, needed)]

    def _task_job(self, study: str, section: Section, name: str, part: str | None = None) -> str:
        settings, reference = self.studies[study], Reference(section, name)
        return self.job(
            "task",
            f"{study}: {reference}",
            settings.task(reference).modules,
            study=_slice(settings, reference),
            task=reference,
            after=[self.job_of(study, needed) for needed in settings.needs(reference)],
            part=None if part is None else int(part),
        )


def _slice(study: StudySettings, reference: Reference) -> dict[str, Any]:
    """A study that has only what one task depends on."""

    def essence(value: Any) -> Any:
        return dump(value, skip=_ONLY_FOR_READERS)

    shared = ("clock", "seed", "effort", "solver", "regions")
    sliced = {key: essence(getattr(study, key)) for key in shared}
    if study.task(reference).reads_origins:
        sliced["origins"] = study.origins
    used: list[str] = []
    for needed in (reference, *study.needs(reference)):
        if needed.section != "data":
            sliced.setdefault(needed.section, {})[needed.name] = essence(study.task(needed))
            used += study.task(needed).outcomes_used()
    sliced["outcomes"] = {x: essence(study.outcomes[x]) for x in study.outcomes_behind(used)}
    words = set(re.findall(r"\w+", json.dumps(sliced, ensure_ascii=False)))
    sliced["constants"] = {x: study.constants[x] for x in sorted(words & study.constants.keys())}
    tasks = (study.task(x) for x in (reference, *study.needs(reference)) if x.section != "data")
    if grids := [set(task.grid) for task in tasks if isinstance(task, Experiment)]:
        # A constant that every grid replaces has no effect, so changing it must rerun nothing.
        sliced["constants"] |= dict.fromkeys(set.intersection(*grids) & study.constants.keys(), 0.0)
    sliced["model"] = essence(study.model)
    for parameter in sliced["model"].get("parameters", {}).values():
        parameter.pop("source", None)
    sliced["parameters"] = {
        name: essence(value)
        for name, value in sorted(study.parameters.items())
        if value != study.model.parameters[name].value or not isinstance(value, float)
    }
    return sliced
