"""From a formula's tree to its node: what names mean, and whether their strata agree."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from lockdownlab.config.formula import Tree
from lockdownlab.errors import ConfigError, require_known, suggest
from lockdownlab.model.counts import Counts
from lockdownlab.model.definitions import Definitions, width_input
from lockdownlab.model.graph import Graph, Level, Node
from lockdownlab.model.strata import Axes, without

_BELOW_AN_EDGE = {"lt": 0, "ge": 0, "eq": 0, "ne": 0, "le": 1, "gt": 1}
"""How far below a band's first year a comparison with age must lie, to cut no band in two."""


class _LocatedError(ConfigError):
    """Already names the innermost formula, so the formulas that use it add nothing."""


@dataclass(frozen=True, eq=False)
class Names:
    """What all scopes of a program share."""

    graph: Graph
    definitions: Definitions
    states: frozenset[str]
    counts: Counts
    fitted: Callable[[str, Node, "Scope"], Node]
    """Gives a name's node the strata that the model declares for it."""


class Scope:
    """Gives names their meaning at one time and in one state."""

    def __init__(
        self,
        names: Names,
        trees: Mapping[str, Tree],
        known: Mapping[str, Node],
        other_times: dict[tuple[Node, Node], "Scope"] | None = None,
    ) -> None:
        self.names, self.trees = names, trees
        self.graph, self.strata = names.graph, names.graph.strata
        self._known = dict(known)
        self._other_times = {} if other_times is None else other_times
        self._unfinished: list[str] = []

    def named(self, name: str) -> Node:
        if name not in self._known:
            if name not in self.trees:
                if name in self.names.states:
                    raise ConfigError(f"at(), shift() and ramps cannot use the state '{name}'.")
                names = [known for known in (*self.trees, *self._known) if "/" not in known]
                raise ConfigError(f"unknown name '{name}'. {suggest(name, names)}")
            if name in self._unfinished:
                circle = [*self._unfinished[self._unfinished.index(name) :], name]
                raise ConfigError(f"defined in a circle: {' → '.join(map(owner, circle))}.")
            self._unfinished.append(name)
            self._known[name] = _within(
                owner(name), lambda: self.names.fitted(name, self.build(self.trees[name]), self)
            )
            self._unfinished.pop()
        return self._known[name]

    def build(self, tree: Tree) -> Node:
        match tree.op:
            case "name":
                return self.named(str(tree.leaf))
            case "number":
                return self.graph.leaf(tree.op, tree.leaf)
            case "input":
                return self.input(str(tree.leaf))
            case "date":
                date = dt.date.fromisoformat(str(tree.leaf))
                return self.graph.leaf("number", float(self.names.definitions.clock.day(date)))
            case "at":
                when = self.build(tree.args[1])
                return self._at(when, when).build(tree.args[0])
            case "shift":
                delay = self.build(tree.args[1])
                day, t = (self.graph.apply("sub", self.named(x), delay) for x in ("day", "t"))
                return self._at(day, t).build(tree.args[0])
            case "baseline":
                raise ConfigError("baseline() is for the formulas of outcomes.")
            case "sum":
                return self._sum(*tree.args)
            case "overall":
                return self.total(tree.args[0], self.build(tree.args[0]))
            case "width":
                return self._width(str(tree.args[0].leaf))
            case "eq" | "ne" if tree.args[1].op == "label":
                return self._is(tree.op, *(str(x.leaf) for x in tree.args))
        arguments = list(map(self.build, tree.args))
        if self.strata.axes:
            self._check_strata(tree, arguments)
        return self.graph.apply(tree.op, *arguments)

    def input(self, key: str) -> Node:
        return self.graph.leaf("input", key, self.names.definitions.axes.get(key, ()))

    def total(self, tree: Tree, node: Node, kept: Axes = ()) -> Node:
        """The sum over its other axes, where such a sum has a meaning."""
        if (summed := without(node.axes, kept)) and not self.is_additive(tree):
            axes = ", ".join(map(self.strata.name, summed))
            raise ConfigError(
                f"it differs by {self.strata.words(summed)}, and is not plainly a number of "
                f"people that can be added up. Write the sums out, as in sum(x, {axes})."
            )
        return self.graph.summed(node, kept)

    def is_additive(self, tree: Tree) -> bool:
        return self.names.counts.is_additive(tree, lambda part: bool(self.build(part).axes))

    def _sum(self, summed: Tree, *named: Tree) -> Node:
        node = self.build(summed)
        axes = self.strata.positions(str(x.leaf) for x in named)
        if missing := without(axes, node.axes):
            words = self.strata.words(missing)
            raise ConfigError(
                f"sum() is over {words}, but what it sums does not differ by {words}. Remove the "
                "axis, or add it to the 'by' of the compartment or parameter."
            )
        return self.graph.summed(node, without(node.axes, axes) if axes else ())

    def _width(self, axis: str) -> Node:
        banded = [name for name, own in self.strata.axes.items() if own.bands]
        require_known(axis, banded, "axis with 'bands'")
        return self.input(width_input(axis))

    def _is(self, op: str, name: str, label: str) -> Node:
        require_known(name, self.strata.axes, "axis of the strata")
        axis = self.strata.axes[name]
        require_known(label, axis.names, name)
        return self.graph.apply(op, self.input(name), float(axis.numbers[axis.names.index(label)]))

    def _check_strata(self, tree: Tree, nodes: list[Node]) -> None:
        if tree.op in ("add", "sub") and nodes[0].axes != nodes[1].axes:
            plain = any(x.op in ("number", "input") for x in tree.args)
            if not plain and any(map(self.names.counts.is_stock, tree.args)):
                one, other = (self.strata.words(x.axes) or "nothing" for x in nodes)
                odd = self.strata.name(min(set(nodes[0].axes) ^ set(nodes[1].axes)))
                raise ConfigError(
                    f"people by {one} and by {other} are added or subtracted, which would count "
                    f"some once for each {odd}. Give both the same axes: write sum(x, {odd}), or "
                    f"multiply by a share or by a condition on {odd}."
                )
        if tree.op in _BELOW_AN_EDGE and tree.args[0].op == "name":
            name, (_, bound) = str(tree.args[0].leaf), nodes
            axis = self.strata.axes.get(name)
            inside = bound.op == "number" and axis and axis.bands
            if axis and inside and float(bound.leaf) + _BELOW_AN_EDGE[tree.op] not in axis.bands:
                raise ConfigError(
                    f"comparing {name} with {bound.leaf:g} cuts through a band. The bands are "
                    f"{', '.join(axis.names)}; use {name} >= or {name} < the first year of one."
                )

    def _at(self, day: Node, t: Node) -> "Scope":
        if day.level == Level.STEP:
            raise ConfigError("the time in at() and shift() may use day, but not t or a state.")
        if (day, t) not in self._other_times:
            timeless = {key: self.trees[key] for key in self.trees if key not in self.names.states}
            known = {"day": day, "t": t}
            self._other_times[day, t] = Scope(self.names, timeless, known, self._other_times)
        return self._other_times[day, t]


def owner(name: str) -> str:
    """The user's name that a hidden part belongs to."""
    return name.split("/")[0]


def _within(name: str, build: Callable[[], Node]) -> Node:
    try:
        return build()
    except _LocatedError:
        raise
    except ConfigError as error:
        raise _LocatedError(f"in '{name}': {error}") from None
    except RecursionError:
        raise _LocatedError(f"in '{name}': formulas are nested too deeply, or endlessly.") from None
