"""Estimate how long a run has left. Jobs differ a hundredfold, so counting them would mislead."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

from lockdownlab.files import write_text

_REMEMBERED = Path(".lockdownlab/seconds.json")
_USUAL_SECONDS = {"draw": 12, "page": 8, "tutorial": 8, "analyses": 4, "problems": 4}
_USUAL_SECONDS |= {"fits": 3, "scenarios": 3, "diff": 3}
_OTHER_SECONDS, _USUAL_MINUTES_ASKED = 1.5, 10
_PRIOR_SECONDS = 10.0
"""The weight of the first guess at this machine's pace, against the jobs that have finished."""


class Work(NamedTuple):
    """A job that is to run."""

    name: str
    """Such as 'my-outbreak/fits/cases', 'my-outbreak/draw' or 'page'."""
    minutes_asked: float
    followers: list[int]
    """The jobs that wait for it."""

    def guess(self) -> float:
        """Its seconds, by its kind and size. What it asks of a cluster overstates large jobs."""
        kind = self.name.split("/")[:2][-1]
        size = math.sqrt(self.minutes_asked / _USUAL_MINUTES_ASKED)
        return _USUAL_SECONDS.get(kind, _OTHER_SECONDS) * size


class Schedule:
    """A run's jobs, by number. Each is expected to take what it took last time in this folder."""

    def __init__(self, work: Mapping[int, Work], slots: int) -> None:
        self.work, self.slots = work, slots
        self.running: dict[int, float] = {}
        """When each started."""
        self.took: dict[int, float] = {}
        self.remembered = _recall()
        self.expected = {
            number: self.remembered.get(job.name, job.guess()) for number, job in work.items()
        }
        followers = {x: [y for y in job.followers if y in work] for x, job in work.items()}
        self.after: dict[int, float] = {}
        """The seconds of the longest chain of jobs that waits for each."""
        for number in TopologicalSorter(followers).static_order():
            chains = (self.expected[x] + self.after[x] for x in followers[number])
            self.after[number] = max(chains, default=0.0)

    def start(self, number: int, now: float) -> None:
        self.running[number] = now

    def finish(self, number: int, now: float) -> None:
        self.took[number] = now - self.running.pop(number, now)

    def seconds_left(self, now: float) -> float | None:
        """The longer of the longest chain and the work for each slot; None if nothing tells yet."""
        if not self.took and any(job.name not in self.remembered for job in self.work.values()):
            return None
        foreseen = sum(self.expected[number] for number in self.took)
        pace = (sum(self.took.values()) + _PRIOR_SECONDS) / (foreseen + _PRIOR_SECONDS)
        total = longest = 0.0
        for number in self.work.keys() - self.took.keys():
            spent = now - self.running.get(number, now)
            # A job that is late is likely to go on for a while.
            left = max(pace * self.expected[number] - spent, spent / 4)
            total, longest = total + left, max(longest, left + pace * self.after[number])
        return max(total / self.slots, longest)

    def remember(self) -> None:
        took = {self.work[number].name: round(x, 1) for number, x in self.took.items()}
        with suppress(OSError):
            write_text(_REMEMBERED, json.dumps(self.remembered | took))


def _recall() -> dict[str, float]:
    try:
        return {name: float(x) for name, x in json.loads(_REMEMBERED.read_bytes()).items()}
    except (OSError, ValueError):
        return {}
