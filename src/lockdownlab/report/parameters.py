"""A study's parameters as a table, and those among them that are assumptions."""

import datetime as dt
from typing import Any

import pandas as pd

from lockdownlab.config.study import StudySettings
from lockdownlab.config.values import (
    ByRegion,
    ByStratum,
    Contacts,
    FromData,
    FromOptimum,
    FromTable,
    Listed,
    Piece,
    SumOverRegions,
    Switch,
)
from lockdownlab.report.words import format_date, format_number


def parameter_table(study: StudySettings) -> pd.DataFrame:
    free, rows = {name for fit in study.fits.values() for name in fit.free}, []
    for name, own in study.model.parameters.items():
        source = f"{own.source} (a fit estimates it anew)".strip() if name in free else own.source
        rows.append((name, own.meaning, describe(study.value(name)), own.unit, source, own.assumed))
    return pd.DataFrame(rows, columns=["name", "meaning", "value", "unit", "source", "assumed"])


def assumption_table(study: StudySettings) -> pd.DataFrame:
    """The study's assumptions in words, and the parameters that are marked as assumed."""
    parameters = parameter_table(study).set_index("name", drop=False)
    assumed, columns = parameters.pop("assumed"), parameters.columns
    rows = []
    for name, words in study.assumptions.items():
        if name in parameters.index:
            rows.append([name, words, *parameters[["value", "unit", "source"]].loc[name]])
        else:
            shown = describe(study.constants[name]) if name in study.constants else ""
            rows.append([name, words, shown, "", ""])
    rows += parameters[assumed & ~parameters.index.isin(list(study.assumptions))].values.tolist()
    if not study.assumptions:
        for name, value in study.constants.items():
            rows.append([name, "A constant of the study", describe(value), "", ""])
    return pd.DataFrame(rows, columns=columns)


def describe(value: Any) -> str:
    """A parameter's value in words."""
    match value:
        case float():
            return format_number(value, 7)
        case dt.date():
            return format_date(value)
        case list():
            return "; ".join(map(_piece, value))
        case FromData():
            return f"from the data '{value.data}'" + (
                f", column {value.column}" if value.column else ""
            )
        case ByRegion():
            return ", ".join(f"{key}: {describe(x)}" for key, x in value.by_region.items())
        case SumOverRegions():
            return f"{value.sum_over_regions}, summed over all regions"
        case ByStratum(entries=list() as entries):
            return f"by {value.axis}: {', '.join(map(describe, entries))}"
        case ByStratum(entries=dict() as entries):
            rest = {} if value.otherwise is None else {"otherwise": value.otherwise}
            words = (f"{label}: {describe(x)}" for label, x in (entries | rest).items())
            return f"by {value.axis} ({', '.join(words)})"
        case FromTable():
            return f"by {value.by}, from the data '{value.table}'"
        case Contacts(contacts=str() as data):
            return f"a matrix by {value.by}, from the data '{data}'"
        case Contacts(contacts=list() as rows):
            written = " / ".join(", ".join(map(describe, row)) for row in rows)
            return f"a matrix by {value.by}: {written}"
        case Listed():
            return f"{', '.join(map(describe, value.values))}, for {value.every} day(s) each"
        case FromOptimum():
            return f"the optimum of '{value.optimum}'"
        case Switch():
            return (
                f"{describe(value.strict)} once {value.watch} reaches {describe(value.above)}; "
                f"{describe(value.relaxed)} once it falls to {describe(value.below)}"
            )
    return str(value)


def _piece(piece: Piece) -> str:
    words = [] if piece.value is None else [describe(piece.value)]
    if piece.slope is not None:
        words.append(f"changing by {describe(piece.slope)} a day")
    if piece.ramp_to is not None:
        words.append(f"moving to {describe(piece.ramp_to)}")
    day = "" if isinstance(piece.until, dt.date) else "day "
    until = "" if piece.until is None else f" until {day}{describe(piece.until)}"
    return (" ".join(words) or "held") + until
