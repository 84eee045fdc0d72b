"""The memory and time that a job asks of a cluster: generous, and in proportion to its size."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from lockdownlab.config.base import Settings
from lockdownlab.config.experiments import Experiment
from lockdownlab.config.fits import Fit
from lockdownlab.config.problems import Problem
from lockdownlab.config.study import StudySettings
from lockdownlab.config.task import Reference, Task

_START_MB, _START_MINUTES = 1000, 10
"""For Python, its libraries, and compiling the model."""
_MOST_MB, _MOST_MINUTES = 64_000, 24 * 60
"""Most clusters would refuse a first attempt that asks for more."""
_PACKED = (".gz", ".zip", ".parquet", ".xlsx", ".ods")
_PACKING = 10
_MB_PER_DATA_MB = 15
_MB_PER_NUMBER = 50e-6
"""With its copies and its text in a CSV file."""
_SERIES = 8
_BYTES_PER_SERIES, _BYTES_PER_ROW = 2000, 40
_MINUTES = {"fits": 2.0, "scenarios": 0.005, "problems": 0.5, "analyses": 5.0}
"""For one case in one region, at the default settings."""
_COUNTS = {"starts", "repeats", "population", "generations", "points", "draws", "samples"}
_COUNTS |= {"chains", "steps", "origins"}
"""In any method, the work is in proportion to the settings of these names."""
_USUAL_STEPS = 1000
"""Of chains that run until they have mixed."""


class Size(NamedTuple):
    """What a job needs beyond starting."""

    mb: float = 0.0
    minutes: float = 0.0

    def mem_mb(self, attempt: int) -> int:
        return min(math.ceil(_START_MB + self.mb), _MOST_MB) << (attempt - 1)

    def runtime(self, attempt: int) -> int:
        return min(math.ceil(_START_MINUTES + self.minutes), _MOST_MINUTES) << (attempt - 1)


def unpacked_bytes(file: Path) -> int:
    return file.stat().st_size * (_PACKING if file.suffix.lower() in _PACKED else 1)


def ingest_size(data_bytes: int) -> Size:
    return Size(data_bytes / 1e6 * _MB_PER_DATA_MB, data_bytes / 1e7)


def task_size(
    study: StudySettings, reference: Reference, data_bytes: Mapping[str, int], parts: int
) -> Size:
    """Of one of its `parts`. The data are not read yet, so their size tells the regions."""
    task, needed = study.task(reference), study.needs(reference)
    tasks = [task, *(study.task(x) for x in needed if x.section != "data")]
    apart = (x for x in tasks if isinstance(x, Fit) and x.by_region)
    series = [data_bytes[target.data] for fit in apart for target in fit.series.values()]
    regions = max(1, max(series, default=0) / _BYTES_PER_SERIES)
    if geography := getattr(task, "geography", None) or study.regions:
        regions = max(regions, data_bytes[geography.data] / _BYTES_PER_ROW)
    work, numbers = regions * _scale(task), 0.0
    if isinstance(task, Experiment):
        cases = len(task.expand(reference.name)) * len(task.runs_on)
        sources = (study.analyses[name] for name in task.draws_by_basis.values())
        draws = max((_draws(study, source) for source in sources), default=0)
        work *= cases * max(1, task.days / 365) * (1 + draws / 100)
        numbers = (cases * (task.record != []) + min(draws, 1000)) * task.days * regions * _SERIES
    if isinstance(task, Problem):
        decisions = sum(x.periods * (regions if x.by_region else 1) for x in task.decide.values())
        work *= max(1, decisions / 20)
    numbers += _draws(study, task) * regions * len(study.model.parameters)
    read = sum(data_bytes[x.name] for x in needed if x.section == "data")
    minutes = _MINUTES[reference.section] * work * max(study.effort, 0.1)
    return Size(ingest_size(read).mb + numbers * _MB_PER_NUMBER / parts, minutes / parts)


def report_size(read: Iterable[Size], displays: int = 0) -> Size:
    """Of a job that reads the results of others, and draws or tabulates them."""
    mb = sum(size.mb for size in read) / 4
    return Size(mb + 5 * displays, mb / 200 + 0.2 * displays)


def _scale(settings: Settings) -> float:
    """How much more than by default the settings ask for, those of a search included."""
    scale = 1.0
    for name, field in type(settings).model_fields.items():
        value = getattr(settings, name)
        if isinstance(value, Settings):
            scale *= _scale(value)
        elif name in _COUNTS and isinstance(value, int):
            usual = _USUAL_STEPS if name == "steps" and field.default is None else field.default
            if isinstance(usual, int):
                scale *= max(value, 1) / max(usual, 1)
    return scale


def _draws(study: StudySettings, task: Task) -> int:
    draws = getattr(task, "draws", None)
    return study.samples(draws) if isinstance(draws, int) else 0
