"""Parameter values as formulas of numeric inputs.

Every number in a value becomes an input, so that values of the same shape share one kernel.
"""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from typing import Any, Self

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.config.clock import Clock
from lockdownlab.config.formula import Tree, apply, name, number, parse
from lockdownlab.config.values import Listed, Piece, Switch, split_name
from lockdownlab.errors import ConfigError

DAY, TIME = name("day"), name("t")


@dataclass(frozen=True, eq=False)
class Series:
    """Values that change from period to period: runs × regions × periods.

    The first two axes may have length 1, for all alike.
    """

    values: Floats
    first_day: int
    every: int = 1
    hold_ends: bool = False
    """Outside its periods, hold the nearest value rather than leave the parameter as it was."""
    linear: bool = False
    """Each value holds on its period's first day, and the days between follow straight lines."""


Input = float | Floats
"""A number; an array of runs × regions; or the values of a series."""


@dataclass(frozen=True, eq=False)
class Definitions:
    """Every parameter's formula. Names with a '/' are hidden parts of one."""

    clock: Clock
    trees: dict[str, Tree] = field(default_factory=dict)
    inputs: dict[str, Input] = field(default_factory=dict)
    switches: dict[str, tuple[int, Tree, Tree]] = field(default_factory=dict)
    """For each switch's state: days between checks, its next value, and its first."""
    layers: int = 0

    def changed(self, values: Mapping[str, Any]) -> Self:
        """A copy with other values: settings, a `Series`, or arrays of runs (× regions)."""
        copy = replace(
            self,
            trees=dict(self.trees),
            inputs=dict(self.inputs),
            switches=dict(self.switches),
            layers=self.layers + 1,
        )
        for parameter, value in values.items():
            if isinstance(value, dt.date):
                value = self.clock.day(value)
            if isinstance(value, float | int | np.number | np.ndarray):
                copy.inputs[parameter] = _constant(value)
                copy.trees[parameter] = Tree("input", leaf=parameter)
            else:
                copy.trees[parameter] = _Lowering(copy, parameter).value(value)
        return copy


def join_knots(values: Mapping[str, Any], regions: Sequence[str] | None) -> Mapping[str, Any]:
    """The values, with each parameter's evenly spaced knots, and its regions' own, as one."""
    joined: dict[str, Any] = {}
    parts: dict[str, dict[tuple[Any, str | None], Any]] = {}
    for key, value in values.items():
        parameter, day, region = split_name(key)
        if day is None and region is None:
            joined[key] = value
        else:
            parts.setdefault(parameter, {})[day, region] = value
    for parameter, own in parts.items():
        days, named = sorted({day for day, _ in own}), {region for _, region in own}
        places: Sequence[str | None] = [None] if named == {None} else regions or ()
        if named != set(places):
            raise ConfigError(
                f"'{parameter}' was estimated for other regions than those simulated. Keep the "
                "fit's 'regions'."
            )
        gaps = {later - day for day, later in pairwise(days)} or {1}
        if len(gaps) > 1 or len(own) < len(days) * len(places):
            raise ConfigError(f"the knots of '{parameter}' must be evenly spaced. Give them all.")
        columns = np.broadcast_arrays(*(own[day, place] for day in days for place in places))
        table = np.array(columns, dtype=float).reshape(len(days), len(places), -1).T
        if days == [None]:
            joined[parameter] = table[:, :, 0]
        else:
            joined[parameter] = Series(table, days[0], gaps.pop(), hold_ends=True, linear=True)
    return joined


def _constant(value: Any) -> Input:
    if isinstance(value, np.ndarray) and value.ndim:
        return value.astype(float, copy=False).reshape(len(value), -1)
    return float(value)


