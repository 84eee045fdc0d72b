"""A kernel's source. It holds only generated names and numbers, never a user's text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lockdownlab.model.graph import ACROSS_REGIONS, ACROSS_STRATA, Level, Node, ordered
from lockdownlab.model.program import DrawnFlow, Program
from lockdownlab.model.strata import Axes

BEGIN_RUN, BEGIN_DAY, STEP, RULES, OBSERVE, RATES = range(6)
"""What a call of the kernel computes."""
DAY_SLOT, TIME_SLOT, FIRST_INPUT_SLOT = range(3)
SPAN = "/span"
"""Under chance, the leaf that holds the length of a step."""

_ACROSS = (*ACROSS_REGIONS, *ACROSS_STRATA)
_FUNCTIONS = {"min": "minimum", "max": "maximum", "abs": "absolute", "pow": "power"}
_ZERO = "lanes.splat(w, 0.0)"
_HEADER = """\
from lockdownlab.model import lanes
from lockdownlab.model.radius import spectral_radius


def kernel(phase, y, out, w, regions, data, starts, neighbors, weights):
"""


@dataclass(frozen=True)
class Source:
    """`y` and `out` hold each region's states, and `w` the `slots` other values.

    A slot's regions lie side by side, so that mixing thousands of them stays within the cache.
    A value by stratum takes a slot for each, and the source loops over them: its length, and so
    the time to compile it, does not grow with the strata.
    """

    text: str
    slots: int
    output_slots: dict[str, int]
    """The first slot of each."""
    span_slot: int
    """Under chance, it is followed by every flow's counts, and then by their rates."""


class _Store(NamedTuple):
    """`target` is the start of a statement, in which i0, i1 and so on count along the axes."""

    target: str
    node: Node


def generate(program: Program, *, regional: bool) -> Source:
    writer = _Writer(program, regional)
    span_slot = writer.used
    rates = writer.for_chance(program.drawn) if program.drawn else []
    output_slots = {key: writer.keep(node) for key, node in program.outputs.items()}
    # Faster phases come first, because they say which slower values must be kept for them.
    phases = {
        STEP: writer.phase(Level.STEP, writer.to_states(program.step)),
        RULES: writer.phase(Level.STEP, writer.to_states(program.after_rules)),
        OBSERVE: writer.phase(Level.STEP, writer.kept(Level.STEP)),
    }
    if rates:
        phases[RATES] = writer.phase(Level.STEP, rates)
    phases[BEGIN_DAY] = writer.phase(Level.DAY, writer.kept(Level.DAY))
    starting = writer.kept(Level.RUN) + writer.to_states(program.initial)
    phases[BEGIN_RUN] = writer.phase(Level.RUN, starting)
    lines = ["s = 0"]
    for phase, body in phases.items():
        lines += [f"if phase == {phase}:", *_indented([*body, "return"])]
    text = _HEADER + "\n".join(_indented(lines)) + "\n"
    return Source(text, writer.used, output_slots, span_slot)


