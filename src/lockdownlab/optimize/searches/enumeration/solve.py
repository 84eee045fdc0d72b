"""Try every plan of a few-level problem."""

import math
from collections.abc import Iterator

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.optimize.problem import PolicyProblem, Solution
from lockdownlab.optimize.searches.enumeration import Enumeration, require_enumerable
from lockdownlab.progress import progress

_BLOCK = 4096


def solve(problem: PolicyProblem, settings: Enumeration) -> Solution:
    winners = np.array([plans[problem.score(plans).ranking()[0]] for plans in all_plans(problem)])
    score = problem.score(winners)
    best = score.ranking()[0]
    return Solution(winners[best], "proved", "infeasible" if score.violation[best] else "solved")


def all_plans(problem: PolicyProblem) -> Iterator[Floats]:
    """Every plan, in blocks that keep memory small."""
    levels = [np.array(own) for own in problem.levels]
    count = math.prod(map(len, levels))
    require_enumerable(count)
    for first in progress(range(0, count, _BLOCK), "blocks of plans"):
        digits = np.unravel_index(
            np.arange(first, min(first + _BLOCK, count)), list(map(len, levels))
        )
        yield np.column_stack([own[digit] for own, digit in zip(levels, digits, strict=True)])
