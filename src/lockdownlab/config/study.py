"""A study: a model, data, what to fit, scenarios, policy problems and what to report."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any

from pydantic import Field

from lockdownlab.config import formula
from lockdownlab.config.analyses import AnyAnalysis
from lockdownlab.config.base import FORMAT_VERSION, FormatVersion, Name, Settings
from lockdownlab.config.clock import Clock
from lockdownlab.config.data import DataSource
from lockdownlab.config.experiments import Scenarios
from lockdownlab.config.fits import Fit
from lockdownlab.config.model import Model, ModelParts
from lockdownlab.config.outcomes import Outcome
from lockdownlab.config.outputs import Outputs
from lockdownlab.config.problems import Problem
from lockdownlab.config.regions import Regions
from lockdownlab.config.shorthand import one_or_more, short_for
from lockdownlab.config.task import RESULT_TABLES, Address, Reference, Task, references_in
from lockdownlab.config.values import Identifier, Values
from lockdownlab.config.variants import Sweep
from lockdownlab.errors import ConfigError, require_known


class Solver(Settings):
    """How a continuous model is integrated."""

    tolerance: float = Field(1e-6, ge=1e-13)
    """The estimated relative error allowed in one step."""
    steps_per_day: int = Field(1, ge=1, le=1000)
    """The fewest steps in a day. More are taken where the tolerance needs them."""


class StudySettings(Outputs):
    """Everything that a study says, with its model and its parent resolved."""

    format: FormatVersion = FORMAT_VERSION
    """Version of the file format."""
    extends: Name | None = None
    """A study to start from. Mappings are merged, and null removes an entry."""
    include: Annotated[list[str], one_or_more] = []
    """Files that hold more of this study's settings, by path from the file that includes them."""
    title: str = ""
    """One line on what it is."""
    model: Model
    """The name of a file in config/models, or a model written out."""
    additions: ModelParts = Field(default_factory=ModelParts)
    """Parts to add to the model, or to change in it."""
    clock: Clock = Field(default_factory=Clock)
    """Dates and day numbers."""
    seed: int = Field(1, ge=0)
    """Seeds every random step."""
    effort: float = Field(1.0, gt=0, le=1000)
    """Multiplies every sample size: raise it for publication."""
    solver: Solver = Field(default_factory=Solver)
    """Accuracy of the simulation."""
    data: dict[Name, Annotated[DataSource, short_for("file")]] = {}
    """Data files, by name."""
    regions: Regions | None = None
    """Regions and the travel between them."""
    parameters: Values = {}
    """Changes to the model's parameters."""
    constants: dict[Identifier, float] = {}
    """Numbers for outcomes and limits that the model does not use, such as weights and beds."""
    outcomes: dict[Identifier, Outcome] = {}
    """Outcomes, by name."""
    fits: dict[Name, Fit] = {}
    """Fits, by name."""
    scenarios: dict[Name, Scenarios] = {}
    """Sets of scenarios, by name."""
    problems: dict[Name, Problem] = {}
    """Policy problems, by name."""
    analyses: dict[Name, AnyAnalysis] = {}
    """Further analyses, by name."""
    only: Annotated[list[Address], one_or_more] | None = None
    """Keep only these tasks, such as scenarios.release, what they need, and the metrics, figures
    and tables that they suffice for."""
    sweeps: dict[Name, Sweep] = {}
    """Sweeps over settings, by name. A variant does not inherit them."""

    def tasks(self) -> Iterator[tuple[Reference, Task]]:
        for section in RESULT_TABLES:
            for name, task in getattr(self, section).items():
                yield Reference(section, name), task

    def contents(self) -> list[Reference]:
        """All its data and tasks."""
        return [*(Reference("data", name) for name in self.data), *(x for x, _ in self.tasks())]

    def task(self, reference: Reference) -> Task:
        require_known(
            reference.name, getattr(self, reference.section), f"{reference.section} entry"
        )
        task: Task = getattr(self, reference.section)[reference.name]
        return task

    def samples(self, usual: int) -> int:
        """A sample size, scaled by the study's effort."""
        return max(1, round(usual * self.effort))

    def value(self, parameter: str) -> Any:
        """A parameter's configured value."""
        return self.parameters.get(parameter, self.model.parameters[parameter].value)

    def needs(self, reference: Reference) -> list[Reference]:
        """All the data and results that a task depends on, directly or not."""
        found = dict.fromkeys(references_in(self.parameters))
        found |= dict.fromkeys(references_in(self.model.parameters))
        if reference in found:
            raise ConfigError(
                f"{reference} depends on its own result, through the study's parameters. "
                "Put 'optimum' in the parameters of a scenario."
            )
        if self.regions:
            found |= dict.fromkeys(Reference("data", name) for name in self.regions.tables)

        def visit(current: Reference, path: tuple[Reference, ...]) -> None:
            for needed in self.task(current).needs():
                if needed in path:
                    raise ConfigError(f"{needed} depends on its own result, through {current}.")
                if needed not in found and needed.section != "data":
                    visit(needed, (*path, needed))
                found[needed] = None

        visit(reference, (reference,))
        return sorted(found)

    def outcomes_behind(self, names: Iterable[str]) -> list[str]:
        """The outcomes `names` and those that they use, each after what it uses."""
        ordered: dict[str, None] = {}

        def visit(name: str, path: tuple[str, ...]) -> None:
            require_known(name, self.outcomes, "outcome")
            if name in path:
                raise ConfigError(f"the outcome '{name}' is defined by itself. Rename one.")
            if name not in ordered:
                text = self.outcomes[name].formula
                for used in formula.parse(text).names() if text else ():
                    if used in self.outcomes:
                        visit(used, (*path, name))
                ordered[name] = None

        for name in names:
            visit(name, ())
        return list(ordered)

    def require_entry(self, reference: Reference) -> None:
        """Refuse a reference to data or a task that the study lacks."""
        section, name = reference
        require_known(name, getattr(self, section), f"name in {section}:")

    def require_interval(self, parameter: str, low: float, high: float) -> None:
        """Refuse an interval that is reversed, or that leaves the parameter's range."""
        require_known(parameter, self.model.parameters, "parameter")
        if low >= high:
            raise ConfigError(f"{low:g} is not below {high:g}. Give the lower end first.")
        self.require_in_range(parameter, low)
        self.require_in_range(parameter, high)

    def require_in_range(self, parameter: str, value: object) -> None:
        """Refuse a number that the model says makes no sense for the parameter."""
        low, high = self.model.parameters[parameter].range
        if not isinstance(value, float):
            return
        if low is not None and value < low:
            raise ConfigError(f"{parameter} is {value:g}, but must be at least {low:g}.")
        if high is not None and value > high:
            raise ConfigError(f"{parameter} is {value:g}, but must be at most {high:g}.")
