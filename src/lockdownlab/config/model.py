"""A model: compartments, parameters, formulas, flows, observed quantities and rules."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lockdownlab.config.base import FORMAT_VERSION, FormatVersion, Settings, short_for
from lockdownlab.config.values import Formula, Identifier, Value
from lockdownlab.errors import suggest


class Described(Settings):
    """Something with a name in formulas."""

    meaning: str = ""
    """What it is, as figures and tables should say."""
    unit: str = ""
    """Its unit."""


class Parameter(Described):
    """An input of the model."""

    value: Value
    """Its default."""
    range: tuple[float | None, float | None] = (None, None)
    """The least and greatest value that make sense; null for no limit."""
    source: str = ""
    """Where the default comes from."""
    assumed: bool = False
    """Whether the value is an assumption, to be listed as one with the results."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        low, high = self.range
        if low is not None and high is not None and low > high:
            raise ValueError(f"the range {low:g} to {high:g} is reversed. Swap its ends.")
        return self


class Compartment(Described):
    """A stock of people, changed by flows and never negative."""

    initial: Formula = "0"
    """Its size on the first day. Other compartments' names stand for their initial sizes."""


class State(Described):
    """A quantity that is not people, such as a cost so far or yesterday's workforce."""

    initial: Formula = "0"
    """Its value on the first day."""
    change: Formula | None = None
    """Its change per day."""
    next: Formula | None = None
    """Its value tomorrow, in a daily model."""


class NamedFormula(Described):
    """A part of other formulas."""

    value: Formula
    """The formula."""


class Flow(Described):
    """People moving. In formulas its name stands for its rate."""

    source: Identifier | None = Field(None, alias="from")
    """The compartment they leave; without one, they come from outside."""
    target: Identifier | None = Field(None, alias="to")
    """The compartment they enter; without one, they leave for outside."""
    rate: Formula
    """People per day."""


class Observable(Described):
    """A quantity that is recorded by default."""

    value: Formula | None = None
    """A stock or an instantaneous rate, read at the end of the day."""
    sum: Formula | None = None
    """A rate, summed over the day."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.value is None) == (self.sum is None):
            raise ValueError("give either 'value' or 'sum'.")
        return self


class Rule(Settings):
    """A change of state at the end of a day, or of every few days."""

    every: int = Field(1, ge=1)
    """Days between checks, counted from the first day."""
    when: Formula = "1"
    """The condition."""
    set: dict[Identifier, Formula]
    """New values of compartments or states, applied one after another."""


class ModelParts(Settings):
    """The parts of a model. A study can add to them, or replace one by its name."""

    parameters: dict[Identifier, Annotated[Parameter, short_for("value")]] = {}
    """Inputs, by name."""
    compartments: dict[Identifier, Annotated[Compartment, short_for("initial")]] = {}
    """Stocks of people, by name."""
    states: dict[Identifier, State] = {}
    """States that are not people, by name."""
    formulas: dict[Identifier, Annotated[NamedFormula, short_for("value")]] = {}
    """Named formulas, in any order."""
    flows: dict[Identifier, Flow] = {}
    """Flows, by name."""
    observables: dict[Identifier, Annotated[Observable, short_for("value")]] = {}
    """Observed quantities, by name."""
    rules: dict[Identifier, Rule] = {}
    """Rules, applied in order."""

    def named(self) -> Iterator[tuple[str, str, Described]]:
        """Section, name and settings of everything that a formula can name."""
        for section in ModelParts.model_fields:
            if section != "rules":
                for name, part in getattr(self, section).items():
                    yield section, name, part


class Model(ModelParts):
    """A compartment model."""

    format: FormatVersion = FORMAT_VERSION
    """Version of the file format."""
    title: str = ""
    """One line on what it is."""
    time: Literal["continuous", "daily"] = "continuous"
    """Differential equations, or exact daily difference equations."""

    @property
    def names(self) -> list[str]:
        """Everything that a formula can name."""
        return [name for _, name, _ in self.named()]

    @property
    def usual_series(self) -> list[str]:
        """What is recorded by default."""
        return list(self.observables or self.compartments)

    def described(self, name: str) -> Described:
        """The meaning and unit of a name; both are empty if the model does not have it."""
        return next((part for _, own, part in self.named() if own == name), Described())

    def label(self, name: str) -> str:
        """What a figure or table calls a name."""
        return self.described(name).meaning or name.replace("_", " ")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.compartments:
            raise ValueError("a model needs 'compartments'.")
        sections: dict[str, str] = {}
        for section, name, _ in self.named():
            if sections.setdefault(name, section) != section:
                raise ValueError(f"'{name}' is in both {sections[name]} and {section}. Rename one.")
        for name, flow in self.flows.items():
            if flow.source == flow.target:
                raise ValueError(f"flows.{name}: 'from' and 'to' must differ.")
            for end in filter(None, (flow.source, flow.target)):
                _require(end, list(self.compartments), f"flows.{name}: unknown compartment")
        for name, state in self.states.items():
            if state.next and (state.change or self.time != "daily"):
                raise ValueError(f"states.{name}: 'next' is for daily models, without 'change'.")
        for name, rule in self.rules.items():
            for target in rule.set:
                _require(target, [*self.compartments, *self.states], f"rules.{name}: unknown state")
        return self


def _require(name: str, known: list[str], complaint: str) -> None:
    if name not in known:
        raise ValueError(f"{complaint} '{name}'. {suggest(name, known)}")
