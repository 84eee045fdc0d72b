"""The methods that solve policy problems, one a folder, and what kinds of them there are."""

from pydantic import Field

from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.problems import Problem, Search
from lockdownlab.errors import ConfigError


class LevelSearch(Search):
    """A method for decisions with a few levels."""

    def check(self, problem: Problem, study: StudyBasis) -> None:
        for name, decision in problem.decide.items():
            if decision.levels is None:
                raise ConfigError(f"decide.{name}: this search needs 'levels', such as [0, 1].")


class ContinuousSearch(Search):
    """A method for decisions between a least and a greatest value."""

    def check(self, problem: Problem, study: StudyBasis) -> None:
        for name, decision in problem.decide.items():
            if decision.levels is not None:
                raise ConfigError(
                    f"decide.{name}: this search needs 'min' and 'max', not 'levels'."
                )
        for name in study.outcomes_behind([problem.objective, *problem.limits]):
            if "day" in study.outcomes[name].take:
                raise ConfigError(
                    f"the outcome '{name}' is a day, which has no derivative. "
                    "Limit the series instead, with 'take: max' and 'from'."
                )


class TimedSearch(ContinuousSearch):
    """A method that can be stopped by the clock."""

    time_limit: float | None = Field(None, gt=0)
    """Seconds for each case. When they run out, the best plan so far has the status 'time limit',
    and depends on the machine's speed."""
