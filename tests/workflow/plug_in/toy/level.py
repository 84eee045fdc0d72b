"""A search in one file."""

from typing import Literal

import numpy as np

from lockdownlab.config.problems import Search
from lockdownlab.optimize.problem import Solution


class Level(Search):
    """Holds every decision at one of its levels."""

    method: Literal["level"]
    position: int = 0


def solve(problem, settings):
    return Solution(np.array([own[settings.position] for own in problem.levels]), "heuristic")
