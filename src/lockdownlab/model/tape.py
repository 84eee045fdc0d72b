"""A graph of formulas in NumPy: its values, and their derivatives by a sweep backward.

Griewank and Walther (2008), Evaluating derivatives, chapter 3.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lockdownlab.model.graph import ACROSS_REGIONS, ACROSS_STRATA, Level, Node, ordered
from lockdownlab.model.operations import compute
from lockdownlab.model.strata import Axes, Strata, joined, without

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Values = dict[Node, Any]
"""For each node a number, or an array with any strata first and the regions last."""

_OF_STRATA = (*ACROSS_STRATA, "spread")
_PULLS: dict[str, Sequence[Callable[..., Any] | None]] = {
    "add": (lambda s, *_: s, lambda s, *_: s),
    "sub": (lambda s, *_: s, lambda s, *_: -s),
    "mul": (lambda s, z, x, y: s * y, lambda s, z, x, y: s * x),
    "div": (lambda s, z, x, y: s / y, lambda s, z, x, y: -s * z / y),
    "pow": (
        lambda s, z, x, y: s * y * np.power(x, np.where(y == 0, 1, y) - 1),
        lambda s, z, x, y: s * z * np.log(np.where(x == 0, 1, x)),
    ),
    "min": (lambda s, z, x, y: s * (x < y), lambda s, z, x, y: s * (x >= y)),
    "max": (lambda s, z, x, y: s * (x > y), lambda s, z, x, y: s * (x <= y)),
    "where": (None, lambda s, z, test, *_: s * (test != 0), lambda s, z, test, *_: s * (test == 0)),
    "abs": (lambda s, z, x: s * np.sign(x),),
    "sqrt": (lambda s, z, x: s / (2 * z),),
    "exp": (lambda s, z, x: s * z,),
    "expm1": (lambda s, z, x: s * (z + 1),),
    "log": (lambda s, z, x: s / x,),
    "log1p": (lambda s, z, x: s / (1 + x),),
    "sin": (lambda s, z, x: s * np.cos(x),),
    "cos": (lambda s, z, x: -s * np.sin(x),),
    "tanh": (lambda s, z, x: s * (1 - z * z),),
    **dict.fromkeys(("lt", "le", "eq", "ne"), (None, None)),
    **dict.fromkeys(("floor", "ceil"), (None,)),
}
"""For each argument: its share of the seed s, given the result z and the arguments."""


class Tape:
    """Computes the nodes behind `roots`, and carries derivatives back to the `varied` leaves."""

    def __init__(
        self,
        roots: list[Node],
        varied: Callable[[Node], bool],
        regions: int = 1,
        mixing: "csr_array | None" = None,
        strata: Strata | None = None,
        trailing: int = 1,
    ) -> None:
        """`trailing` counts the dimensions after the strata: regions, or runs and regions."""
        self.nodes, self._regions, self._mixing = ordered(roots), regions, mixing
        self._strata, self._trailing = strata or Strata(), trailing
        self.varied: set[Node] = set()
        for node in self.nodes:
            if not self.varied.isdisjoint(node.args) if node.args else varied(node):
                self.varied.add(node)
        self._positions = {node.args[0] for node in self.nodes if node.op == "gather"}
        # A branch that is not taken may be infinite, and 0 × ∞ would spoil the sum.
        branches = [x for node in self.nodes if node.op == "where" for x in node.args[1:]]
        self._in_branch = set(ordered(branches))

    def section(self, level: Level, roots: list[Node] | None = None) -> list[Node]:
        """The operations of one level, behind `roots` or all, in the order of computing."""
        nodes = self.nodes if roots is None else ordered(roots)
        return [x for x in nodes if x.args and x.level == level and x not in self._positions]

    def forward(self, section: list[Node], known: Values) -> Values:
        """`known`, and the values of the section."""
        values = dict(known)
        for node in section:
            if node.op == "gather":
                values[node] = values[node.args[0].args[0]][self._cells(node, values)]
            elif node.op in ACROSS_REGIONS:
                values[node] = self._across(node.op, self._mixing, values[node.args[0]])
            elif node.op in _OF_STRATA:
                values[node] = self._of_strata(node, *(values[x] for x in node.args))
            else:
                values[node] = compute(node.op, *(values[x] for x in node.args))
        return values

    def backward(self, section: list[Node], values: Values, seeds: Values) -> Values:
        """Derivatives by what the section is computed from, given `seeds`: those by its nodes."""
        found = dict(seeds)
        for node in reversed(section):
            if (seed := found.pop(node, None)) is not None and node in self.varied:
                accumulate(found, self._pull(node, seed, values))
        return found

    def _pull(self, node: Node, seed: Any, values: Values) -> Iterable[tuple[Node, Any]]:
        if node.op in ACROSS_REGIONS:
            share = self._across(node.op, self._transposed, seed)
            yield node.args[0], share * np.ones(self._regions) if node.op == "total" else share
        elif node.op in _OF_STRATA:
            yield from self._pull_strata(node, seed, values)
        elif node.op == "gather":
            if (series := node.args[0].args[0]) in self.varied:
                spread = np.zeros(values[series].shape)
                seed = self._strata.filled(seed, node.axes, self._trailing)
                *cells, seed = np.broadcast_arrays(*self._cells(node, values), seed)
                np.add.at(spread, tuple(cells), seed)
                yield series, spread
        else:
            arguments = [values[x] for x in node.args]
            for argument, pull in zip(node.args, _PULLS[node.op], strict=True):
                if pull and argument in self.varied:
                    share = pull(seed, values[node], *arguments)
                    share = np.where(seed == 0, 0.0, share) if node in self._in_branch else share
                    yield argument, self._summed(share, node.axes, argument.axes)

    def _of_strata(self, node: Node, value: Any, vector: Any = None) -> Any:
        strata, trailing, axes = self._strata, self._trailing, node.args[0].axes
        match node.op:
            case "sum":
                return self._summed(value, axes, node.axes)
            case "move":
                return strata.moved(value, axes, node.move, trailing)
            case "of_contact":
                return strata.swapped(value, axes, trailing)
            case "contact":
                terms = value * strata.swapped(vector, strata.paired(axes), trailing)
                return self._summed(terms, joined(axes, node.axes), node.axes)
            case "radius":
                return strata.radius(value, axes, trailing)[0]
        return value

    def _pull_strata(self, node: Node, seed: Any, values: Values) -> Iterable[tuple[Node, Any]]:
        strata, trailing, first = self._strata, self._trailing, node.args[0]
        paired = strata.paired(first.axes)
        every = joined(first.axes, node.axes, paired)
        match node.op:
            case "sum":
                yield first, seed
            case "spread":
                yield first, self._summed(seed, node.axes, first.axes)
            case "move":
                axis, targets = node.move
                yield first, strata.filled(seed, node.axes, trailing).take(targets, axis)
            case "of_contact":
                yield first, strata.swapped(seed, first.axes, trailing)
            case "radius":
                slope = strata.radius(values[first], first.axes, trailing)[1]
                yield first, self._summed(seed * slope, every, first.axes)
            case "contact":
                vector = node.args[1]
                if first in self.varied:
                    share = seed * strata.swapped(values[vector], paired, trailing)
                    yield first, self._summed(share, every, first.axes)
                share = self._summed(seed * values[first], every, without(every, paired))
                own = without(every, strata.twins(paired))
                yield (
                    vector,
                    self._summed(strata.swapped(share, paired, trailing), own, vector.axes),
                )

    def _summed(self, value: Any, axes: Axes, kept: Axes) -> Any:
        return value if axes == kept else self._strata.summed(value, axes, kept, self._trailing)

    @cached_property
    def _transposed(self) -> "csr_array | None":
        return None if self._mixing is None else self._mixing.T.tocsr()

    def _across(self, op: str, mixing: "csr_array | None", value: Any) -> Any:
        each = value * np.ones(self._regions)
        if op == "total":
            return each.sum(axis=-1, keepdims=True)
        if mixing is None:
            return np.zeros(each.shape)
        if each.ndim == 1:
            return mixing @ each
        return (mixing @ each.reshape(-1, self._regions).T).T.reshape(each.shape)

    def _cells(self, gather: Node, values: Values) -> tuple[Any, ...]:
        """Where a series, whose last axis is its periods, is read."""
        series, period = gather.args[0].args
        rows = np.indices(values[series].shape[:-1], sparse=True)
        return *rows, np.nan_to_num(values[period]).astype(int)


def accumulate(
    totals: dict[Any, Any], parts: Mapping[Any, Any] | Iterable[tuple[Any, Any]]
) -> None:
    """Add each part to the total of its key. Arrays are shared, so none is changed in place."""
    for key, part in parts.items() if isinstance(parts, Mapping) else parts:
        totals[key] = totals[key] + part if key in totals else part
