"""Prove the best weekly plan where the bound holds, and otherwise say that it does not."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from lockdownlab.errors import SolverError
from lockdownlab.optimize.moves import Landscape
from lockdownlab.optimize.problem import PolicyProblem, Solution
from lockdownlab.optimize.searches.enumeration import Enumeration
from lockdownlab.optimize.searches.enumeration.solve import solve as solve_by_enumeration
from lockdownlab.optimize.searches.genetic import Genetic
from lockdownlab.optimize.searches.genetic.solve import solve as solve_by_breeding
from lockdownlab.papers.weekly_lockdown.bound import search
from lockdownlab.papers.weekly_lockdown.exact import Exact
from lockdownlab.papers.weekly_lockdown.structure import NoBoundError, recognize

_FEW_PLANS = 2**16


def solve(problem: PolicyProblem, settings: Exact) -> Solution:
    try:
        weekly = recognize(problem)
    except NoBoundError as reason:
        if math.prod(len(own or ()) for own in problem.levels) <= _FEW_PLANS:
            return solve_by_enumeration(problem, Enumeration(method="enumeration"))
        return replace(_bred(problem), note=f"Not proved, because {reason}.")
    landscape = Landscape(problem)
    known = landscape.climb(np.concatenate(list(landscape.seeds())), 1)[0]
    proof = search(weekly, -known.merit[1], settings.nodes)
    plan = landscape.plans(known.digits) if proof.better is None else proof.better.astype(float)
    simulated = float(problem.score(plan[None]).cost[0])
    if not math.isclose(simulated, proof.cost, rel_tol=1e-8, abs_tol=1e-8):
        raise SolverError(
            f"the exact search scores its plan {proof.cost:.10g}, but the simulator "
            f"{simulated:.10g}. Use 'method: genetic'."
        )
    effort = pd.DataFrame({"nodes": [proof.nodes]})
    if proof.complete:
        return Solution(plan, "proved", search=effort)
    plans = np.array([plan, _bred(problem).plan])
    note = f"Not proved within {settings.nodes:,} nodes. Raise 'nodes'."
    return Solution(plans[problem.score(plans).ranking()[0]], "heuristic", search=effort, note=note)


def _bred(problem: PolicyProblem) -> Solution:
    return solve_by_breeding(problem, Genetic(method="genetic"))
