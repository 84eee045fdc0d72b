"""Choose two numbers: the change to make today, and the level that later reviews steer toward.

Every region's search takes its next step in the same simulation, so regions that are coupled by
travel cost no more than separate ones. Under a national policy there is one search for all.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lockdownlab.analyses.advice.futures import Futures, Policy
from lockdownlab.arrays import Floats, Integers

LOWEST, HIGHEST = -16.0, 2.0
"""Levels, as log2 of the share of the beds that they would fill."""
_MARGIN = 0.6
"""A search favors a policy that was lucky on its draws, so it gets only this share of the risk."""
_NEARLY_LEAST = 1.1
"""Where no policy keeps the beds, it is not worth paying for the last tenth of the overflow."""
_NO_CHANGE = 0.04
"""No measure is this finely dosed."""


class Choice(NamedTuple):
    """Arrays have one value for each search."""

    change: Floats
    level: Floats


class Tried(NamedTuple):
    """A choice, and its outcomes as draws × the regions and their total."""

    choice: Choice
    outcomes: dict[str, Floats]


@dataclass(eq=False)
class Search:
    """It keeps all that it has tried, so another price starts from the best of those."""

    futures: Futures
    tried: list[Tried] = field(default_factory=list)
    room: float = 1.0
    """With shared beds, the multiple of its own that a region may count on."""

    @property
    def is_national(self) -> bool:
        return self.futures.settings.policy == "national"

    @property
    def columns(self) -> slice:
        """Of outcomes: those by which the searches are judged."""
        return slice(-1, None) if self.is_national else slice(-1)

    def policy(self, choice: Choice, late_days: int = 0) -> Policy:
        each = np.ones(len(self.futures.regions))
        return Policy(choice.change * each, self._full * 2**choice.level * each, late_days)

    def best(self, price: float) -> Choice:
        """Along each of the two numbers in turn, and then around the best in smaller steps."""
        if not self.tried:
            self._try(self.strictest)
            for share in np.linspace(0, 1, 6):
                change = self.strictest.change ** (1 - share) * self.loosest**share
                self._try(Choice(change, np.full(len(change), -5.0)))
            change = self.chosen(price).change
            for fixed in (-13, -10, -7.5, -3.5, -2, -0.5, HIGHEST):
                self._try(Choice(change, np.full(len(change), fixed)))
            self._around(price, 0.14, 1.0)
        self._around(price, 0.09, 0.8)
        self._around(price, 0.045, 0.4)
        change, level = self.chosen(price)
        return Choice(np.where(abs(change - 1) <= _NO_CHANGE + 1e-9, 1.0, change), level)

    def stricter(self, choice: Choice, where: NDArray[np.bool_]) -> Choice:
        change = np.maximum(choice.change * 0.94, self.strictest.change).round(2)
        level = np.maximum(choice.level - 0.7, LOWEST)
        return Choice(np.where(where, change, choice.change), np.where(where, level, choice.level))

    def chosen(self, price: float) -> Choice:
        index, searches = self.index(price), np.arange(len(self.loosest))
        changes, levels = np.array([x.choice for x in self.tried]).transpose(1, 0, 2)
        return Choice(changes[index, searches], levels[index, searches])

    def index(self, price: float) -> Integers:
        """For each search, the cheapest try among those that are safe enough."""
        risks = np.array([self.overflows(x.outcomes).mean(axis=0) for x in self.tried])
        excess = np.array([self._excess(x.outcomes) for x in self.tried])
        allowed = 1 - self.futures.settings.safety
        nearest = (excess <= _NEARLY_LEAST * excess.min(axis=0)) & (risks <= risks[0] + allowed)
        is_safe = risks <= np.maximum(_MARGIN * allowed, risks.min(axis=0))
        is_safe = np.where(risks.min(axis=0) <= allowed, is_safe, nearest)
        is_safe[0] |= ~is_safe.any(axis=0)
        losses = np.array([self.losses(x.outcomes, price).mean(axis=0) for x in self.tried])
        return np.asarray(np.where(is_safe, losses, np.inf).argmin(axis=0))

    def losses(self, outcomes: dict[str, Floats], price: float) -> Floats:
        """Draws × searches."""
        return (outcomes["cost"] + price * outcomes["life_years"])[:, self.columns]

    def overflows(self, outcomes: dict[str, Floats]) -> NDArray[np.bool_]:
        """Draws × searches: whether the beds that count for a search run out."""
        peaks, beds = outcomes["peak_patients"], self.futures.beds
        if not self.is_national:
            return peaks[:, :-1] > self.room * beds
        if self.futures.settings.shared_beds:
            return np.asarray(peaks[:, -1:] > beds.sum())
        is_over = peaks[:, :-1] > beds
        return np.asarray(is_over[:, [is_over.mean(axis=0).argmax()]])

    @cached_property
    def strictest(self) -> Choice:
        each = np.ones(len(self.loosest))
        return Choice(each * self.futures.settings.least_change, each * LOWEST)

    @cached_property
    def loosest(self) -> Floats:
        """Loosen slowly, never while infections grow, and only measures that are in force."""
        names = ("reproduction", "stopped", "new_infections", "most_loosening", "highest_r")
        r, stopped, infections, most, highest = self.futures.now(*names)
        if self.is_national:
            r, stopped = (weighted(x, infections) for x in (r, stopped))
        r, left = np.median(r, axis=0).clip(1e-6), 1 - np.median(stopped, axis=0)
        limit = np.minimum(np.minimum(highest.min() / r, most.min()), 1 / left.clip(1e-6))
        return np.asarray(np.floor(100 * np.where(r < 1, limit.clip(1), 1)) / 100)

    @cached_property
    def _full(self) -> Floats:
        """The watched number at which the beds are full."""
        watch = self.futures.settings.watched(self.futures.context.study)
        watched, patients = self.futures.now(watch.value, "settled_patients")
        # With no infections at all there is nothing to steer, and any scale will do.
        ratios = np.divide(watched, patients, out=np.ones(watched.shape), where=patients > 0)
        full = np.median(ratios, axis=0) * self.futures.beds
        return np.asarray(full.sum(keepdims=True) if self.is_national else full)

    def _excess(self, outcomes: dict[str, Floats]) -> Floats:
        excess = outcomes["excess"].mean(axis=0)
        if self.is_national and not self.futures.settings.shared_beds:
            return np.asarray(excess[:-1].sum(keepdims=True))
        return np.asarray(excess[self.columns])

    def _around(self, price: float, change_step: float, level_step: float) -> None:
        """Along the axes, and along the diagonal on which a lower level needs a firmer start."""
        change, level = self.chosen(price)
        for sign, (across, up) in product((-1, 1), ((1, 0), (0, 1), (1, 1))):
            moved = change * np.exp(sign * across * change_step)
            self._try(Choice(moved, level + sign * up * level_step))

    def _try(self, choice: Choice) -> None:
        change = choice.change.round(2).clip(self.strictest.change, self.loosest)
        choice = Choice(change, choice.level.round(2).clip(LOWEST, HIGHEST))
        if not any(np.array_equal(choice, x.choice) for x in self.tried):
            outcomes = self.futures.outcomes(self.policy(choice), ["cost", "life_years"])
            self.tried.append(Tried(choice, outcomes))


def weighted(values: Floats, weights: Floats) -> Floats:
    """The mean over regions, as draws × 1."""
    return np.asarray(np.average(values, axis=1, weights=weights + 1e-12, keepdims=True))
