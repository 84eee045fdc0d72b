"""An augmented Lagrangian method on adjoint derivatives."""

from typing import Literal

from pydantic import Field

from lockdownlab.optimize.searches import TimedSearch


class FirstOrder(TimedSearch):
    """For thousands of decisions: one sweep back in time gives the derivatives by all of them."""

    numbers = ("shadow_price_*",)
    method: Literal["first-order"]
    """Selects this method."""
    tolerance: float = Field(1e-4, ge=1e-6, le=1e-2)
    """Stop when the slopes promise less than this share of the objective's range."""
    iterations: int = Field(300, ge=1)
    """The most iterations between two updates of the limits' prices."""
