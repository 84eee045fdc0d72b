"""Robust optimization: choose a plan on some parameter draws, and check it on the others.

Chance constraints by sampling and discarding: Campi and Garatti (2011), A sampling-and-discarding
approach to chance-constrained optimization: feasibility and optimality.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import bdtr, betaincinv

from lockdownlab.arrays import Floats
from lockdownlab.config.problems import NOMINAL, Robust
from lockdownlab.errors import ConfigError, SolverError, located
from lockdownlab.optimize.drawn import DrawnProblem, worst_first
from lockdownlab.optimize.optima import report
from lockdownlab.optimize.problem import LIMIT_TOLERANCE, PolicyProblem, Solution
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.draws import Draws, count_of, draws_of, rows_of, with_replicates
from lockdownlab.simulate.result import Part, Result
from lockdownlab.simulate.trials import Trial, trials

Solver = Callable[[PolicyProblem], Solution]

_DISCARDINGS = 3
_ADDED_AT_ONCE = 2
_PROBES = 4
_BAND = (0.05, 0.95)


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.problems[name]
    assert settings.robust is not None
    method = import_module(settings.search.module).solve
    results = []
    for trial in progress(part.of(trials(context, name, settings)), "cases"):
        with located(str(trial)):
            problem = PolicyProblem(trial, settings)
            results += _compare(problem, settings.robust, lambda x: method(x, settings.search))
    return Result.joined(results)


def allowed_failures(draws: int, share: float, confidence: float) -> int:
    """The most failures among `draws` that still show `share`, by a one-sided binomial test."""
    chances = bdtr(np.arange(draws), draws, 1 - share)
    return max(0, int(np.sum(chances <= 1 - confidence)) - 1)


def drawn_problems(problem: PolicyProblem) -> tuple[DrawnProblem, DrawnProblem]:
    """A robust problem on the draws that choose a plan, and on those that check it."""
    settings = problem.settings.robust
    assert settings is not None
    chosen, fresh = _split(problem.trial, settings)
    spared = allowed_failures(count_of(chosen), settings.share, settings.confidence)
    return DrawnProblem(problem, chosen, spared=spared), DrawnProblem(problem, fresh)


def _compare(problem: PolicyProblem, settings: Robust, solve: Solver) -> list[Result]:
    """The rows for the robust plan, and for the best plan on the point values."""
    sample, check = drawn_problems(problem)
    nominal = solve(problem)
    robust = solve(sample) if all(problem.levels) else _by_discarding(sample, nominal.plan, solve)
    if robust.quality == "proved":  # but only on the sample: other draws may favor another plan
        robust = replace(robust, quality="heuristic")
    nominal, robust = checked_on(check, nominal), checked_on(check, robust)
    expected = f"expected_{problem.settings.objective}"
    loss = robust.numbers[expected] - nominal.numbers[expected]
    cost = {"cost_of_safety": problem.settings.sign * loss + 0.0}
    note = " ".join(filter(None, [robust.note, _too_few(sample, settings)]))
    renamed = replace(problem.trial, name=f"{problem.trial.name}.{NOMINAL}")
    return [
        _reported(sample, check, replace(robust, numbers={**robust.numbers, **cost}, note=note)),
        _reported(PolicyProblem(renamed, problem.settings), check, nominal),
    ]


def _too_few(sample: DrawnProblem, settings: Robust) -> str:
    """A warning if even a plan that never fails in the sample shows too little."""
    share, doubt = settings.share, 1 - settings.confidence
    if not sample.bounds or share == 1 or share**sample.count <= doubt:
        return ""
    return (
        f"Too few draws: a share of {share:g} needs {math.ceil(math.log(doubt, share)):,} to "
        f"choose on, but there are {sample.count:,}. Raise 'sample', and draw twice as many."
    )


def _reported(problem: PolicyProblem, check: DrawnProblem, solution: Solution) -> Result:
    """The usual rows, on the point values, with bands from the fresh draws."""
    result, settings, trial = report(problem, solution), problem.settings, problem.trial
    tables, metrics = dict(result.tables), result["metrics"].copy()
    in_objective_units = [
        settings.metric(name, trial.name, trial.basis, trial.region)
        for name in (f"expected_{settings.objective}", "cost_of_safety")
    ]
    unit = trial.context.study.outcomes[settings.objective].unit
    metrics.loc[metrics["metric"].isin(in_objective_units), "unit"] = unit
    if settings.record != []:
        model, bands = trial.simulator.model, dict[str, Floats]()
        names = settings.record or model.usual_series
        for name, values in check.series(solution.plan, names).items():
            low, high = np.quantile(values, _BAND, axis=0)
            bands |= {f"{name}_low": low.ravel(), f"{name}_high": high.ravel()}
        tables["trajectories"] = result["trajectories"].assign(**bands)
    return Result(tables | {"metrics": metrics})


def _split(trial: Trial, settings: Robust) -> tuple[Draws, Draws]:
    """Draws to choose on and draws to check on, shuffled because a chain's come in order."""
    with located("robust.draws"):
        draws = draws_of(trial.context, settings.draws, trial.region) if settings.draws else {}
        if chance := trial.simulator.solver.chance:
            draws = with_replicates(draws, 1 if draws else chance.replicates)
        if (count := count_of(draws)) < 2:
            raise ConfigError("one draw cannot both choose a plan and check it. Draw more.")
    order = trial.context.rng("robust", settings.draws, trial.region).permutation(count)
    size = min(trial.context.study.samples(settings.sample), count // 2)
    return rows_of(draws, order[:size].tolist()), rows_of(draws, order[size:].tolist())


def _by_discarding(sample: DrawnProblem, plan: Floats, solve: Solver) -> Solution:
    """Give up the worst draws, and guard the few that then bind, adding them as they fail.

    A quantile has no derivative, and all draws would be slow. Each new choice of the draws to
    give up leaves the last plan feasible, so the plans improve.
    """
    best: Solution | None = None
    guarded, given_up = list[int](), None
    rounds: list[tuple[int, str, float, int, float]] = []
    cost_is_certain = _cost_is_certain(sample, plan)
    excess = sample.each(plan[None])[1][0]
    for _ in range(_DISCARDINGS):
        order = worst_first(excess).tolist()
        if given_up == (given_up := set(order[: sample.spared])):
            break
        guarded = [draw for draw in guarded if draw not in given_up]
        adding = [x for x in order[sample.spared :] if x not in guarded][:_ADDED_AT_ONCE]
        while True:
            guarded += adding
            if cost_is_certain:
                solution = solve(DrawnProblem(sample, rows_of(sample.draws, guarded)))
            else:
                solution = solve(DrawnProblem(sample, sample.draws, guarded=guarded))
            cost, excess = (values[0] for values in sample.each(solution.plan[None]))
            fails = _fails(excess)
            objective = cost.mean() * sample.settings.sign
            rounds.append((len(rounds) + 1, solution.status, objective, len(guarded), fails.mean()))
            failing = [x for x in worst_first(excess).tolist() if fails[x] and x not in given_up]
            adding = [draw for draw in failing if draw not in guarded][:_ADDED_AT_ONCE]
            if solution.status == "infeasible" or not adding:
                break
        if solution.status == "infeasible" and fails.sum() <= sample.spared:
            solution = Solution(solution.plan, "heuristic")
        if best is None or sample.score(np.array([best.plan, solution.plan])).ranking()[0]:
            best = solution
    assert best is not None
    columns = ["round", "status", "objective", "guarded_draws", "violation_share"]
    # Other draws might have been better ones to give up.
    quality = "heuristic" if sample.spared and sample.bounds else best.quality
    return replace(best, quality=quality, search=pd.DataFrame(rounds, columns=columns))


def _cost_is_certain(sample: DrawnProblem, plan: Floats) -> bool:
    """Whether all draws agree on the cost, here and at random plans, so that few need be run."""
    probes = sample.rng("probes").uniform(*sample.box, size=(_PROBES, sample.size))
    cost = sample.each(np.vstack([plan, probes]))[0]
    return bool((np.ptp(cost, axis=1) <= 1e-12 * np.abs(cost).max(axis=1)).all())


def checked_on(check: DrawnProblem, solution: Solution) -> Solution:
    """With what the plan does on fresh draws. An infeasible problem has no objective."""
    cost, excess = (values[0] for values in check.each(solution.plan[None]))
    objective, failures = check.settings.objective, int(_fails(excess).sum())
    if not np.isfinite(cost).all():
        raise SolverError(f"'{objective}' is not a number in some draws. Check its formula.")
    expected = float(cost.mean()) * check.settings.sign
    # The upper end of Clopper and Pearson's 95% interval.
    passes = check.count - failures
    numbers = {
        f"expected_{objective}": np.nan if solution.status == "infeasible" else expected,
        "violation_share": failures / check.count,
        "violation_share_high": float(betaincinv(failures + 1, passes, 0.975)) if passes else 1.0,
    }
    return replace(solution, numbers={**solution.numbers, **numbers})


def _fails(excess: Floats) -> NDArray[np.bool_]:
    return np.asarray((excess > LIMIT_TOLERANCE).any(axis=1))