class _Writer:
    def __init__(self, program: Program, regional: bool) -> None:
        self.regional, self.strata, self.offsets = regional, program.strata, program.offsets
        self.states = dict(zip(program.states, self.offsets, strict=False))
        self.slots: dict[object, int] = {}
        self.used = 0
        for key, axes in {"/day": (), "/t": (), **program.inputs}.items():
            self.slot(key, self.strata.size(axes))
        self._kept: dict[Node, None] = {}
        self._variables = 0

    def slot(self, key: object, size: int) -> int:
        if key not in self.slots:
            self.slots[key] = self.used
            self.used += size
        return self.slots[key]

    def index(self, first: int, axes: Axes, counters: Mapping[int, str] | None = None) -> str:
        """The place of the current stratum, or of the one that `counters` give for some axes."""
        terms = [str(first)]
        for position, axis in enumerate(axes):
            counter = (counters or {}).get(axis, f"i{axis}")
            terms.append(f"{self.strata.size(axes[position + 1 :])} * {counter}")
        return f"({' + '.join(terms)})" if axes else terms[0]

    def cell(
        self, key: object, axes: Axes, counters: Mapping[int, str] | None = None, region: str = "r"
    ) -> str:
        index = self.index(self.slot(key, self.strata.size(axes)), axes, counters)
        return f"w[{index} * regions + {region}]" if self.regional else f"w[{index}]"

    def keep(self, node: Node) -> int:
        """The slot in which the phase of the node's level leaves it."""
        if node.op != "input":
            self._kept[node] = None
        return self.slot(_key(node), self.strata.size(node.axes))

    def kept(self, level: Level) -> list[_Store]:
        return [_Store(f"{self.cell(x, x.axes)} =", x) for x in self._kept if x.level == level]

    def to_states(self, nodes: list[Node]) -> list[_Store]:
        places = zip(self.offsets, nodes, strict=False)
        return [_Store(f"out[s + {self.index(first, x.axes)}] =", x) for first, x in places]

    def for_chance(self, flows: Sequence[DrawnFlow]) -> list[_Store]:
        """Lays out the slots that the solver shares, and returns the stores of the rates."""
        self.slot(("drawn", SPAN), 1)
        for flow in flows:
            self.slot(("drawn", flow.name), self.strata.size(flow.rate.axes))
        return [_Store(f"{self.cell(('rate', x.name), x.rate.axes)} =", x.rate) for x in flows]

    def phase(self, level: Level, stores: list[_Store]) -> list[str]:
        lines = []
        for node in ordered([store.node for store in stores], lambda node: node.level == level):
            if node.op in ACROSS_REGIONS and node.level == level:
                lines += self._across_regions(node)
            elif node.op in ACROSS_STRATA and node.level == level:
                lines += self._each_region(self._across_strata(node))
        return lines + (self._each_region(self._blocks(level, stores)) if stores else [])

    def _each_region(self, body: list[str]) -> list[str]:
        if not self.regional:
            return body
        return ["for r in range(regions):", *_indented([f"s = r * {self.offsets[-1]}", *body])]

    def _each_stratum(self, axes: Axes, body: list[str]) -> list[str]:
        for axis in reversed(axes):
            body = [f"for i{axis} in range({self.strata.sizes[axis]}):", *_indented(body)]
        return body

    def _across_regions(self, node: Node) -> list[str]:
        key, axes = ("argument", node), node.axes
        argument = self.cell(key, axes)
        lines = self._each_region(self._blocks(node.level, [_Store(f"{argument} =", node.args[0])]))
        store = f"{self.cell(('result', node), axes)} = a"
        if node.op == "total":
            gather = self._each_region([f"a += {argument}"])
            body = [f"a = {_ZERO}", *gather, *self._each_region([store])]
        else:
            gather = [
                "for e in range(starts[r], starts[r + 1]):",
                f"    a += weights[e] * {self.cell(key, axes, region='neighbors[e]')}",
            ]
            body = self._each_region([f"a = {_ZERO}", *gather * self.regional, store])
        return lines + self._each_stratum(axes, body)

    def _across_strata(self, node: Node) -> list[str]:
        level, argument, result = node.level, node.args[0], ("result", node)
        if node.op == "contact":
            return self._contact(node)
        if node.op == "radius":
            return self._radius(node)
        if node.op == "of_contact":
            own = {twin: f"i{axis}" for twin, axis in zip(node.axes, argument.axes, strict=True)}
            return self._blocks(level, [_Store(f"{self.cell(result, node.axes, own)} =", argument)])
        axis, targets = node.move
        target = self.cell(result, node.axes, {axis: f"{targets}[i{axis}]"} if targets else {})
        cleared = self._each_stratum(node.axes, [f"{self.cell(result, node.axes)} = {_ZERO}"])
        return cleared + self._blocks(level, [_Store(f"{target} +=", argument)])

    def _contact(self, node: Node) -> list[str]:
        """A dense product of a matrix and a vector, for each stratum of the other axes."""
        (matrix, vector), lines, cells = node.args, [], []
        paired = self.strata.paired(matrix.axes)
        theirs = {axis: f"i{x}" for axis, x in zip(paired, self.strata.twins(paired), strict=True)}
        for argument, counters in ((matrix, {}), (vector, theirs)):
            key: object = ("argument", argument)
            if argument.level < node.level and argument.op != "number":
                key = _key(argument)
                self.keep(argument)
            else:
                store = _Store(f"{self.cell(key, argument.axes)} =", argument)
                lines += self._blocks(node.level, [store])
            cells.append(self.cell(key, argument.axes, counters))
        product = self._each_stratum(self.strata.twins(paired), [f"a += {' * '.join(cells)}"])
        body = [f"a = {_ZERO}", *product, f"{self.cell(('result', node), node.axes)} = a"]
        return lines + self._each_stratum(node.axes, body)

    def _radius(self, node: Node) -> list[str]:
        matrix = node.args[0]
        rows = self.strata.paired(matrix.axes)
        inner, size = (*rows, *self.strata.twins(rows)), self.strata.size(rows)
        first = self.slot(("matrices", node), 3 * size * size)
        store = _Store(f"{self.cell(('matrices', node), inner)} =", matrix)
        place = f"{first} * regions + r, regions" if self.regional else f"{first}, 1"
        result = f"{self.cell(('result', node), node.axes)} = spectral_radius(w, {place}, {size})"
        return self._each_stratum(node.axes, [*self._block(node.level, [store], inner), result])

    def _blocks(self, level: Level, stores: list[_Store]) -> list[str]:
        """One nest of loops for the stores of each set of axes."""
        groups: dict[Axes, list[_Store]] = {}
        for store in stores:
            groups.setdefault(store.node.axes, []).append(store)
        return [line for axes, own in groups.items() for line in self._block(level, own, axes)]

    def _block(self, level: Level, stores: list[_Store], axes: Axes) -> list[str]:
        """Each node is computed in the outermost loop that it can be."""

        def computed_here(node: Node) -> bool:
            return node.level == level and node.op not in _ACROSS

        depths: list[list[str]] = [[] for _ in range(len(axes) + 1)]
        names: dict[Node, str] = {}
        for node in ordered([store.node for store in stores], computed_here):
            self._variables += 1
            names[node] = f"v{self._variables}"
            if not (node.args and computed_here(node)):
                value = self._read(node, level)
            elif node.op == "spread":
                value = names[node.args[0]]
            else:
                arguments = (["data"] if node.op == "gather" else []) + [
                    names[x] for x in node.args
                ]
                value = f"lanes.{_FUNCTIONS.get(node.op, node.op)}({', '.join(arguments)})"
            depth = max((axes.index(axis) + 1 for axis in node.axes if axis in axes), default=0)
            depths[depth].append(f"{names[node]} = {value}")
        lines = depths.pop() + [f"{target} {names[node]}" for target, node in stores]
        for axis in reversed(axes):
            lines = depths.pop() + self._each_stratum((axis,), lines)
        return lines

    def _read(self, node: Node, level: Level) -> str:
        match node.op:
            case "number":
                return f"lanes.splat(w, {float(node.leaf)!r})"
            case "state":
                return f"y[s + {self.index(self.states[str(node.leaf)], node.axes)}]"
            case "drawn":
                return self.cell(("drawn", node.leaf), node.axes)
            case "day" | "t":
                return f"w[{DAY_SLOT if node.op == 'day' else TIME_SLOT}]"
        if node.op in _ACROSS and node.level == level:
            return self.cell(("result", node), node.axes)
        self.keep(node)
        return self.cell(_key(node), node.axes)


def _key(node: Node) -> object:
    return node.leaf if node.op == "input" else node


def _indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]
