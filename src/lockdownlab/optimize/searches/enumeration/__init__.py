"""Exhaustive search."""

from typing import Literal

from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.problems import Problem
from lockdownlab.errors import ConfigError
from lockdownlab.optimize.searches import LevelSearch

MAX_PLANS = 2**26


class Enumeration(LevelSearch):
    """Tries every plan, which proves the optimum."""

    numbers = ()
    accepts_chance = True
    method: Literal["enumeration"]
    """Selects this method."""

    def check(self, problem: Problem, study: StudyBasis) -> None:
        super().check(problem, study)
        plans = 1
        for decision in problem.decide.values():
            plans *= len(decision.levels or ()) ** decision.periods
        require_enumerable(plans)


def require_enumerable(plans: int) -> None:
    if plans > MAX_PLANS:
        raise ConfigError(
            f"there are too many plans to try each: over {MAX_PLANS:,}. "
            "Use fewer periods or levels, or 'method: genetic'."
        )
