"""Optimal control by sequential quadratic programming."""

from typing import Literal

from pydantic import Field

from lockdownlab.optimize.searches import ContinuousSearch


class Control(ContinuousSearch):
    """Optimal control: continuous decisions, improved along their derivatives by SLSQP."""

    limits_change = True
    numbers = ("optimality_residual", "shadow_price_*")
    method: Literal["control"]
    """Selects this method."""
    starts: int = Field(3, ge=1, le=1000)
    """Starting plans. The first is a uniform plan; the others are seeded at random."""
    grid: int | None = Field(None, ge=2, le=1000)
    """For a few decisions with several optima: try every combination of this many values of each,
    and start also from the plans that beat all their neighbors."""
    shifts: bool = False
    """Start again from the best plan, a period earlier and a period later, until neither helps.
    It finds optima that differ only in their timing."""
    move_limit: float | None = Field(None, ge=1e-3, le=1)
    """The most that a decision moves in one round, as a share of its range. It slows the search,
    and steadies it where small changes have large effects."""
    iterations: int = Field(200, ge=1)
    """The most iterations in one round."""
    tolerance: float = Field(1e-9, gt=0, le=1e-7)
    """A round ends when the objective, divided by its steepest slope, gains less than this."""
