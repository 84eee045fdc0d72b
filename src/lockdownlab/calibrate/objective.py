"""What a fit minimizes, and what a search for its minimum returns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.calibrate.noise import stabilized
from lockdownlab.calibrate.space import Space
from lockdownlab.config.fits import Fit, Loss
from lockdownlab.errors import DataError
from lockdownlab.simulate.context import Context

# Large enough to swamp the integrator's error; central differences make up for its size.
_RELATIVE_STEP = 1e-4


@dataclass(frozen=True, eq=False)
class Objective:
    """The residuals of a comparison as a function of the free parameters."""

    comparison: Comparison
    space: Space
    loss: Loss

    @classmethod
    def of(cls, context: Context, fit: str, region: str | None = None) -> Self:
        return cls.on(Comparison.of(context, fit, region), context.study.fits[fit])

    @classmethod
    def on(cls, comparison: Comparison, fit: Fit) -> Self:
        objective = cls(comparison, Space.of(fit.free, comparison.simulator), fit.loss)
        if not objective.count:
            raise DataError("every report is zero, so no percentage error exists. Change 'loss'.")
        return objective

    @property
    def observed(self) -> Floats:
        return self.comparison.observed

    def until(self, day: int) -> Self:
        """On the reports that were known on a day."""
        return replace(self, comparison=self.comparison.until(day))

    @cached_property
    def weights(self) -> Floats:
        """What multiplies each error; zero for a report that the loss leaves out."""
        weights: Floats = 1 / self.comparison.reports["scale"].to_numpy(float)
        if self.loss == "mspe":
            return weights / np.where(self.observed == 0, np.inf, abs(self.observed))
        return weights

    @property
    def count(self) -> int:
        """How many reports the loss uses."""
        return int(np.count_nonzero(self.weights))

    def errors(self, predicted: Floats) -> Floats:
        """The residuals of predictions."""
        if self.loss == "sqrt":
            return (stabilized(predicted) - stabilized(self.observed)) * self.weights
        return (predicted - self.observed) * self.weights

    def residuals(self, values: Floats) -> Floats:
        """Runs × reports, for values as runs × parameters. A run that fails gives NaN."""
        return self.errors(self.comparison.predict(self.space.named(values), "nan"))

    def total(self, residuals: Floats) -> float:
        """One run's loss, without priors."""
        return float(residuals @ residuals) / (self.count if self.loss == "mspe" else 1)

    def linearized(self, values: Floats) -> tuple[Floats, Floats]:
        """The residuals at one point, and their Jacobian in the space's coordinates: one batch.

        A difference is one-sided at a bound, and where the other side's run fails.
        """
        space, size = self.space, len(values)
        least = np.where(space.is_log, 0.0, 1e-4 * (space.high - space.low))
        step = np.diag(_RELATIVE_STEP * np.maximum(abs(values), least))
        points = np.vstack([values, values + step, values - step]).clip(space.low, space.high)
        residuals = self.residuals(points)
        failed = np.isnan(residuals).any(axis=1)
        points[failed], residuals[failed] = values, residuals[0]
        width = np.diagonal(points[1 : size + 1] - points[size + 1 :]) / space.stretch(values)
        change = residuals[1 : size + 1] - residuals[size + 1 :]
        return residuals[0], change.T / np.where(width > 0, width, np.inf)


@dataclass(frozen=True, eq=False)
class Estimate:
    """What a search found."""

    objective: Objective
    """Over the reports that it used in the end."""
    values: Floats
    standard_errors: Floats
    """NaN where unavailable."""
    flags: list[str]
    search: pd.DataFrame
    """A row for each start or window."""
    numbers: dict[str, float] = field(default_factory=dict)
    """Metrics of the search's own, such as the size of the noise."""
    of_parameters: dict[str, Floats] = field(default_factory=dict)
    """Further columns for the table of parameters."""
    of_reports: dict[str, Floats] = field(default_factory=dict)
    """Further columns for the curves, with a value for each report used."""
    warnings: list[str] = field(default_factory=list)
    """Why it should not be taken as it is."""


def with_values(search: pd.DataFrame, space: Space, values: Floats) -> pd.DataFrame:
    """A search's rows with a column for each parameter, renamed if its name is taken."""
    names = [f"{name}_value" if name in search else name for name in space.names]
    return pd.concat([search, pd.DataFrame(values, columns=names)], axis="columns")
