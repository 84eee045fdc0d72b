"""A policy problem on many parameter draws, which any search can solve."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lockdownlab.arrays import Floats, Integers
from lockdownlab.model.simulator import Simulator
from lockdownlab.optimize.problem import PolicyProblem, Score
from lockdownlab.simulate.draws import Draws, blocks, count_of, rows_of
from lockdownlab.simulate.ensemble import BLOCK_NUMBERS

_SIMULATORS_KEPT = 8


class DrawnProblem(PolicyProblem):
    """The cost is the mean over the draws. The limits must hold in the `guarded` draws, by
    default all, except for the `spared` worst of them."""

    def __init__(
        self,
        nominal: PolicyProblem,
        draws: Draws,
        *,
        guarded: Sequence[int] | None = None,
        spared: int = 0,
    ) -> None:
        super().__init__(nominal.trial, nominal.settings)
        self.draws, self.count, self.spared = draws, count_of(draws), spared
        self.guarded = np.arange(self.count) if guarded is None else np.array(guarded, np.int64)
        self._bases: dict[tuple[int, int], Simulator] = {}

    def score(self, plans: Floats) -> Score:
        cost, excess = self.each(plans)
        excess = excess[:, self.guarded]
        kept = worst_first(excess)[:, self.spared :, None]
        worst = np.take_along_axis(excess, kept, axis=1).max(axis=1, initial=-np.inf)
        return Score(cost.mean(axis=1), worst)

    def terms(self, plans: Floats) -> list[Floats]:
        cost, *limited = self._gathered(plans, [self._terms(*x) for x in self._batches(plans)])
        worst = cost.min(axis=2) if self.settings.maximize else cost.max(axis=2)
        guarded = [values[:, self.guarded].reshape(len(plans), -1) for values in limited]
        return [worst.mean(axis=1, keepdims=True), *guarded]

    def each(self, plans: Floats) -> tuple[Floats, Floats]:
        """The cost as plans × draws, and the excess as plans × draws × bounds."""
        scores = [self.judge(self.outcomes_of(*batch)) for batch in self._batches(plans)]
        cost, excess = self._gathered(plans, scores)
        return cost, np.where(np.isnan(excess), np.inf, excess)

    def series(self, plan: Floats, names: Sequence[str]) -> dict[str, Floats]:
        """What one plan leads to, as draws × days × places, in as many draws as fit a block."""
        count = min(self.count, self._room(names))
        runs = self.simulator(plan[None], self._base(np.arange(count))).run(
            len(self.trial.days), names
        )
        return runs.by_place(names)

    def _room(self, recorded: Sequence[str]) -> int:
        regions = len(self.trial.simulator.regions or [""])
        series = max(1, sum(map(self.trial.simulator.program.size, recorded)))
        return max(1, BLOCK_NUMBERS // (series * len(self.trial.days) * regions))

    def _batches(self, plans: Floats) -> Iterator[tuple[Simulator, Simulator]]:
        """Every plan with every draw, and the draws alone, in blocks that keep memory small."""
        room = self._room(self.scorer.recorded)
        # Blocks of whole plans all pair with the draws alike, and so share a simulator.
        size = room // self.count * self.count or room
        for block in blocks(len(plans) * self.count, size):
            plan, draw = np.divmod(np.arange(block.start, block.stop), self.count)
            base = self._base(draw)
            yield self.simulator(plans[plan], base), base

    def _base(self, draw: Integers) -> Simulator:
        key = (int(draw[0]), len(draw))
        if key not in self._bases:
            if len(self._bases) >= _SIMULATORS_KEPT:
                self._bases.clear()
            draws = rows_of(self.draws, draw)
            self._bases[key] = replace(self.trial, draws=draws).simulator
        return self._bases[key]

    def _gathered(self, plans: Floats, parts: Sequence[Sequence[Floats]]) -> list[Floats]:
        """The blocks' arrays joined, each as plans × draws × whatever follows."""
        joined = map(np.concatenate, zip(*parts, strict=True))
        return [x.reshape(len(plans), self.count, *x.shape[1:]) for x in joined]


def worst_first(excess: Floats) -> Integers:
    """The draws in falling order of their greatest excess, given as ... × draws × bounds."""
    return np.argsort(-excess.max(axis=-1, initial=-np.inf), axis=-1, kind="stable")
