"""Match headers to the signal that a file is said to hold: cases, admissions, deaths, patients."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import pandas as pd

from lockdownlab.config.data import DataSource, Signal, option
from lockdownlab.errors import DataError
from lockdownlab.ingest import vocabulary as words
from lockdownlab.ingest.findings import Findings, quote

Key = TypeVar("Key")

_NEUTRAL = words.Words("count incidence")


def signals_named(header: str) -> list[Signal]:
    """The signals that a header may mean. A neutral one, such as 'value', names none."""
    is_flow = words.NEW.occur_in(header) or words.CUMULATIVE.occur_in(header)
    if words.DEATHS.occur_in(header):
        return ["deaths"]
    if words.ADMISSIONS.occur_in(header):
        also_patients = words.PATIENTS.occur_in(header) and not is_flow and not header.isascii()
        return ["patients"] if also_patients or words.ACTIVE.occur_in(header) else ["admissions"]
    if words.PATIENTS.occur_in(header):
        if not is_flow or words.normalize(header).startswith(("daily", "weekly", "monthly")):
            return ["patients"]
        return ["admissions"] if words.HOSPITAL.occur_in(header) else ["cases", "admissions"]
    if words.HOSPITAL.occur_in(header):
        if words.ACTIVE.occur_in(header):
            return ["patients"]
        return ["admissions"] if is_flow else ["admissions", "patients"]
    return ["cases"] if words.CASES.occur_in(_NEUTRAL.removed_from(header)) else []


def best_for_signal(headers: Mapping[Key, str], source: DataSource) -> list[Key]:
    """The keys of the headers that suit the source's signal and kind best."""
    signal = source.signal or "cases"
    counts = [key for key, header in headers.items() if not words.RATES.occur_in(header)]
    fitting = [key for key in counts if signal in signals_named(headers[key])]
    if not fitting:
        return [key for key in counts if words.VALUES.make_up(headers[key])]
    wants_total = source.kind == "cumulative"
    preferences: list[Callable[[str], bool]] = [
        lambda header: not words.BOUNDS.occur_in(header),
        lambda header: not words.AVERAGES.occur_in(header),
        lambda header: not words.INTENSIVE_CARE.occur_in(header),
        lambda header: signals_named(header) == [signal],
        lambda header: words.CUMULATIVE.occur_in(header) == wants_total,
    ]
    for prefer in preferences:
        fitting = [key for key in fitting if prefer(headers[key])] or fitting
    new = [key for key in fitting if words.NEW.occur_in(headers[key])]
    # 'deaths' or 'total deaths' beside 'new deaths' is the running total.
    if len(new) == 1 and len(fitting) == 2 and signal != "patients":
        return [key for key in fitting if (key in new) != wants_total]
    return fitting


def require_signal(
    header: str, values: "pd.Series[float]", source: DataSource, findings: Findings
) -> None:
    """Refuse values that are plainly not counts of the source's signal, and doubt unlikely ones."""
    if source.signal is None or not source.check_signal:
        return
    named = signals_named(header)
    what = quote(header) if header else "the table"
    override = f"If they do count {source.signal}, add {option('check_signal', 'false')}."
    is_average = words.AVERAGES.occur_in(header)
    in_fractions = not named and not is_average and (values % 1 != 0).mean() > 0.5
    is_rate = words.RATES.occur_in(header) or words.INDEX.occur_in(header)
    if source.scale == 1 and (is_rate or in_fractions):
        sign = "most of its values are not whole" if in_fractions else "its header says so"
        raise DataError(
            f"{what} holds rates, not counts of {source.signal}: {sign}. Choose a column of counts "
            f"with {option('value_column')}, or turn the rates into counts: for a rate per 100,000 "
            f"in a population of 2,500,000, use {option('scale', '25')}. {override}"
        )
    if source.signal in named:
        return
    if named == ["deaths"]:
        raise DataError(
            f"{what} holds deaths, not {source.signal}. Give it as deaths (--deaths for init; "
            f"signal: deaths in a study), or choose another {option('value_column')}. {override}"
        )
    if not named and (words.TESTS.occur_in(header) or words.NO_SIGNAL.occur_in(header)):
        raise DataError(
            f"{what} does not count {source.signal}, by its header. Choose another "
            f"{option('value_column')}. {override}"
        )
    if named:
        findings.warn(
            f"{what} is read as {source.signal}, but its header suggests {' or '.join(named)}. "
            f"{override}"
        )
