"""One case of a set of scenarios, run on many parameter draws, a block at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.errors import ConfigError
from lockdownlab.model.runs import Runs
from lockdownlab.model.simulator import Simulator
from lockdownlab.simulate.draws import Draws, blocks, count_of, rows_of
from lockdownlab.simulate.outcomes import Outcomes
from lockdownlab.simulate.trials import Trial

BLOCK_NUMBERS = 2**22
"""Recorded numbers in one block: 32 MB."""
KEPT_NUMBERS = 2**24
"""Numbers kept for the quantiles of one case's outcomes, and again of its series: 128 MB."""
FEWEST_FOR_BANDS = 1000


@dataclass(frozen=True, eq=False)
class Ensemble:
    """One trial, or one for each pooled region, each with its draws. No draws make one run."""

    trials: Sequence[Trial]
    draws: Sequence[Draws]

    @cached_property
    def count(self) -> int:
        counts = set(map(count_of, self.draws))
        if len(counts) > 1:
            raise ConfigError("pooled regions need the same number of draws. Pool without draws.")
        return counts.pop()

    def outcomes(self, names: Sequence[str], baseline: Outcomes | None = None) -> Outcomes:
        """The outcomes, and those that they are made of, in every draw."""
        scorer = self.trials[0].scorer(names)
        needed = scorer.study.with_strata(scorer.study.outcomes_behind(names))
        if self.count * len(needed) > KEPT_NUMBERS:
            raise ConfigError(
                f"{len(needed)} outcomes of {self.count:,} draws are over {KEPT_NUMBERS:,} "
                "numbers. Use fewer draws or outcomes, or a lower 'effort'."
            )
        found = {name: np.empty(self.count) for name in needed}
        for rows in blocks(self.count, self._block_size(scorer.recorded)) if needed else ():
            simulators = self._simulators(rows)
            runs = self._side_by_side([scorer.simulate(each) for each in simulators])
            scored = scorer.score(simulators[0], runs, baseline and rows_of(baseline, rows))
            for name, values in scored.items():
                found[name][rows] = values
        return found

    def series(self, names: Sequence[str], *, by_place: bool = False) -> dict[str, Floats]:
        """Each series as draws × days × regions or `Runs.places`, with pooled regions summed.

        Where all draws would not fit, they are thinned evenly.
        """
        room = KEPT_NUMBERS // self._numbers_in_a_run(names)
        if room < min(self.count, FEWEST_FOR_BANDS) and self.count > 1:
            raise ConfigError(
                f"bands of {len(names)} series over {len(self.trials[0].days):,} days do not fit "
                "in memory. List fewer series in 'record', or none."
            )
        every = slice(None, None, -(-self.count // max(room, 1)))
        thinned = Ensemble(self.trials, [rows_of(draws, every) for draws in self.draws])
        days, found = len(self.trials[0].days), dict[str, Floats]()
        for rows in blocks(thinned.count, self._block_size(names)):
            for simulator in thinned._simulators(rows):
                runs = simulator.run(days, names)
                series = runs.by_place(names) if by_place else {x: runs.by_region(x) for x in names}
                for name, values in series.items():
                    if name not in found:
                        found[name] = np.zeros((thinned.count, *values.shape[1:]))
                    found[name][rows] += values
        return found

    def places(self, names: Sequence[str]) -> dict[str, list[str]]:
        """The region and stratum of each place."""
        return self._simulators(slice(1))[0].run(1, names).places(names)

    def with_values(self, values: Sequence[Mapping[str, Floats]]) -> "Ensemble":
        """With more parameters that differ from draw to draw, for each trial."""
        return Ensemble(self.trials, [{**a, **b} for a, b in zip(self.draws, values, strict=True)])

    def _simulators(self, rows: slice) -> list[Simulator]:
        return [
            (replace(trial, draws=rows_of(draws, rows)) if draws else trial).simulator
            for trial, draws in zip(self.trials, self.draws, strict=True)
        ]

    def _side_by_side(self, runs: Sequence[Runs]) -> Runs:
        if len(runs) == 1:
            return runs[0]
        joined = {x: np.concatenate([each._recorded[x] for each in runs], axis=-1) for x in runs[0]}
        regions = [str(trial.region) for trial in self.trials]
        return replace(runs[0], regions=regions, _recorded=joined)

    def _numbers_in_a_run(self, names: Sequence[str]) -> int:
        trial = self.trials[0]
        regions = 1 if trial.region else len(trial.context.regions or [""])
        strata = 1
        if trial.context.study.model.strata:
            strata = max(map(self._simulators(slice(1))[0].program.size, names), default=1)
        return max(1, len(names)) * len(trial.days) * regions * strata

    def _block_size(self, names: Sequence[str]) -> int:
        return max(1, BLOCK_NUMBERS // (self._numbers_in_a_run(names) * len(self.trials)))
