"""The paper's separable linear program, with its equations repaired.

With J the patient-days of each region and ξ_i = β Σ_j W_ij x_j J_j / N_i, exactly
I_i(T) = I_i(0) + S_i(0) (1 − exp(−ξ_i)) − recovery_rate J_i. The program takes J as known,
although it depends on the openness x, so its answer may overfill the beds.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pulp
from scipy.integrate import simpson

from lockdownlab.arrays import Floats
from lockdownlab.errors import ConfigError
from lockdownlab.optimize.deadline import deadline_after
from lockdownlab.optimize.problem import PolicyProblem, Solution
from lockdownlab.optimize.separable import Ending, SeparableProgram
from lockdownlab.papers.regional_relaxation.frozen_lp import FrozenLp, FrozenLpOptions

_SHORTCUT = 0.05
"""Adjacency is enforced where skipping it hides more than this many infections."""


@dataclass(frozen=True, eq=False)
class FrozenModel:
    """What the program knows of a problem."""

    worth: Floats
    """Each region's output when it is fully open."""
    contacts: Floats
    """β W_ij / N_i."""
    susceptible: Floats
    infectious: Floats
    recovery_rate: Floats
    box: tuple[Floats, Floats]
    beds: float

    @classmethod
    def of(cls, problem: PolicyProblem) -> "FrozenModel":
        simulator, size = problem.trial.simulator, problem.size
        if simulator.start is not None or len(simulator.regions or ()) != size:
            raise ConfigError("this search decides for each region, from the study's first day.")

        def each(values: Floats) -> Floats:
            return np.broadcast_to(values[0], size)

        people, beta, travel, recovery_rate = (
            each(simulator.constant(name))
            for name in ("population", "beta", "travel_share", "recovery_rate")
        )
        weights = np.eye(size)
        if simulator.mixing is not None:
            weights += travel[:, None] * people.sum() * simulator.mixing.toarray() / people
        cost = problem.score(np.vstack([np.zeros(size), np.eye(size)])).cost
        start = simulator.initial_state()
        return cls(
            cost[0] - cost[1:],
            (beta / people)[:, None] * weights,
            each(start["S"]),
            each(start["I"]),
            recovery_rate,
            problem.box,
            problem.bounds[0].value,
        )

    def patients(self, plan: Floats, patient_days: Floats) -> float:
        """The total on the last day, which is exact if `patient_days` are the plan's own."""
        infections = -self.susceptible * np.expm1(-self.contacts @ (plan * patient_days))
        return float((self.infectious + infections - self.recovery_rate * patient_days).sum())


def solve(problem: PolicyProblem, settings: FrozenLp) -> Solution:
    model, deadline = FrozenModel.of(problem), deadline_after(settings.time_limit)
    cases = problem.settings.cases
    own = (
        options for name, options in settings.by_case.items() if cases[name] is problem.trial.case
    )
    options = next(own, settings)
    patient_days = (len(problem.trial.days) - 1) * model.infectious
    plan, rows = model.box[0], []
    for number in range(options.rounds):
        ending, answer = best_plan(model, patient_days, options, deadline)
        if ending == "time limit":
            break
        plan = plan + (2 / (number + 2) if options.averaged else 1) * (answer - plan)
        implied = model.patients(plan, patient_days)
        infectious = problem.simulator(plan[None]).run(len(problem.trial.days), ["I"])["I"][0]
        patient_days = simpson(infectious, axis=0)
        rows.append((number + 1, model.worth @ plan, implied, infectious[-1].sum()))
    search = pd.DataFrame(rows, columns=["round", "objective", "implied", "simulated"])
    if ending != "solved":
        return Solution(plan, "heuristic", ending, {"implied_patients": np.nan}, search)
    return Solution(plan, "heuristic", "unchecked", {"implied_patients": implied}, search)


def best_plan(
    model: FrozenModel, patient_days: Floats, options: FrozenLpOptions, deadline: float
) -> tuple[Ending, Floats]:
    """One program's answer, or the least openness if it has none."""
    program, (lower, upper) = SeparableProgram(), model.box
    openness = [program.variable(*ends) for ends in zip(lower, upper, strict=True)]
    curves = []
    for exposure, susceptible in zip(model.contacts * patient_days, model.susceptible, strict=True):
        # Every row counts persons, since ξ itself is near HiGHS's tolerances.
        end = options.grid_end or float(exposure @ upper)
        grid = program.grid(np.linspace(0, end, options.points))
        exposed = pulp.lpDot((susceptible * exposure).tolist(), openness)
        program.require(grid.of(susceptible * grid.points) == exposed)
        curves.append((grid, -susceptible * np.expm1(-grid.points)))
    room = model.beds - model.patients(np.zeros(len(lower)), patient_days)
    program.require(pulp.lpSum(grid.of(infections) for grid, infections in curves) <= room)

    cost = pulp.lpDot((-model.worth).tolist(), openness)
    loose = dict(curves) if options.adjacency else {}
    while (ending := program.minimize(cost, deadline)) == "solved":
        cutting = [grid for grid in loose if grid.shortcut(loose[grid]) > _SHORTCUT]
        if not cutting:
            return ending, np.clip([x.varValue for x in openness], lower, upper)
        for grid in cutting:
            program.require_adjacency(grid)
            del loose[grid]
    return ending, lower
