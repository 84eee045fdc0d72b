"""Solve every case of a policy problem, and check each answer by simulating it."""

from importlib import import_module

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats
from lockdownlab.config.model import EVERYONE
from lockdownlab.errors import SolverError, located
from lockdownlab.optimize.horizon import horizon_note
from lockdownlab.optimize.problem import PolicyProblem, Solution
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result, keyed, metric_table
from lockdownlab.simulate.trials import trials


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.problems[name]
    solve = import_module(settings.search.module).solve
    results = []
    for trial in progress(part.of(trials(context, name, settings)), "cases"):
        with located(str(trial)):
            problem = PolicyProblem(trial, settings)
            results.append(report(problem, solve(problem, settings.search)))
    return Result.joined(results)


def report(problem: PolicyProblem, solution: Solution) -> Result:
    """The rows for one solution. An infeasible problem has only the outcomes that are limited."""
    trial, simulator = problem.trial, problem.simulator(solution.plan[None])
    outcomes = problem.outcomes_of(simulator)
    score = problem.score(solution.plan[None])
    status: str = solution.status
    if not np.isfinite(score.cost[0]):
        raise SolverError(f"'{problem.settings.objective}' is not a number. Check its formula.")
    if status == "unchecked":
        status = "solved" if score.violation[0] == 0 else "breaks limits"
    elif status == "solved" and score.violation[0] != 0:
        broken = problem.bounds[int(score.excess[0].argmax())]
        raise SolverError(
            f"the solver's plan gives {broken.outcome} = {outcomes[broken.outcome][0]:.8g} when "
            f"simulated, beyond the limit of {broken.value:.8g}. Try another search."
        )
    reported = trial.context.study.with_strata(problem.settings.outcomes_used())
    numbers = {name: float(outcomes[name][0]) for name in reported}
    if status == "infeasible" or (status == "time limit" and score.violation[0] != 0):
        numbers = {x: y if x in problem.settings.limits else np.nan for x, y in numbers.items()}
        numbers[problem.settings.objective] = np.nan
    if baseline := problem.baseline():
        numbers |= {f"{name}_baseline": float(baseline[name][0]) for name in numbers}
    # Under chance, other replicates might favor another plan.
    words = {
        "status": status,
        "quality": "heuristic" if simulator.solver.chance else solution.quality,
    }
    if all(problem.levels):
        words["plan"] = spell(problem, solution.plan)
    postponed = horizon_note(problem, solution.plan) if score.violation[0] == 0 else ""
    plans = problem.table(solution.plan)
    undecided = _undecided_note(problem, plans) if status == "infeasible" else ""
    words["note"] = " ".join(filter(None, [solution.note, postponed, undecided]))
    tables = dict(trial.result(simulator, numbers | dict(solution.numbers), words).tables)
    if problem.settings.plan_metrics:
        decided = _plan_metrics(problem, plans, found=status != "infeasible")
        tables["metrics"] = pd.concat([tables["metrics"], decided], ignore_index=True)
    return Result(
        {
            **tables,
            "plans": keyed(plans, trial.keys | {"region": plans.pop("region")}),
            "search": keyed(solution.search, trial.keys),
        }
    )


def _undecided_note(problem: PolicyProblem, plans: pd.DataFrame) -> str:
    left = problem.trial.days[-1] - plans["last_day"].astype(float).max()
    if not left > 1:
        return ""
    return f"The last {left:,.0f} days follow the last period; more 'periods' would decide them."


def _plan_metrics(problem: PolicyProblem, plans: pd.DataFrame, *, found: bool) -> pd.DataFrame:
    trial, rows = problem.trial, plans[plans["first_day"].isna()]
    axes = [axis for axis in trial.simulator.model.strata if axis in rows]
    return metric_table(
        (
            problem.settings.metric(name, trial.name, trial.basis, region)
            + "".join(f".{label}" for label in labels if label != EVERYONE),
            value if found else np.nan,
            trial.simulator.model.parameters[name].unit,
        )
        for name, region, value, *labels in rows[["parameter", "region", "value", *axes]].to_numpy()
    )


def spell(problem: PolicyProblem, plan: Floats) -> str:
    """A plan of levels as their positions in the list of levels, such as '1101'."""
    places = [(levels or []).index(x) for levels, x in zip(problem.levels, plan, strict=True)]
    return ("" if max(places) < 10 else " ").join(map(str, places))
