"""A solved problem's cases and plans, for the analyses that build on them."""

import numpy as np
import pandas as pd

from lockdownlab.analyses.kinds import OnProblem
from lockdownlab.arrays import Floats
from lockdownlab.optimize.problem import PolicyProblem
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.trials import Trial, trials


def chosen_trials(context: Context, settings: OnProblem) -> list[Trial]:
    """The analysis's case on the problem's first basis: one, or one for each fitted region."""
    every = trials(context, settings.problem, context.study.problems[settings.problem])
    wanted = (every[0].basis, settings.case or every[0].name)
    return [trial for trial in every if (trial.basis, trial.name) == wanted]


def saved_outcomes(wanted: list[Trial], name: str) -> pd.DataFrame:
    """For each of these trials of the problem `name`, its row of outcomes."""
    keys = pd.DataFrame([trial.keys for trial in wanted])
    return keys.merge(wanted[0].context.result("problems", name)["outcomes"], how="left")


def saved_plans(problem: PolicyProblem, name: str) -> dict[tuple[str, str], Floats]:
    """By basis and case, the plans of the problem `name` that have the shape of this one's."""
    table = problem.trial.context.result("problems", name)["plans"]
    if problem.trial.region:
        table = table[table["region"] == problem.trial.region]
    plans = {}
    for (basis, case), rows in table.groupby(["basis", "case"], sort=False):
        if len(rows) == problem.size:
            # A file keeps only twelve digits of a level.
            plans[str(basis), str(case)] = np.array(
                [
                    min(levels, key=lambda level: abs(level - value)) if levels else value
                    for levels, value in zip(problem.levels, rows["value"], strict=True)
                ]
            )
    return plans
