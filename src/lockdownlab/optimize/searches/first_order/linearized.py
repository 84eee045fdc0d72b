"""A problem at one point, with gradients whose cost does not grow with the number of decisions."""

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.errors import SolverError
from lockdownlab.model.adjoint import gradient
from lockdownlab.optimize.decisions import Block
from lockdownlab.optimize.smooth import COST, SmoothProblem
from lockdownlab.simulate.seeds import Seeds


class Linearized:
    """One run gives the `values`, and one sweep back the gradient of any weighted sum of them."""

    def __init__(self, smooth: SmoothProblem, point: Floats) -> None:
        problem, plans = smooth.problem, smooth.plans(point[None])
        self.point, self._smooth, self._simulator = point, smooth, problem.simulator(plans)
        names = dict.fromkeys([*self._simulator.program.states, *problem.scorer.recorded])
        self._runs = self._simulator.run(len(problem.trial.days), list(names))
        self._terms = problem.terms_of(self._simulator, self._runs)
        self.values: Floats = smooth.values_of(self._terms, plans)[0]

    def gradient(self, weights: Floats) -> Floats:
        """By each coordinate of the point."""
        smooth, problem = self._smooth, self._smooth.problem
        seeds = Seeds(problem.scorer, self._simulator, self._runs, problem.baseline())
        names = [problem.settings.objective, *(bound.outcome for bound in problem.bounds)]
        for owner, name, terms in zip(range(COST, len(names) - 1), names, self._terms, strict=True):
            if (own := weights[smooth.owners == owner]).any():
                own = own * smooth.derivatives_by_terms(owner, terms[0])
                seeds.add(name, own)
                if owner != COST and (limit := problem.bounds[owner].formula):
                    seeds.add_formula(limit, -own.sum(keepdims=True))
        keys = {self._input(name, block): block for name, block in problem.blocks.items()}
        found = gradient(self._simulator, self._runs, seeds.by_name, keys)
        partials = np.concatenate([_by_decision(found[key], block) for key, block in keys.items()])
        partials = partials[smooth.free] * smooth.width
        if not np.isfinite(partials).all():
            raise SolverError(
                "a derivative is infinite. Keep the decisions away from a root or logarithm of 0 "
                "with their 'min', or use 'method: control'."
            )
        return partials

    def _input(self, name: str, block: Block) -> str:
        """The input that holds a decision: the parameter itself, or its newest series."""
        if not block.settings.every:
            return name
        own = self._simulator.definitions
        return [x for x in own.inputs if x.startswith(f"{name}/") and own.is_series(x)][-1]


def _by_decision(by_region: Floats, block: Block) -> Floats:
    """Regions that decide together add up."""
    rows = by_region.reshape(-1, block.settings.periods)
    summed = np.zeros((block.regions, block.settings.periods))
    np.add.at(summed, block.owners(len(rows)), rows)
    return summed.ravel()
