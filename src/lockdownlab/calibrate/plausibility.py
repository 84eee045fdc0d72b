"""Find a fit that cannot succeed, before any search."""

import numpy as np

from lockdownlab.calibrate.comparison import Comparison
from lockdownlab.config.fits import Fit
from lockdownlab.errors import DataError

_YEAR = 365


def require_enough_people(comparison: Comparison, fit: Fit) -> None:
    """Refuse more reports of people within a year than the model's `population`."""
    simulator = comparison.simulator
    model, regions = simulator.model, list(simulator.regions or ())
    is_fixed = "population" in model.parameters and "population" not in fit.free
    if not (fit.free and is_fixed and simulator.program.is_constant("population")):
        return
    people = simulator.constant_by_stratum("population")[:, 0].sum(axis=0)
    for (quantity, region), rows in comparison.series.items():
        units = {model.described(name).unit.partition(" ")[0] for name in ("population", quantity)}
        if units != {"people"}:
            continue
        reported, days = np.nan_to_num(comparison.observed[rows]), comparison.days[rows]
        if quantity not in comparison.levels:
            totals = np.r_[0, reported.cumsum()]
            reported = totals[1:] - totals[np.searchsorted(days, days - _YEAR, "right")]
        each = np.broadcast_to(people, len(regions)) if regions and people.size == 1 else people
        room = each[regions.index(region)] if region in regions else each.sum()
        if reported.max() > room:
            place = f" in '{region}'" if region else ""
            raise DataError(
                f"series.{quantity}: {reported.max():,.0f} people are reported{place} within a "
                f"year, but the population is {room:,.0f}. Correct the parameter 'population' or, "
                "if the reports are running totals, the data's 'kind'."
            )