class _Lowering:
    """Turns one parameter's value into a tree, adding its inputs and hidden parts."""

    def __init__(self, definitions: Definitions, parameter: str) -> None:
        self.definitions, self.parameter = definitions, parameter
        self.keys = (f"{parameter}/{definitions.layers}/{index}" for index in count())
        self.earlier: Tree | None = None

    def value(self, value: Any) -> Tree:
        if isinstance(value, Listed):
            first_day = self.definitions.clock.day(value.first)
            value = Series(np.array([[value.values]]), first_day, value.every)
        if isinstance(value, Series):
            return self.series(value)
        if isinstance(value, Switch):
            return self.switch(value)
        return self.schedule(value) if isinstance(value, list) else self.scalar(value)

    def input(self, value: Input) -> Tree:
        key = next(self.keys)
        self.definitions.inputs[key] = value
        return Tree("input", leaf=key)

    def hidden(self, tree: Tree) -> Tree:
        key = next(self.keys)
        self.definitions.trees[key] = tree
        return name(key)

    def earlier_value(self) -> Tree:
        if self.parameter not in self.definitions.trees:
            raise ConfigError(f"'{self.parameter}' needs an earlier value here, and has none.")
        self.earlier = self.earlier or self.hidden(self.definitions.trees[self.parameter])
        return self.earlier

    def scalar(self, value: float | dt.date | str | Tree) -> Tree:
        if isinstance(value, dt.date):
            return self.input(float(self.definitions.clock.day(value)))
        if isinstance(value, float | int):
            return self.input(float(value))

        def lifted(leaf: Tree) -> Tree:
            if leaf == name(self.parameter):
                return self.earlier_value()
            return self.input(float(leaf.leaf)) if leaf.op == "number" else leaf

        return (parse(value) if isinstance(value, str) else value).map_leaves(lifted)

    def series(self, series: Series) -> Tree:
        elapsed = apply("sub", DAY, self.input(float(series.first_day)))
        position = apply("div", elapsed, self.input(float(series.every)))
        period, last = apply("floor", position), self.input(series.values.shape[2] - 1.0)
        nearest, table = apply("clip", period, number(0), last), self.input(series.values)
        value = apply("gather", apply("add", table, nearest))
        if series.linear:
            following = apply("min", apply("add", nearest, number(1)), last)
            rise = apply("sub", apply("gather", apply("add", table, following)), value)
            share = apply("clip", apply("sub", position, nearest), number(0), number(1))
            value = apply("add", value, apply("mul", share, rise))
        if series.hold_ends:
            return value
        return apply("where", apply("eq", period, nearest), value, self.earlier_value())

    def schedule(self, pieces: list[Piece]) -> Tree:
        if pieces[-1].until is not None:
            pieces = [*pieces, Piece()]
        stretches = [self.scalar(pieces[0].value)]
        ends = [self.scalar(piece.until) for piece in pieces[:-1]]
        for index, piece in enumerate(pieces[1:], start=1):
            begin = ends[index - 1]
            stretch = self.hidden(
                apply("at", stretches[-1], begin)
                if piece.value is None
                else self.scalar(piece.value)
            )
            slope = None if piece.slope is None else self.scalar(piece.slope)
            if piece.ramp_to is not None:
                # A ramp of no length is a jump: the stretch after it must start from its target.
                target, length = self.scalar(piece.ramp_to), apply("sub", ends[index], begin)
                slope = apply("ratio", apply("sub", target, stretch), length)
                stretch = apply("where", length, stretch, target)
            if slope is not None:
                stretch = apply("add", stretch, apply("mul", slope, apply("sub", TIME, begin)))
            stretches.append(stretch)
        tree = stretches[-1]
        for end, stretch in zip(reversed(ends), reversed(stretches[:-1]), strict=True):
            tree = apply("where", apply("le", DAY, end), stretch, tree)
        return tree

    def switch(self, switch: Switch) -> Tree:
        state, watched = switch_state(self.parameter), parse(switch.watch)
        stays = apply("gt", watched, self.scalar(switch.below))
        turns = apply("ge", watched, self.scalar(switch.above))
        first = apply("ne", self.scalar(switch.starts_strict), number(0))
        following = apply("where", name(state), stays, turns)
        self.definitions.switches[state] = (switch.every, following, first)
        return apply("where", name(state), self.scalar(switch.strict), self.scalar(switch.relaxed))


def switch_state(parameter: str) -> str:
    """The name of the state that is 1 while a switched parameter is strict."""
    return f"{parameter}_is_strict"
