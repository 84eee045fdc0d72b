"""The paper's own linear program."""

from typing import Literal

from pydantic import Field

from lockdownlab.config.base import Name, Settings
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.problems import Problem
from lockdownlab.errors import ConfigError, require_known
from lockdownlab.optimize.searches import TimedSearch


class FrozenLpOptions(Settings):
    """How the program of Mahasinghe, Erandi and Perera is set up."""

    points: int = Field(11, ge=2, le=1001)
    """Points on each region's grid of exposure."""
    grid_end: float | None = Field(None, gt=0, le=100)
    """The last point; by default the region's greatest reachable exposure."""
    adjacency: bool = True
    """Allow only neighboring points, wherever the answer would otherwise mix others."""
    rounds: int = Field(1, ge=1, le=10_000)
    """Programs solved. Each takes its patient-days from a simulation of the last plan."""
    averaged: bool = True
    """Move by 2 / (k + 1) toward the answer of round k, rather than all the way."""


class FrozenLp(FrozenLpOptions, TimedSearch):
    """The separable program of Mahasinghe, Erandi and Perera (2020), for the model regional-sir.

    It takes patient-days as given, so its plan may have the status 'breaks limits'.
    """

    numbers = ("implied_patients",)
    method: Literal["frozen-lp"]
    """Selects this method."""
    by_case: dict[Name, FrozenLpOptions] = {}
    """Other options for some cases, in place of all those above."""

    def check(self, problem: Problem, study: StudyBasis) -> None:
        super().check(problem, study)
        model, openness = study.model, problem.decide.get("openness")
        parameters = {"population", "beta", "travel_share", "recovery_rate"}
        limits = [(x.min, study.outcomes[name].take) for name, x in problem.limits.items()]
        if not (
            parameters <= model.parameters.keys()
            and model.compartments.keys() == {"S", "I", "R"}
            and (len(problem.decide), limits) == (1, [(None, "last")])
            and openness
            and openness.by_region
            and not openness.every
            and problem.maximize
        ):
            raise ConfigError(
                "this search is for the model regional-sir, maximizing over a constant 'openness' "
                "by region under one limit on the last day. Use 'response-curves'."
            )
        for case in self.by_case:
            require_known(case, problem.cases, "case in search.by_case:")
