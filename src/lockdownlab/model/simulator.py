"""Simulate a model, many runs at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.config.basis import Solver
from lockdownlab.config.clock import MAX_DAYS, Clock
from lockdownlab.config.model import Model
from lockdownlab.errors import ConfigError, SimulationError, require_known
from lockdownlab.model.definitions import Definitions, join_knots
from lockdownlab.model.graph import Node, ordered
from lockdownlab.model.operations import compute
from lockdownlab.model.program import Program, build_program
from lockdownlab.model.runs import Runs, State

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from lockdownlab.model.batch import Batch, Kernel


@dataclass(frozen=True, eq=False)
class Simulator:
    """A model with a value for every parameter. `changed` gives another; none is ever altered."""

    model: Model
    definitions: Definitions
    solver: Solver
    regions: Sequence[str] | None = None
    mixing: "csr_array | None" = None
    """mix(x) in region i is the sum over j of mixing[i, j] × x in region j."""
    start: State | None = None
    """Where runs start, if not at the model's initial state."""
    _programs: dict[object, Program] = field(default_factory=dict, repr=False)
    _kernels: dict[Program, "Kernel"] = field(default_factory=dict, repr=False)

    @classmethod
    def of(
        cls,
        model: Model,
        clock: Clock | None = None,
        solver: Solver | None = None,
        *,
        defaults: Mapping[str, Any] | None = None,
        regions: Sequence[str] | None = None,
        mixing: "csr_array | None" = None,
    ) -> Self:
        """`defaults` stands in for the model's own values where those refer to data."""
        values = defaults or {name: part.value for name, part in model.parameters.items()}
        definitions = Definitions(clock or Clock()).changed(values)
        return cls(model, definitions, solver or Solver(), regions, mixing)

    @property
    def clock(self) -> Clock:
        return self.definitions.clock

    @property
    def first_day(self) -> int:
        return self.start.day if self.start else self.clock.first_day

    @cached_property
    def program(self) -> Program:
        shape = (*self.definitions.trees.items(), *self.definitions.switches.items())
        if (program := self._programs.get(shape)) is None:
            program = self._programs[shape] = build_program(self.model, self.definitions)
        return program

    def changed(self, parameters: Mapping[str, Any]) -> Self:
        """With other values. An array of runs, or of runs × regions, makes a batch."""
        if parameters.keys() - self.model.parameters.keys():
            parameters = join_knots(parameters, self.regions)
        for name in parameters.keys() - self.model.parameters.keys():
            require_known(name, self.model.parameters, "parameter")
        return (
            replace(self, definitions=self.definitions.changed(parameters)) if parameters else self
        )

    def starting_from(self, state: State) -> Self:
        return replace(self, start=state)

    def state_on(self, day: int) -> State:
        """The state that the runs reach on a day."""
        runs = self.run(day - self.first_day + 1, self.program.states, record_from=day)
        return State(day, {name: runs.by_region(name)[:, 0] for name in runs})

    def run(
        self,
        days: int,
        outputs: Sequence[str] | None = None,
        *,
        record_from: int | None = None,
        on_failure: Literal["raise", "nan"] = "raise",
        threads: int = 1,
    ) -> Runs:
        """Run for `days` days, counting the first, and record `outputs` from a day on.

        By default these are the observables or, if there are none, the compartments.
        """
        if not 1 <= days <= MAX_DAYS:
            raise ConfigError(f"days is {days:,}, but must be from 1 to {MAX_DAYS:,}.")
        if outputs is None:
            outputs = self.model.usual_series
        for name in set(outputs) - self.program.outputs.keys():
            require_known(name, self.program.outputs, "name")
        span = range(self.first_day, self.first_day + days)
        recorded = span if record_from is None else span[max(0, record_from - span.start) :]
        kernel, inputs = self._kernel(), self.definitions.inputs
        batch = kernel.run(inputs, span, len(recorded), outputs, self.start, self.solver, threads)
        if batch.failures.any():
            if on_failure == "raise":
                raise self._error(batch, outputs)
            batch.results[:, batch.failures[:, 0] > 0] = np.nan
        return Runs(
            self.clock,
            np.arange(recorded.start, recorded.stop),
            self.regions,
            len(batch.failures),
            dict(zip(outputs, batch.results, strict=True)),
            lambda name: self.run(days, [name], record_from=record_from, on_failure=on_failure),
        )

    def constant(self, name: str) -> Floats:
        """A name that never changes in time, as runs × regions, without compiling anything."""
        require_known(name, self.program.outputs, "name")
        if not self.program.is_constant(name):
            raise ConfigError(f"'{name}' changes over time, so it is not one number.")
        return self._evaluate([self.program.outputs[name]])[0]

    def initial_state(self) -> dict[str, Floats]:
        """The model's initial state, as runs × regions, without compiling anything."""
        return dict(zip(self.program.states, self._evaluate(self.program.initial), strict=True))

    def _evaluate(self, roots: list[Node]) -> list[Floats]:
        values: dict[Node, Any] = {}
        regions = len(self.regions or [""])
        for node in ordered(roots):
            arguments = [values[argument] for argument in node.args]
            if node.op == "gather":
                # The position of a series is its own array here, plus the period.
                table, period = node.args[0].args
                where = np.atleast_2d(np.nan_to_num(values[period])).astype(int)[:, :, None]
                values[node] = np.take_along_axis(values[table], where, axis=2)[:, :, 0]
            elif node.op in ("mix", "total"):
                each = np.atleast_2d(arguments[0]) * np.ones(regions)
                mixed = each * 0 if self.mixing is None else each @ self.mixing.T
                values[node] = mixed if node.op == "mix" else each.sum(axis=1, keepdims=True)
            elif node.op == "input":
                values[node] = self.definitions.inputs[str(node.leaf)]
            elif node.op == "number":
                values[node] = node.leaf
            elif np.ndim(arguments[0]) == 3:
                values[node] = None
            else:
                values[node] = compute(node.op, *arguments)
        return [np.atleast_2d(values[root]) for root in roots]

    def _kernel(self) -> "Kernel":
        if self.program not in self._kernels:
            from lockdownlab.model.batch import Kernel  # Numba is slow to import

            self._kernels[self.program] = Kernel(
                self.program, len(self.regions or [""]), self.mixing
            )
        return self._kernels[self.program]

    def _error(self, batch: "Batch", outputs: Sequence[str]) -> SimulationError:
        run = int(np.flatnonzero(batch.failures[:, 0])[0])
        _, day, _, region, _ = batch.failures[run]
        shown = []
        for name in self.model.parameters:
            if self.program.is_constant(name):
                value = self.constant(name)
                shown.append(f"{name}={value[run % len(value), int(region) % value.shape[1]]:.6g}")
        which = f" of run {run}" if len(batch.failures) > 1 else ""
        problem = self._kernel().explain(batch.failures[run], outputs, self.regions)
        return SimulationError(
            f"on day {day:.0f} ({self.clock.date(day)}){which}, {problem}. "
            f"Parameters: {', '.join(shown) or 'none is constant'}."
        )
