"""Infer what kind of series a file holds, and doubt a kind that its values belie."""

import numpy as np
import pandas as pd

from lockdownlab.config.data import DataSource, Kind, option
from lockdownlab.errors import DataError
from lockdownlab.ingest import vocabulary as words
from lockdownlab.ingest.findings import Findings, places, quote, quote_all
from lockdownlab.ingest.layouts import Records

_RARELY = 0.1
"""Falls per rise. Revisions make even a cumulative count fall now and then."""
_LONG_CLIMB = 10
_FOUR_WEEKS = 28
_JUMP = 1000


def infer_kind(records: Records, source: DataSource, findings: Findings) -> Kind:
    """The declared kind, else the one that headers or dates show, else daily."""
    if source.signal == "patients":
        return _kind_of_patients(source)
    if source.kind:
        return source.kind
    if records.one_row_per_case:
        return "linelist"
    header = records.value_header
    gaps = np.diff(np.sort(records.frame["date"].unique())) / np.timedelta64(1, "D")
    outcomes_removed = source.minus and all(map(words.is_other_measure, source.minus))
    kind: Kind
    reason = f"the header is {quote(header)}"
    if words.INDEX.occur_in(header):
        kind = "index"
    elif words.ACTIVE.occur_in(header):
        kind = "active"
    elif outcomes_removed and not words.NEW.occur_in(header):
        kind, reason = "active", f"{quote_all(source.minus)} are subtracted"
    elif words.CUMULATIVE.occur_in(header):
        kind = "cumulative"
    elif words.is_total(header) and _keeps_climbing(records.frame):
        kind, reason = "cumulative", f"{reason} and the values keep rising"
    elif records.iso_weeks or (len(gaps) > 1 and gaps.min() == 7 and not (gaps % 7).any()):
        kind, reason = "weekly", "the dates are whole weeks apart"
    else:
        kind, reason = "daily", "nothing says otherwise"
    findings.note(f"The kind is taken to be {kind}, as {reason}; {option('kind')} sets it.")
    return kind


def _kind_of_patients(source: DataSource) -> Kind:
    if source.kind in ("cumulative", "linelist", "index"):
        raise DataError(
            f"patients are the people in hospital on a day, so they cannot be {source.kind}. Use "
            f"{option('kind', 'active')}, or give the file as admissions."
        )
    return "active"


def _keeps_climbing(records: pd.DataFrame) -> bool:
    change = records.sort_values("date").groupby(["region", "part"])["value"].diff()
    rises, falls = (change > 0).sum(), (change < 0).sum()
    return bool(rises >= _LONG_CLIMB and falls <= _RARELY * rises)


def doubt_kind(series: pd.DataFrame, kind: Kind, findings: Findings) -> None:
    """Warn of a series, sorted by region and date, that does not behave as its kind does."""
    if kind in ("daily", "weekly"):
        _doubt_new_cases(series, kind, findings)
    if kind == "daily":
        step = series.groupby("region")["date"].diff().dt.days.min()
        if step > 1:
            findings.warn(
                f"Reports are at least {step:.0f} days apart, yet each is read as one day's cases. "
                f"If they cover more, set {option('kind')} to weekly or cumulative."
            )
        elif step == 1:
            _doubt_calendar(series, findings)
    if kind == "index":
        ratio = series["value"] / series.groupby("region")["value"].shift()
        jumps = series[np.isfinite(ratio) & (ratio > 0) & ~ratio.between(1 / _JUMP, _JUMP)]
        if len(jumps):
            findings.warn(
                f"The index changes over {_JUMP:,} times from one report to the next, as if its "
                f"unit changed: {places(jumps)}."
            )


def _doubt_calendar(series: pd.DataFrame, findings: Findings) -> None:
    """A habit of record-keeping that would bias a fit."""
    totals = series.groupby("date")["value"].sum()
    dates = pd.DatetimeIndex(totals.index)
    if (dates[-1] - dates[0]).days >= _FOUR_WEEKS and dates.day_of_week.nunique() < 7:
        findings.warn(
            "Some days of the week never have a report. If the next report includes their cases, "
            "add rows of 0 for them; otherwise the level of cases is overestimated."
        )


def _doubt_new_cases(series: pd.DataFrame, kind: Kind, findings: Findings) -> None:
    change = series.groupby("region")["value"].diff()
    moves = pd.DataFrame({"rises": change > 0, "falls": change < 0}).groupby(series["region"]).sum()
    climbing = moves[(moves["rises"] > 1) & (moves["falls"] <= _RARELY * moves["rises"])]
    # Among many small regions, a few rise twice by chance.
    if 2 * len(climbing) < (moves.sum(axis=1) > 1).sum():
        climbing = climbing[climbing["rises"] >= _LONG_CLIMB]
    if len(climbing):
        how_often = "almost never" if climbing["falls"].any() else "never"
        findings.warn(
            f"The {kind} series {how_often} falls in {quote_all(climbing.index)}, so it may be "
            f"cumulative. If it is, set {option('kind')} to cumulative."
        )
    if (series["value"] % 1 != 0).mean() > 0.5:
        findings.warn(
            "Most values are not whole numbers. If they are an index rather than cases, set "
            f"{option('kind')} to index."
        )
