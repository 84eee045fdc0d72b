"""How far genetic algorithms fall short of a problem's optima."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from lockdownlab.config.base import Name, short_for
from lockdownlab.config.study import Analysis, StudySettings
from lockdownlab.config.task import Reference
from lockdownlab.errors import ConfigError
from lockdownlab.optimize.searches.genetic import Genetic


class Shortfall(Analysis):
    """Runs genetic algorithms on every case of a problem, and holds each run against the
    problem's own answer."""

    method: Literal["shortfall"]
    """Selects this analysis."""
    problem: Name
    """One of the study's problems, best one that is proved. Its first basis is used."""
    searches: dict[Name, Annotated[Genetic, short_for("method")]] = Field(min_length=1)
    """The algorithms, by name."""

    def needs(self) -> Iterator[Reference]:
        yield Reference("problems", self.problem)

    def key_labels(self, study: StudySettings) -> dict[str, dict[str, str]]:
        cases = study.problems[self.problem].cases
        return {"case": {key: case.label or key for key, case in cases.items()}}

    def check(self, study: StudySettings) -> None:
        problem = study.problems[self.problem]
        if problem.robust or self.parameters:
            raise ConfigError("this analysis takes no robust problem, and no 'parameters'.")
        for search in self.searches.values():
            search.check(problem, study)
