"""Parameter draws: what an analysis hands to ensembles and robust problems."""

from collections.abc import Iterator, Mapping

import numpy as np

from lockdownlab.arrays import Floats, Integers
from lockdownlab.config.model import REPLICATE
from lockdownlab.config.values import is_of_reporting, split_knot
from lockdownlab.errors import ConfigError, require_known
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context

Draws = dict[str, Floats]
"""For each parameter, one value a draw."""


def draws_of(
    context: Context, analysis: str, region: str | None = None, *, reporting: bool = False
) -> Draws:
    """The draws of an analysis whose `details` has the columns region, draw and parameters.

    Draws that name no region serve every region. With `reporting`, weekday factors and
    ascertainment are included, which no model takes.
    """
    table = context.result("analyses", analysis)["details"]
    names = [x for x in table.columns if split_knot(x)[0] in context.study.model.parameters]
    if not names or not {"region", "draw"} <= set(table.columns):
        raise ConfigError(
            f"the analysis '{analysis}' draws no parameters. Name one that does, such as one "
            "with 'method: intervals'."
        )
    if reporting:
        names += filter(is_of_reporting, table.columns)
    regions = list(table["region"].unique())
    if regions != [""]:
        if region is None:
            raise ConfigError(f"the draws of '{analysis}' are by region. Run on the same fit.")
        require_known(region, regions, f"region of '{analysis}':")
        table = table[table["region"] == region]
    # Regions whose data end on different days have different knots.
    return {name: table[name].to_numpy(dtype=float) for name in names if table[name].notna().any()}


def with_replicates(draws: Draws, least: int = 1) -> Draws:
    """The draws, each with a replicate of its own, repeated until there are `least`."""
    rounds = -(-least // count_of(draws))
    repeated = {name: np.tile(values, rounds) for name, values in draws.items()}
    return repeated | {REPLICATE: np.arange(float(rounds * count_of(draws)))}


def count_of(draws: Mapping[str, Floats]) -> int:
    """How many draws there are. None at all leaves one run, on the point values."""
    return max(map(len, draws.values()), default=1)


def rows_of(draws: Mapping[str, Floats], rows: slice | list[int] | Integers) -> Draws:
    return {name: values[rows] for name, values in draws.items()}


def blocks(count: int, size: int) -> Iterator[slice]:
    """Neighboring rows, at most `size` at a time."""
    firsts = progress(range(0, count, size), "blocks of draws")
    return (slice(first, min(first + size, count)) for first in firsts)
