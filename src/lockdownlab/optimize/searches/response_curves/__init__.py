"""Sequential separable programming."""

from typing import Literal

from pydantic import Field

from lockdownlab.optimize.searches import TimedSearch


class ResponseCurves(TimedSearch):
    """Linear programs on simulated response curves, in a region that shrinks around the plan."""

    limits_change = True
    numbers = ("shadow_price_*",)
    method: Literal["response-curves"]
    """Selects this method."""
    points: int = Field(21, ge=3, le=1001)
    """Points on each decision's curve."""
    shrink: float = Field(0.7, ge=0.5, le=0.95)
    """Each round's region is at most this share of the last one's width."""
    tolerance: float = Field(1e-4, ge=1e-7, le=1e-2)
    """Stop when no decision may move by this share of its range."""
