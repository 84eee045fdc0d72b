"""The adjoint of a simulation: derivatives by any number of inputs, in one sweep back in time.

Each day is retraced from the state that the kernel reached, in classical Runge-Kutta steps, and
those steps are differentiated exactly (Hager, 2000, Runge-Kutta methods in optimal control and
the transformed adjoint system). Rules and switches count with their timing held.
"""

from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.errors import SimulationError
from lockdownlab.model.graph import Level, Node
from lockdownlab.model.runs import Runs
from lockdownlab.model.simulator import Simulator
from lockdownlab.model.tape import Tape, Values, accumulate

_STAGES = ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6))
"""Each stage's place in the step, and its weight."""
_MOST_STEPS = 256
_DAYS_BETWEEN_CHECKS = 14
_USELESS_ERROR = 1e-2


class _Day(NamedTuple):
    """A day, retraced. States and their derivatives are cells × regions, strata being cells."""

    end: Floats
    by_start: Floats
    by_slower: Values
    """Derivatives by the nodes that do not change within the day."""


def gradient(
    simulator: Simulator, runs: Runs, seeds: Mapping[str, Floats], inputs: Collection[str]
) -> dict[str, Floats]:
    """Derivatives of the sum of seeds[name] × name over days and regions, by the `inputs`.

    `runs` is the simulator's one run, with every state on every day. The derivative by a constant
    has one number for each region, and that by a series is its regions × periods. An input
    by stratum has its strata before these, and the seed of a name by stratum weighs its total.
    """
    with np.errstate(all="ignore"):
        return _Sweep(simulator, list(seeds), inputs).run(runs, seeds)


