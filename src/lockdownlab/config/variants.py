"""Settings for comparing variants: what counts as a change, and sweeps over settings."""

import datetime as dt
import itertools
import math
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from lockdownlab.config.base import Settings, one_or_more
from lockdownlab.config.experiments import Span
from lockdownlab.config.task import Address

MAX_VARIANTS = 1000

SweptValue = bool | int | float | dt.date | str


class Tolerance(Settings):
    """Numbers are the same if their gap is at most absolute + relative × the larger one."""

    relative: float = Field(1e-6, ge=0)
    """A share of the larger number."""
    absolute: float = Field(1e-12, ge=0)
    """In the numbers' own unit."""


def _swept(given: object) -> object:
    """Snakemake's --config gives numbers as text."""
    if isinstance(given, dict):
        given = Span.model_validate(given).numbers()
    return [_number(value) for value in given] if isinstance(given, list) else given


def _number(value: object) -> object:
    try:
        number = float(value) if isinstance(value, str | float) else None
    except ValueError:
        return value
    if number is None or not math.isfinite(number):
        return value
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


class Sweep(Settings):
    """The study again at each value of a setting, or at each combination of several."""

    vary: dict[
        str,
        Annotated[
            list[SweptValue],
            Field(min_length=1),
            BeforeValidator(_swept, json_schema_input_type=list[SweptValue] | Span),
        ],
    ] = Field(min_length=1)
    """Values, as a list or a span, by setting: the name of a parameter or a constant, or a path
    such as fits.city.until. The first runs along the plot's horizontal axis."""
    only: Annotated[list[Address], one_or_more, Field(min_length=1)] | None = None
    """Run only these tasks, and what they need."""
    metrics: Annotated[list[str], one_or_more] = []
    """The metrics to report; * is a wildcard. By default all, with those that move most first."""

    @model_validator(mode="after")
    def _few_enough(self) -> Self:
        if math.prod(map(len, self.vary.values())) > MAX_VARIANTS:
            raise ValueError(
                f"there are over {MAX_VARIANTS:,} variants. Use fewer values, or the 'grid' of a "
                "set of scenarios or a problem, which is far cheaper."
            )
        for setting, values in self.vary.items():
            if len(set(values)) < len(values):
                raise ValueError(f"vary.{setting} repeats a value. Give each once.")
        return self

    def points(self) -> list[dict[str, SweptValue]]:
        """Each combination of values."""
        combinations = itertools.product(*self.vary.values())
        return [dict(zip(self.vary, values, strict=True)) for values in combinations]
