"""One case of an experiment on one set of parameters, ready to run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from lockdownlab.config.experiments import Case, Experiment
from lockdownlab.model.simulator import Simulator
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.layers import case_constants, case_layers
from lockdownlab.simulate.outcomes import Scorer
from lockdownlab.simulate.result import Result, keyed, metric_table


@dataclass(frozen=True, eq=False)
class Trial:
    """`dataclasses.replace(trial, draws=...)` gives the same case on other parameters."""

    context: Context
    experiment: Experiment
    basis: str
    """'configured', or a fit."""
    region: str | None
    """Set after a fit by region."""
    name: str
    """The case's full name."""
    case: Case
    point: Mapping[str, float]
    """Its place on the grid."""
    draws: Mapping[str, Any] = field(default_factory=dict)
    """Values that replace the basis's, before the experiment makes its changes."""

    def __str__(self) -> str:
        region = f" in {self.region}" if self.region else ""
        return f"case '{self.name}' on '{self.basis}'{region}"

    @cached_property
    def simulator(self) -> Simulator:
        context, experiment = self.context, self.experiment
        simulator = context.simulator(self.basis, self.region).changed(self.draws)
        if experiment.start_from is not None:
            day = context.study.clock.day(experiment.start_from)
            simulator = simulator.starting_from(simulator.without_chance().state_on(day))
        for layer in case_layers(context.study, experiment, self.case, self.point):
            simulator = simulator.changed(context.resolve(layer, self.region))
        return simulator

    @property
    def days(self) -> range:
        first = self.context.study.clock.day(self.experiment.start_from)
        return range(first, first + self.experiment.days)

    @property
    def keys(self) -> dict[str, object]:
        """The columns that tell its rows from those of other trials."""
        return {"basis": self.basis, "region": self.region or "", "case": self.name}

    def scorer(self, outcomes: Sequence[str] | None = None) -> Scorer:
        """Computes the outcomes, by default the experiment's, from this or a changed simulator."""
        study = self.context.study
        constants = case_constants(study, self.experiment, self.case, self.point)
        names = self.experiment.outcomes_used() if outcomes is None else outcomes
        return Scorer(study, names, self.days, constants)

    def result(
        self, simulator: Simulator, numbers: Mapping[str, float], words: Mapping[str, str]
    ) -> Result:
        """The rows that one run adds to the tables `outcomes`, `trajectories` and `metrics`."""
        outcomes = self.context.study.outcomes
        outcomes = {f"{name}_baseline": outcome for name, outcome in outcomes.items()} | outcomes
        metrics = (
            (
                self.experiment.metric(name, self.name, self.basis, self.region),
                value,
                outcomes[whole].unit if (whole := name.partition(".")[0]) in outcomes else "",
            )
            for name, value in numbers.items()
        )
        tables = {
            "outcomes": pd.DataFrame([{**self.keys, **self.point, **words, **numbers}]),
            "metrics": metric_table(metrics if self.experiment.metrics else []),
        }
        if self.experiment.record != []:
            runs = simulator.mean_run(len(self.days), self.experiment.record)
            curves = runs.to_frame(totals=True)
            keys = self.keys | ({"region": curves.pop("region")} if simulator.regions else {})
            keys |= {axis: x for axis, x in self.point.items() if axis not in curves}
            tables["trajectories"] = keyed(curves.drop(columns="run"), keys)
        return Result(tables)


def trials(context: Context, name: str, experiment: Experiment) -> list[Trial]:
    """Every basis, region and case of the experiment `name`."""
    found, cases = [], experiment.expand(name)
    context = context.on(experiment.geography) if experiment.geography else context
    context = context.with_settings(solver=experiment.solver) if experiment.solver else context
    for basis in experiment.runs_on:
        regions = context.chosen_regions(basis, experiment.regions)
        found += [
            Trial(context, experiment, basis, region, case_name, case, point)
            for region in regions
            for case_name, (case, point) in cases.items()
        ]
    return found
