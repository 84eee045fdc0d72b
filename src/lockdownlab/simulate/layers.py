"""The changes that a case of an experiment makes to the parameters, in order."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

import numpy as np

from lockdownlab.config.clock import Clock
from lockdownlab.config.experiments import Case, Counterfactual, Experiment
from lockdownlab.config.formula import Tree, apply, name, number, parse
from lockdownlab.config.study import StudySettings
from lockdownlab.errors import ConfigError
from lockdownlab.model.simulator import Simulator


def case_layers(
    study: StudySettings, experiment: Experiment, case: Case, point: Mapping[str, float]
) -> list[Mapping[str, Any]]:
    on_grid = {axis: value for axis, value in point.items() if axis in study.model.parameters}
    timing = _retimed(case.counterfactual, study.clock) if case.counterfactual else {}
    return [experiment.parameters, on_grid, case.parameters, timing]


def case_constants(
    study: StudySettings, experiment: Experiment, case: Case, point: Mapping[str, float]
) -> dict[str, float]:
    on_grid = {axis: value for axis, value in point.items() if axis in study.constants}
    return study.constants | experiment.constants | on_grid | case.constants


def as_tree(scalar: float | dt.date | str, clock: Clock) -> Tree:
    if isinstance(scalar, str):
        return parse(scalar)
    return number(clock.day(scalar) if isinstance(scalar, dt.date) else scalar)


def _retimed(change: Counterfactual, clock: Clock) -> dict[str, Tree]:
    day, trees = name("day"), {}
    for measure in change.measures:
        tree = name(measure)
        without = apply("at", tree, number(clock.first_day))
        if measure in change.without:
            without = as_tree(change.without[measure], clock)
        if change.shift is not None:
            tree = apply("shift", tree, as_tree(change.shift, clock))
        if change.hold_from is not None:
            held = as_tree(change.hold_from, clock)
            tree = apply("where", apply("le", day, held), tree, apply("at", tree, held))
        if change.start_on is not None:
            tree = apply("where", apply("lt", day, as_tree(change.start_on, clock)), without, tree)
        if change.end_on is not None:
            tree = apply("where", apply("gt", day, as_tree(change.end_on, clock)), without, tree)
        trees[measure] = tree
    return trees


def check_initial_state(simulator: Simulator) -> None:
    model = simulator.model
    initial_state = simulator.initial_state()
    if simulator.solver.chance:
        people = np.concatenate([initial_state[name] for name in model.compartments], axis=None)
        if people.sum() < 1.001 * len(simulator.regions or [""]) and (people % 1).any():
            raise ConfigError(
                "chance moves whole people, but the compartments hold one at most. Give them "
                "numbers of people, not shares."
            )
    for state, values in initial_state.items():
        impossible = np.isinf(values) | ((values < 0) & (state in model.compartments))
        if impossible.any():
            initial = (model.compartments | model.states)[state].initial
            raise ConfigError(
                f"the initial state is impossible: {state} = {initial} is "
                f"{values[impossible][0]:,.6g}. Correct the parameters in this formula."
            )
