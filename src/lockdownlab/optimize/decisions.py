"""How a problem's decisions lie in a plan, which is one row of numbers."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats, Integers
from lockdownlab.config.formula import parse
from lockdownlab.config.model import EVERYONE
from lockdownlab.config.problems import Decision
from lockdownlab.errors import ConfigError
from lockdownlab.model.simulator import Simulator
from lockdownlab.model.strata import Axes, joined, without
from lockdownlab.simulate.trials import Trial


class Block(NamedTuple):
    """Where one decision sits in a plan: by stratum, within that by region, and then by period."""

    settings: Decision
    place: slice
    regions: int
    """How many decide apart: regions or groups, times strata."""
    first_day: int
    members: Integers | None = None
    """Where groups decide, `regions` counts them, and this holds each region's group."""
    axes: Axes = ()
    strata: int = 1

    @classmethod
    def starting_at(cls, start: int, decision: Decision, trial: Trial) -> "Block":
        simulator = trial.simulator
        regions = len(simulator.regions or [""]) if decision.by_region else 1
        members, axes = None, simulator.definitions.strata.positions(decision.by)
        strata = simulator.definitions.strata.size(axes)
        if decision.by_group and simulator.regions:
            members = pd.factorize(np.array(trial.context.groups))[0].astype(np.int64)
            regions = int(members.max()) + 1
            members = (np.arange(strata)[:, None] * regions + members).ravel()
        regions *= strata
        # A continuous run starts at the end of its first day, which no decision can change.
        earliest = trial.days[0] + (simulator.model.time == "continuous")
        place = slice(start, start + regions * decision.periods)
        first_day = simulator.clock.day(decision.first, earliest)
        return cls(decision, place, regions, first_day, members, axes, strata)

    def of(self, plans: Floats) -> Floats:
        """Its part of plans × decisions, as plans × regions × periods."""
        return plans[:, self.place].reshape(len(plans), self.regions, self.settings.periods)

    def applied(self, plans: Floats) -> Floats:
        """Like `of`, with a group's decision repeated for each of its regions."""
        return self.of(plans) if self.members is None else self.of(plans)[:, self.members]

    def owners(self, count: int) -> Integers:
        """For each of `count` strata × regions, which of those that decide apart it belongs to."""
        return np.arange(count) * self.regions // count if self.members is None else self.members

    def by_stratum(self, plans: Floats) -> Floats:
        """Like `applied`, as strata × plans × regions × periods."""
        shape = (len(plans), self.strata, -1, self.settings.periods)
        return self.applied(plans).reshape(shape).swapaxes(0, 1)


def plan_table(blocks: Mapping[str, Block], plan: Floats, trial: Trial) -> pd.DataFrame:
    rows, strata = [], trial.simulator.definitions.strata
    axes = joined(*(block.axes for block in blocks.values()))
    for name, block in blocks.items():
        regional = block.settings.by_region or block.settings.by_group
        regions = trial.simulator.regions if regional else None
        labels = [dict(zip(block.axes, x, strict=True)) for x in strata.labels(block.axes)]
        chosen = block.by_stratum(plan[None])[:, 0]
        for (stratum, region, period), value in np.ndenumerate(chosen):
            every = block.settings.every or np.nan
            first_day = block.first_day + period * every
            key = regions[region] if regions else trial.region or ""
            own = (labels[stratum].get(axis, EVERYONE) for axis in axes)
            rows.append((key, *own, name, period + 1, first_day, first_day + every - 1, value))
    columns = ["parameter", "period", "first_day", "last_day", "value"]
    return pd.DataFrame(rows, columns=["region", *map(strata.name, axes), *columns])


def bound_by_stratum(
    name: str, value: Any, block: Block, simulator: Simulator, constants: Mapping[str, float]
) -> Floats:
    """A bound for each stratum and region: the value that the parameter would have by it."""
    if isinstance(value, str):
        value = parse(value).with_numbers(constants)
    bounded, strata = simulator.changed({name: value}), simulator.definitions.strata
    axes = joined(bounded.program.outputs[name].axes, block.axes)
    own = strata.nested(bounded.constant_by_stratum(name)[:, 0], bounded.program.outputs[name].axes)
    own = strata.filled(own * np.ones(len(simulator.regions or [""])), axes, 1)
    low, high = (np.array(f(own, without(axes, block.axes))).ravel() for f in (np.min, np.max))
    if (low != high).any():
        words = strata.words(without(axes, block.axes))
        raise ConfigError(f"a bound differs by {words}, but the decision does not. Add it to 'by'.")
    return low


def shared_bound(by_region: Floats, block: Block) -> Floats:
    """The one bound of the regions that decide together."""
    members = block.owners(len(by_region))
    shared = np.empty(block.regions)
    shared[members] = by_region
    if (shared[members] != by_region).any():
        raise ConfigError("regions that decide together have different bounds. Give them the same.")
    return shared
