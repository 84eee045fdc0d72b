"""Screen a dataset's regions for spoiled reports, and tell the user what was found."""

import datetime as dt
import math
from dataclasses import replace

import numpy as np
import pandas as pd

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.ingest.findings import counted, quote
from lockdownlab.ingest.spoiled import KINDS, Stated, screen

_DOUBT_OF_SHARE = 0.2
"""The relative error of a day's share of a backlog."""
_SETTINGS = ("incomplete", "backlogs", "gaps")
_NOT_REPORTS = ("index", "regions", "origin-destination", "strata", "contacts")
_RECENT = pd.Timedelta(weeks=20)
_MEASURE_SHOWS = np.timedelta64(28, "D")
"""Within this time, a measure may turn the reports."""
_MOST_ROWS = 100_000
_LISTED = 4


def screened(dataset: Dataset, region: str | None = None) -> pd.DataFrame:
    """The dataset's reports, with four more columns.

    `completeness` is the share of a report that is known to have come in. `spoiled` is empty, or
    one of gap, backlog and incomplete. `repaired` is the best guess of the complete count. `doubt`
    is its relative error: 0 for a sound report, and infinite for a guess from the others alone.
    """
    table = dataset.table if region is None else dataset.table[dataset.table["region"] == region]
    table = table[table["value"].notna()]
    pieces = [_screened(dataset, rows) for _, rows in table.groupby("region", sort=False)]
    return pd.concat(pieces) if pieces else _screened(dataset, table)


def as_of(dataset: Dataset, date: dt.date) -> Dataset:
    """The dataset without what is dated later."""
    if "date" not in dataset.table or dataset.kind == "regions":
        return dataset
    known = dataset.table["date"] <= pd.Timestamp(date)
    if not (later := dataset.table["date"][~known].nunique()):
        return dataset
    stated = {key: value for key, value in dataset.stated.items() if key != "completeness"}
    if stated.get("incomplete"):
        stated["incomplete"] = max(stated["incomplete"] - later, 0)
    return replace(dataset, table=dataset.table[known], stated=stated)


def with_screening(dataset: Dataset, source: DataSource) -> Dataset:
    """The dataset with what the user states of its reports, and a warning for each suspicion."""
    stated = source.model_dump(mode="json", include=set(_SETTINGS), exclude_none=True)
    if dataset.kind in _NOT_REPORTS:
        for setting in stated:
            raise DataError(
                f"it is read as {dataset.kind}, not as reports. Remove {option(setting)}."
            )
        return dataset
    for setting in ("backlogs", "gaps"):
        for date in stated.get(setting, ()):
            if not (dataset.table["date"] == date).any():
                raise DataError(f"no report is dated {date}. Correct {option(setting)}.")
    if source.measures:
        stated["measures"] = {date.isoformat(): x for date, x in source.measures.items()}
    dataset = replace(dataset, stated=dataset.stated | stated)
    regions = dataset.table.groupby("region", sort=False)["value"].agg(["sum", "size"])
    sizes = regions.sort_values("sum", ascending=False, kind="stable")["size"]
    largest = sizes.index[sizes.cumsum() - sizes < _MOST_ROWS]
    rows = screened(replace(dataset, table=dataset.table[dataset.table["region"].isin(largest)]))
    notes, warnings = _findings(rows, stated, several=len(regions) > 1)
    if len(largest) < len(regions):
        notes.append(f"Spoiled reports are listed for the {len(largest):,} largest regions only.")
    return replace(dataset, notes=dataset.notes + notes, warnings=dataset.warnings + warnings)