class _Sweep:
    def __init__(self, simulator: Simulator, outputs: list[str], inputs: Collection[str]) -> None:
        self.simulator, self.inputs = simulator, inputs
        self.program = program = simulator.program
        self.regions = len(simulator.regions or [""])
        self.outputs = [program.outputs[name] for name in outputs]
        self.states = [program.outputs[name] for name in program.states]
        self.rows = [
            slice(first, end) if state.axes else first
            for state, (first, end) in zip(self.states, pairwise(program.offsets), strict=True)
        ]
        self.tape = tape = Tape(
            [*program.initial, *program.step, *program.after_rules, *self.outputs],
            lambda leaf: leaf.op == "state" or (leaf.op == "input" and leaf.leaf in inputs),
            self.regions,
            simulator.mixing,
            program.strata,
        )
        self.once, self.daily = tape.section(Level.RUN), tape.section(Level.DAY)
        self.stepping, self.ruling, self.observing = (
            tape.section(Level.STEP, roots)
            for roots in (program.step, program.after_rules, self.outputs)
        )
        self.times = {op: [x for x in tape.nodes if x.op == op] for op in ("day", "t")}
        self.steps, self.unchecked_days = simulator.solver.steps_per_day, _DAYS_BETWEEN_CHECKS

    def run(self, runs: Runs, seeds: Mapping[str, Floats]) -> dict[str, Floats]:
        program, tape = self.program, self.tape
        constants = tape.forward(self.once, self._leaves())
        history = [series[0] for name in program.states for series in runs.by_stratum(name)]

        def state(row: int) -> Floats:
            return np.array([series[row] for series in history])

        by_state, by_constants = np.zeros((len(history), self.regions)), Values()
        for row, day in reversed(list(enumerate(runs.days.tolist()))):
            values = tape.forward(self.daily, constants | dict.fromkeys(self.times["day"], day))
            slower = Values()
            if program.daily and by_state.any():
                stepped = self._at(self.stepping, values, state(row), day)
                by_state = self._rules(
                    values, self._read(program.step, stepped), day, by_state, slower
                )[1]
                by_next = self._split(by_state)
                by_state = self._back(self.stepping, stepped, program.step, by_next, slower)
            today = [seed[row] for seed in seeds.values()]
            if any(seed.any() for seed in today):
                observed = self._at(self.observing, values, state(row), day)
                by_state += self._back(self.observing, observed, self.outputs, today, slower)
            if row and not program.daily and by_state.any():
                retraced = self._accurate_day(values, state(row - 1), state(row), day, by_state)
                by_state = retraced.by_start
                accumulate(slower, retraced.by_slower)
            accumulate(by_constants, tape.backward(self.daily, values, slower))

        saved = self.simulator.start.values if self.simulator.start else {}
        by_initial = zip(program.initial, self._split(by_state), strict=True)
        for name, (initial, seed) in zip(program.states, by_initial, strict=True):
            if name not in saved:
                accumulate(by_constants, {initial: seed})
        found = tape.backward(self.once, constants, by_constants)
        by_input = {node.leaf: value for node, value in found.items() if node.op == "input"}
        return {key: by_input.get(key, 0.0) + self._nothing(key) for key in self.inputs}

    def _accurate_day(
        self, values: Values, start: Floats, end: Floats, day: int, by_end: Floats
    ) -> _Day:
        """Where the day misses the kernel's state, and now and then, halve the steps to check."""
        allowed = 10 * self.simulator.solver.tolerance
        retraced = self._day(values, start, day, by_end, self.steps)
        self.unchecked_days += 1
        if self.unchecked_days <= _DAYS_BETWEEN_CHECKS and _error(retraced.end, end) <= allowed:
            return retraced
        self.unchecked_days = 0
        while True:
            finer = self._day(values, start, day, by_end, 2 * self.steps)
            error = max(_error(retraced.end, finer.end), _error(retraced.by_start, finer.by_start))
            if error <= allowed or 2 * self.steps >= _MOST_STEPS:
                break
            retraced, self.steps = finer, 2 * self.steps
        if error > _USELESS_ERROR:
            raise SimulationError(
                f"the derivatives on day {day} do not settle in {_MOST_STEPS} steps. Look for very "
                "fast rates, or a root or logarithm of 0; 'method: control' needs no adjoint."
            )
        if error < allowed / 32:
            self.steps = max(self.steps // 2, self.simulator.solver.steps_per_day)
        return finer

    def _day(self, values: Values, start: Floats, day: int, by_end: Floats, steps: int) -> _Day:
        length, slower = 1 / steps, Values()
        sums = slice(self.program.offsets[-1 - self.program.sums], None)
        starts = [start.copy()]
        starts[0][sums] = 0
        for number in range(steps):
            stages, reached = self._step(values, starts[-1], day - 1 + number * length, length)
            starts.append(reached)
        end, by_state = self._rules(values, reached, day, by_end, slower)
        for number in reversed(range(steps)):
            if number < steps - 1:  # recomputed, so that memory holds one step's values at a time
                stages, _ = self._step(values, starts[number], day - 1 + number * length, length)
            by_reached, onward = by_state, np.zeros(1)
            for stage, (place, weight) in zip(reversed(stages), reversed(_STAGES), strict=True):
                seeds = self._split(length * weight * by_reached + onward)
                by_stage = self._back(self.stepping, stage, self.program.step, seeds, slower)
                by_state, onward = by_state + by_stage, length * place * by_stage
        by_state[sums] = 0
        return _Day(end, by_state, slower)

    def _step(
        self, values: Values, start: Floats, time: float, length: float
    ) -> tuple[list[Values], Floats]:
        stages, reached, slope = [], start, np.zeros(1)
        for place, weight in _STAGES:
            state = start + length * place * slope
            stages.append(self._at(self.stepping, values, state, time + length * place))
            slope = self._read(self.program.step, stages[-1])
            reached = reached + length * weight * slope
        return stages, reached

    def _rules(
        self, values: Values, before: Floats, day: int, by_after: Floats, slower: Values
    ) -> tuple[Floats, Floats]:
        """The state after the rules, and the derivatives by the state before them."""
        if not (after := self.program.after_rules):
            return before, by_after
        ruled = self._at(self.ruling, values, before, day)
        by_before = self._back(self.ruling, ruled, after, self._split(by_after), slower)
        return self._read(after, ruled), by_before

    def _at(self, section: list[Node], values: Values, state: Floats, time: float) -> Values:
        now = dict(zip(self.states, self._split(state), strict=True))
        return self.tape.forward(section, values | now | dict.fromkeys(self.times["t"], time))

    def _split(self, cells: Floats) -> list[Floats]:
        """Each state's own rows."""
        strata, places = self.program.strata, zip(self.states, self.rows, strict=True)
        return [strata.nested(cells[rows], x.axes) if x.axes else cells[rows] for x, rows in places]

    def _back(
        self,
        section: list[Node],
        values: Values,
        roots: list[Node],
        seeds: list[Floats],
        slower: Values,
    ) -> Floats:
        """The derivatives by the state. Those by slower nodes are added to `slower`."""
        seeded = Values()
        accumulate(seeded, zip(roots, seeds, strict=True))
        found = self.tape.backward(section, values, seeded)
        accumulate(slower, {node: x for node, x in found.items() if node.level < Level.STEP})
        return self._read(self.states, found)

    def _read(self, nodes: list[Node], values: Values) -> Floats:
        """One node for each state, as cells × regions."""
        table = np.empty((self.program.offsets[-1], self.regions))
        for rows, node in zip(self.rows, nodes, strict=True):
            value = values.get(node, 0.0)
            table[rows] = self.program.strata.flat(value, node.axes, 1) if node.axes else value
        return table

    def _leaves(self) -> Values:
        inputs, leaves = self.simulator.definitions.inputs, Values()
        for node in self.tape.nodes:
            if node.op in ("number", "input"):
                value = node.leaf if node.op == "number" else inputs[str(node.leaf)]
                runs = len(self.program.strata.shape(node.axes))
                is_array = isinstance(value, np.ndarray)
                leaves[node] = np.take(value, 0, axis=runs) if is_array else np.float64(value)
        return leaves

    def _nothing(self, key: str) -> Floats:
        definitions = self.simulator.definitions
        strata = self.program.strata.shape(definitions.axes.get(key, ()))
        series = np.shape(definitions.inputs[key])[-2:]
        return np.zeros(strata + (series if definitions.is_series(key) else (self.regions,)))


def _error(coarse: Floats, fine: Floats) -> float:
    """The largest gap, as a share of the state's largest value in any region."""
    sizes = np.abs(fine).max(axis=1)
    error = np.abs(coarse - fine).max(axis=1) / (sizes + 1e-9 * sizes.max() + 1e-300)
    return float(np.nan_to_num(error, nan=np.inf).max())
