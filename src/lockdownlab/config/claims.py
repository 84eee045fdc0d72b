"""What a paper claims, and which of our numbers tests it."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from lockdownlab.config import formula
from lockdownlab.config.base import Settings, Shorthand
from lockdownlab.errors import ConfigError

METRIC = re.compile(r"\{(?:(sum|mean|median|min|max|count):)?([^{}]+)\}")
"""A metric in a formula: {name}, or a summary of all that match, such as {max:cases.*}."""


def _readable(text: str) -> str:
    try:
        if "{" in (keyless := text.replace("{key}", "key")):
            formula.parse(METRIC.sub("(metric)", keyless))
    except ConfigError as error:
        raise ValueError(str(error)) from None
    return text


MetricFormula = Annotated[str, AfterValidator(_readable)]
"""A metric's name, or a formula in which metrics stand in braces."""
Published = Annotated[bool | float | dt.date | str, Field(union_mode="smart")]
Tolerance = float | Annotated[str, Field(pattern=r"^\d+(\.\d+)?%$")]


class Statement(Settings):
    """A published value."""

    published: Published = ""
    """A number, a date, true or false, or text. Text holds if ours starts with it."""
    tolerance: Tolerance | None = None
    """The gap that still counts as the same, such as 0.5 or '5%'."""
    interval: tuple[float | dt.date, float | dt.date] | None = None
    """Instead of a tolerance: the published interval, within which ours must lie."""
    reason: str = ""
    """Why it differs or cannot be checked. Shown only then."""

    @model_validator(mode="before")
    @classmethod
    def _read_date(cls, given: Any) -> Any:
        text = given.get("published") if isinstance(given, Mapping) else None
        is_date = isinstance(text, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", text)
        return {**given, "published": dt.date.fromisoformat(str(text))} if is_date else given


def _row(given: Any) -> Any:
    if isinstance(given, list) and len(given) == 3:
        return {"published": given[0], "interval": given[1:]}
    return given if isinstance(given, Mapping | Settings) else {"published": given}


_short_row = Shorthand(_row, lambda _: {"type": ["string", "number", "boolean", "array"]})


class Claim(Statement):
    """One row of the ledger or, with `each`, several."""

    claim: str
    """What is claimed."""
    source: str
    """Where in the paper."""
    computed: MetricFormula | None = None
    """Our value. A problem's plan, status and quality are named like its metrics. Without it the
    claim is not checkable."""
    relation: Literal["equals", "below", "above"] = "equals"
    """How ours must compare with the published value."""
    assumes: str = ""
    """The reconstruction or assumption of ours that the check rests on. Always shown."""
    each: dict[str, Annotated[Statement, _short_row]] = {}
    """Published values by key, each a value, [value, low, high] or a mapping. The key replaces
    {key} in `claim` and `computed`."""

    @model_validator(mode="after")
    def _decidable(self) -> Self:
        for row in self.rows():
            is_number = not isinstance(row.published, bool | str)
            bounded = row.tolerance is not None or row.interval or row.relation != "equals"
            if row.computed is None and not row.reason:
                raise ValueError(f"'{row.claim}' has no 'computed', so give the 'reason'.")
            if row.computed and (row.published == "" or (is_number and not bounded)):
                raise ValueError(f"'{row.claim}' needs 'published', with a tolerance or interval.")
        return self

    def rows(self) -> list["Claim"]:
        """The single claims that this one stands for."""
        rows = []
        for key, statement in self.each.items():
            own = {name: getattr(statement, name) for name in statement.model_fields_set}
            words = re.sub(r"_pct$", " (%)", key).replace("_", " ")
            own["claim"] = self.claim.replace("{key}", words)
            own["computed"] = self.computed and self.computed.replace("{key}", key)
            rows.append(self.model_copy(update={**own, "each": {}}))
        return rows or [self]
