"""Turn runs into outcomes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from lockdownlab.arrays import Floats, Integers
from lockdownlab.config.formula import Tree, parse
from lockdownlab.config.study import StudySettings
from lockdownlab.errors import ConfigError, located, require_known
from lockdownlab.model.operations import evaluate
from lockdownlab.model.runs import Runs
from lockdownlab.model.simulator import Simulator
from lockdownlab.simulate.layers import as_tree

Outcomes = dict[str, Floats]
"""For each outcome, one number a run."""

_NUMBERS_AT_ONCE = 2**22
_SUMMARIES: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("sum", "mean", "median", "max", "min")},
    "first": lambda values, axis: values[:, 0],
    "last": lambda values, axis: values[:, -1],
}


@dataclass(frozen=True, eq=False)
class Scorer:
    """Computes some outcomes for runs over `days`, recording no more than they need."""

    study: StudySettings
    names: Sequence[str]
    days: range
    constants: Mapping[str, float]

    def __call__(
        self,
        simulator: Simulator,
        baseline: Outcomes | None = None,
        on_failure: Literal["raise", "nan"] = "raise",
    ) -> Outcomes:
        """The outcomes, and those that they are made of.

        Where a run stands for many replicates, each is its mean over them.
        """
        if simulator.stands_for_many:
            return self._means(simulator, baseline, on_failure)
        return self.score(simulator, self.simulate(simulator, on_failure), baseline)

    def simulate(self, simulator: Simulator, on_failure: Literal["raise", "nan"] = "raise") -> Runs:
        first = min((window.start for window in self.windows.values()), default=self.days[-1])
        return simulator.run(
            len(self.days), self.recorded, record_from=first, on_failure=on_failure
        )

    def score(self, simulator: Simulator, runs: Runs, baseline: Outcomes | None = None) -> Outcomes:
        found: Outcomes = {}
        for name in self._needed:
            if text := self.study.outcomes[name].formula:
                value = self.number(parse(text), simulator, found, baseline)
                found[name] = value + np.zeros(runs.count)
            else:
                found[name] = self._summary(name, simulator, runs)
            if axis := self.study.outcomes[name].by:
                for label, own in runs.split(axis).items():
                    found[f"{name}.{label}"] = self._summary(name, simulator, own)
        return found

    def series(self, name: str, runs: Runs) -> Floats:
        """What an outcome summarizes, as runs × the days of its window."""
        values = self.by_region(name, runs)
        if values.shape[2] == 1:
            return values[:, :, 0]
        return np.asarray(_SUMMARIES[self.study.outcomes[name].over_regions](values, axis=2))

    def by_region(self, name: str, runs: Runs) -> Floats:
        """The same before regions are combined, as runs × days × regions."""
        outcome, window = self.study.outcomes[name], self.windows[name]
        rows = slice(window.start - runs.days[0], window.stop - runs.days[0])

        def value_of(used: str) -> Any:
            if used in runs:
                return runs.by_region(used)[:, rows]
            return runs.days[None, rows, None] if used in ("day", "t") else self.constants[used]

        values = evaluate(parse(str(outcome.of)), value_of, self.study.clock)
        return np.broadcast_to(values, (runs.count, len(window), len(runs.regions or [""])))

    def number(
        self,
        formula: Tree,
        simulator: Simulator,
        outcomes: Outcomes | None = None,
        baseline: Outcomes | None = None,
    ) -> Floats:
        """A formula of outcomes, constants and constant parameters: one number, or one a run."""

        def in_baseline(argument: Tree) -> Floats:
            if (baseline or outcomes) is None:
                raise ConfigError("baseline() cannot be used here. Put it in an outcome's formula.")
            return self.number(argument, simulator, baseline or outcomes)

        def value_of(name: str) -> Any:
            if name in self.constants:
                return self.constants[name]
            if outcomes and name in outcomes:
                return outcomes[name]
            if name not in simulator.program.outputs:
                known = [*self.study.outcomes, *self.constants, *simulator.model.parameters]
                require_known(name, set(known) - {name}, "name")
            value = simulator.constant(name)
            if value.shape[1] > 1 and np.ptp(value, axis=1).any():
                raise ConfigError(f"'{name}' differs by region. Sum it in an outcome of its own.")
            return value[:, 0]

        return np.atleast_1d(evaluate(formula, value_of, self.study.clock, baseline=in_baseline))

    @cached_property
    def windows(self) -> dict[str, range]:
        """The days that each summary of a series looks at."""
        windows, day = {}, self.study.clock.day
        for name in self._needed:
            outcome = self.study.outcomes[name]
            if outcome.of:
                first, last = day(outcome.first, self.days[0]), day(outcome.until, self.days[-1])
                if not self.days[0] <= first <= last <= self.days[-1]:
                    raise ConfigError(
                        f"the outcome '{name}' counts days {first} to {last}, but the runs cover "
                        f"{self.days[0]} to {self.days[-1]}. Change 'days', 'from' or 'until'."
                    )
                windows[name] = range(
                    last if outcome.take in ("last", "extinction") else first, last + 1
                )
        return windows

    @cached_property
    def recorded(self) -> list[str]:
        """The model's names that the summaries use."""
        used = (
            x for name in self.windows for x in parse(str(self.study.outcomes[name].of)).names()
        )
        return [x for x in dict.fromkeys(used) if x not in (*self.constants, "day", "t")]

    @cached_property
    def _needed(self) -> list[str]:
        return self.study.outcomes_behind(self.names)

    def _means(
        self, simulator: Simulator, baseline: Outcomes | None, on_failure: Literal["raise", "nan"]
    ) -> Outcomes:
        series = max(1, sum(map(simulator.program.size, self.recorded)))
        numbers = series * len(self.days) * len(simulator.regions or [""])
        sums, counts = dict[str, Floats](), np.zeros(simulator.count)
        for runs, batch in simulator.replicated(max(1, _NUMBERS_AT_ONCE // numbers)):
            own = baseline and {name: x.take(runs, mode="clip") for name, x in baseline.items()}
            np.add.at(counts, runs, 1)
            for name, values in self(batch, own, on_failure).items():
                np.add.at(sums.setdefault(name, np.zeros(len(counts))), runs, values)
        return {name: total / counts for name, total in sums.items()}

    def _summary(self, name: str, simulator: Simulator, runs: Runs) -> Floats:
        outcome, values = self.study.outcomes[name], self.series(name, runs)
        if outcome.take in _SUMMARIES:
            return np.asarray(_SUMMARIES[outcome.take](values, axis=1))
        days = np.array(self.windows[name])
        if outcome.take == "day_of_max":
            found = days[values.argmax(axis=1)].astype(float)
        elif outcome.take == "extinction":
            found = (values[:, -1] <= 0).astype(float)
        elif outcome.take == "day_of_extinction":
            found = day_staying_below(values, days, np.finfo(float).smallest_subnormal)
        else:
            with located(f"outcomes.{name}.threshold"):
                threshold = self.number(as_tree(outcome.threshold, self.study.clock), simulator)
            find = first_day_above if outcome.take == "first_day_above" else day_staying_below
            found = find(values, days, threshold[:, None])
        return np.where(np.isnan(values).any(axis=1), np.nan, found)


def day_staying_below(values: Floats, days: Integers, threshold: Floats | float) -> Floats:
    """For each row, the first day from which it stays below; NaN if it does not end there."""
    calm_days = np.cumprod((values < threshold)[:, ::-1], axis=1).sum(axis=1)
    return np.where(calm_days > 0, days[-np.maximum(calm_days, 1)], np.nan)


def first_day_above(values: Floats, days: Integers, threshold: Floats | float) -> Floats:
    """For each row, the first day on which it is above; NaN if it never is."""
    above = values > threshold
    return np.where(above.any(axis=1), days[above.argmax(axis=1)], np.nan)
