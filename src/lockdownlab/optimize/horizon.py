"""Notice an optimum that looks good only because the runs end too soon to see the wave."""

from dataclasses import replace

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.config.clock import MAX_DAYS
from lockdownlab.optimize.problem import PolicyProblem
from lockdownlab.simulate.outcomes import Scorer

_LEAST_DAYS = 365
_GAIN_LOST = 0.5
"""A plan only postpones if at least this share of its gain is gone later."""
_LIMIT_BROKEN = 0.1
"""Or if it later exceeds a limit by this share. A running total may creep past by less."""


def horizon_note(problem: PolicyProblem, plan: Floats) -> str:
    """A warning, or nothing. After the horizon, decided periods give way to the usual values."""
    days = problem.trial.days
    extra = min(max(len(days), _LEAST_DAYS), MAX_DAYS - len(days))
    simulators = (problem.simulator(plan[None]), problem.trial.simulator)
    capped = {x.outcome for x in problem.bounds if x.sign > 0} - {problem.settings.objective}
    longer = _extended(problem.scorer, extra, capped)
    within, usual = (problem.outcomes_of(own, on_failure="nan") for own in simulators)
    later, usual_later = (problem.outcomes_of(own, None, longer, "nan") for own in simulators)
    opening = f"Pushes the wave past the horizon: over {extra:,} more days,"
    for bound in problem.bounds:
        now, then = within[bound.outcome], later[bound.outcome]
        moved = within.get(bound.key, 0.0)
        if bound.excess(then - moved)[0] > _LIMIT_BROKEN + max(bound.excess(now - moved)[0], 0):
            return (
                f"{opening} {bound.outcome} reaches {_number(then)}, "
                f"against a limit of {_number(bound.value + moved)}."
            )
    cost, usual_cost, cost_later, usual_cost_later = (
        problem.judge(own).cost[0] for own in (within, usual, later, usual_later)
    )
    gain = usual_cost - cost
    lost, study = gain - (usual_cost_later - cost_later), problem.scorer.study
    behind = study.outcomes_behind([problem.settings.objective])
    # The plan itself must get worse, unless a total such as output grows under any plan.
    if all(study.outcomes[name].take != "sum" for name in behind):
        lost = min(lost, cost_later - cost)
    if gain > 1e-6 * abs(usual_cost) and lost >= _GAIN_LOST * gain:
        name = problem.settings.objective
        return (
            f"{opening} {name} goes from {_number(within[name])} to {_number(later[name])}, "
            f"against {_number(usual_later[name])} without the plan."
        )
    return ""


def _extended(scorer: Scorer, extra: int, capped: set[str]) -> Scorer:
    """Totals, peaks and final values see the extra days. Averages, which they dilute, do not."""
    outcomes = {
        name: outcome.model_copy(update={"until": scorer.days[-1]})
        if outcome.until is None and outcome.take not in ("sum", "max", "min", "last")
        else outcome
        for name, outcome in scorer.study.outcomes.items()
    }
    for name in capped:  # a wave may have come and gone by the new last day
        if outcomes[name].of and outcomes[name].take == "last" and outcomes[name].until is None:
            outcomes[name] = outcomes[name].model_copy(
                update={"take": "max", "first": scorer.days[-1]}
            )
    study = scorer.study.model_copy(update={"outcomes": outcomes})
    return replace(scorer, study=study, days=range(scorer.days.start, scorer.days.stop + extra))


def _number(value: Floats | float) -> str:
    number = float(np.ravel(value)[0])
    return f"{number:,.0f}" if 1000 <= abs(number) < 1e12 else f"{number:.4g}"