def _screened(dataset: Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    shares = dataset.stated.get("completeness", [])
    completeness = np.r_[np.ones(len(rows)), shares][len(shares) :]
    repaired, kinds = rows["value"].to_numpy(float) / completeness, np.zeros(len(rows), int)
    doubt, dated = np.zeros(len(rows)), np.flatnonzero(rows["days"].to_numpy() > 0)
    if dataset.kind not in _NOT_REPORTS and len(dated) > 1:
        dates = rows["date"].to_numpy("datetime64[D]")[dated]
        days, lengths = dates.astype(np.int64), rows["days"].to_numpy(np.int64)[dated]
        stated = _stated(dataset, dates)
        if dataset.kind == "active":  # a level stands for the days since the one before
            spacing = int(np.median(np.diff(days)))
            lengths = np.full(len(days), spacing if spacing > 3 else 1)
            stated = replace(stated, backlogs=stated.backlogs or ())
        found = screen(days, lengths, repaired[dated], stated)
        repaired[dated], kinds[dated] = found.repaired, found.kinds
        doubt[dated] = np.where(found.guessed, np.inf, _DOUBT_OF_SHARE * (found.kinds > 0))
    return rows.assign(
        completeness=completeness, spoiled=np.array(KINDS)[kinds], repaired=repaired, doubt=doubt
    )


def _stated(dataset: Dataset, dates: np.ndarray) -> Stated:
    def places(setting: str) -> list[int] | None:
        if setting not in dataset.stated:
            return None
        named = np.array(dataset.stated[setting], "datetime64[D]")
        return np.flatnonzero(np.isin(dates, named)).tolist()

    cut = sum(
        max(-math.log(factor), 0)
        for date, factor in dataset.stated.get("measures", {}).items()
        if dates[-1] - _MEASURE_SHOWS < np.datetime64(date) < dates[-1]
    )
    return Stated(places("gaps"), places("backlogs"), dataset.stated.get("incomplete"), cut)


def _findings(
    rows: pd.DataFrame, stated: dict[str, object], several: bool
) -> tuple[list[str], list[str]]:
    """Notes on what is stated or long past, and warnings on the rest."""
    notes, warnings = [], []
    begins = (rows["spoiled"] != rows["spoiled"].shift()) | (
        rows["region"] != rows["region"].shift()
    )
    runs = rows.groupby(begins.cumsum().to_numpy()).agg(
        kind=("spoiled", "first"),
        region=("region", "first"),
        first=("date", "first"),
        last=("date", "last"),
        reports=("date", "size"),
        seen=("value", "sum"),
        due=("repaired", "sum"),
    )
    runs = runs.sort_values("last", ascending=False, kind="stable")
    for kind, (setting, what, believe) in _WORDS.items():
        own = runs[runs["kind"] == kind]
        recent = own[own["last"] > rows["date"].max() - _RECENT]
        if setting in stated and len(own):
            notes.append(f"As '{setting}' states, these are discounted: {_listed(own, several)}.")
            continue
        if len(recent):
            warnings.append(
                f"{what}: {_listed(recent, several)}. Forecasts and fits of counts discount "
                f"such reports. If they are right, use {option(setting, believe)}."
            )
        if len(own) > len(recent):
            notes.append(f"{what}, over 20 weeks ago: {_listed(own.drop(recent.index), several)}.")
    return notes, warnings


_WORDS: dict[str, tuple[str, str, str | list[str]]] = {
    "incomplete": (
        "incomplete",
        "The last reports fall far below the trend, and may be incomplete",
        "0",
    ),
    "backlog": ("backlogs", "A report far above those around it may be a backlog", []),
    "gap": ("gaps", "Few or no cases where many were due may be a gap in reporting", []),
}


def _listed(runs: pd.DataFrame, several: bool) -> str:
    texts = []
    for run in runs.head(_LISTED).to_dict("records"):
        place = f"{quote(run['region'])}, " if several else ""
        when = f"{run['last']:%Y-%m-%d}"
        if run["reports"] > 1:
            when = f"{counted(run['reports'], 'report')} from {run['first']:%Y-%m-%d} to {when}"
        due = float(f"{run['due']:.2g}")
        texts.append(f"{place}{when} ({run['seen']:,.0f} against about {due:,.0f})")
    more = f"; and {len(runs) - _LISTED:,} more" if len(runs) > _LISTED else ""
    return "; ".join(texts) + more
