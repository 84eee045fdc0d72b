"""Fits: which parameters are estimated, from which series, and how."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from lockdownlab.config.base import Method, Methods, Name, Settings, short_for
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.task import Reference, Task
from lockdownlab.config.values import Day, Identifier
from lockdownlab.errors import ConfigError, located, require_known
from lockdownlab.registry import method_class

Loss = Literal["squared", "sqrt", "mspe", "negative_binomial"]


MAX_KNOTS = 600


class Target(Settings):
    """Data that a quantity of the model should match."""

    data: Name
    """One of the study's data."""
    scale: float = Field(1.0, gt=0)
    """Divides the residuals, to weigh series against each other."""
    cumulative: bool = False
    """The quantity is a running total, to match the data's. Otherwise a count is matched by the
    quantity's sum over the days that the report covers."""
    zero_before: bool = False
    """The data begin with the first case, so earlier days count as zeros, not as missing."""
    every: int = Field(1, ge=1)
    """Merge reports into periods of this many days, counted back from the last: 7 removes a
    weekday pattern. Of a level or a running total, each period's last report is kept."""


class Knots(Settings):
    """How a free parameter changes over time. After the last knot it keeps its value.

    The prior is a first-order autoregression about the parameter's start, on the logarithm where
    the lower bound is positive.
    """

    every: int = Field(7, ge=1)
    """Days between knots, counted back from the last day fitted."""
    change: float = Field(gt=0)
    """Standard deviation of the random change in a week."""
    memory: float = Field(30.0, gt=0)
    """Days in which a departure from the start fades to 37% of its size."""
    adapt: bool = True
    """Let the data revise `change`."""


class Free(Settings):
    """A parameter to estimate."""

    min: float
    """Its lower bound."""
    max: float
    """Its upper bound."""
    start: float | None = None
    """Where the first search starts; by default its configured value."""
    step: float | None = Field(None, gt=0)
    """The spacing of a grid search."""
    prior_sd: float | None = Field(None, gt=0)
    """Standard deviation of a normal prior on its logarithm, centered on the start."""
    knots: Knots | None = None
    """Lets it change over time."""

    @property
    def points(self) -> int:
        """How many values a grid search tries."""
        steps = (self.max - self.min) / self.step if self.step else 0
        return math.floor(min(steps, 1e18) + 1e-9) + 1

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.min >= self.max:
            raise ValueError(f"min {self.min:g} is not below max {self.max:g}. Swap them.")
        if self.prior_sd is not None and self.min <= 0:
            raise ValueError("a prior is on the logarithm, so 'min' must be above 0.")
        if self.prior_sd is not None and self.knots:
            raise ValueError("knots have a prior of their own. Remove 'prior_sd'.")
        if self.step is not None and self.points < 2:
            raise ValueError(f"the step {self.step:g} is wider than the bounds. Lower it.")
        return self


class FitSearch(Method):
    """A method that estimates. Its `module` has `estimate(objective, fit, study, rng)`."""

    has_likelihood: ClassVar[bool] = True
    """Whether draws, profiles and backtests can build on its estimate."""

    def check(self, fit: "Fit", study: StudyBasis) -> None:
        """Raise a `ConfigError` if the method cannot do what the fit asks."""


class Fit(Task):
    """An estimate of parameters. With nothing free, it scores the configured ones."""

    series: dict[Identifier, Annotated[Target, short_for("data")]] = Field(min_length=1)
    """Data by the model's quantity."""
    first: Day = Field(None, alias="from")
    """First day fitted; by default the study's first."""
    until: Day = None
    """Last day fitted; by default the data's last."""
    free: dict[Identifier, Free] = {}
    """The parameters to estimate."""
    loss: Loss = "squared"
    """Squared error; squared error of sqrt(x + 3/8); mean squared percentage error, which
    leaves out reports of zero; or the negative-binomial likelihood of counts."""
    search: Annotated[FitSearch, Methods("fit_searches"), short_for("method")] = Field(
        default_factory=lambda: method_class("fit_searches", "least_squares")()
    )
    """The method, by name or with its settings."""
    by_region: bool = False
    """Fit each region of the data separately."""

    @property
    def modules(self) -> tuple[str, ...]:
        return ("lockdownlab.calibrate.fits", self.search.module)

    def needs(self) -> Iterator[Reference]:
        yield from super().needs()
        yield from (Reference("data", target.data) for target in self.series.values())

    def check(self, study: StudyBasis) -> None:
        if self.until is not None and study.clock.day(self.first) > study.clock.day(self.until):
            raise ConfigError("the first day fitted is after 'until'. Change 'from' or 'until'.")
        for quantity in self.series:
            with located("series"):
                require_known(quantity, study.model.names, "quantity")
        for name, free in self.free.items():
            with located(f"free.{name}"):
                require_known(name, study.model.parameters, "parameter")
                study.require_in_range(name, free.min)
                study.require_in_range(name, free.max)
        self.search.check(self, study)

    def require_squares(self) -> None:
        """For a search that can only minimize a sum of squares."""
        if self.loss == "negative_binomial" or any(x.knots for x in self.free.values()):
            raise ConfigError("knots and the negative binomial need 'search: likelihood'. Add it.")

    def require_starts_inside(self, study: StudyBasis) -> None:
        """For a search that starts from a point."""
        for name, free in self.free.items():
            start = self.parameters.get(name, study.value(name))
            start = start if free.start is None else free.start
            if isinstance(start, float) and not free.min <= start <= free.max:
                raise ConfigError(
                    f"free.{name}: the start {start:g} is outside the bounds {free.min:g} to "
                    f"{free.max:g}. Give a 'start' between them, or widen them."
                )
