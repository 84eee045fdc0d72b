"""What the advice's figure and its brief share: names, the reports so far, and the forecast."""

import pandas as pd

from lockdownlab.analyses.advice import Advice
from lockdownlab.analyses.advice.headline import Record
from lockdownlab.analyses.advice.wording import amount
from lockdownlab.config.data import COUNT_KINDS
from lockdownlab.config.study import StudySettings
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.simulate.inputs import day_numbers, spread_over_days

OPTIONS = {
    "unchanged": "Nothing changes",
    "milder": "Milder",
    "advised": "The advice",
    "stricter": "Stricter",
    "advised-late": "The advice, taken late",
}
QUANTITIES = {
    "reports": "Cases a day",
    "active": "Active cases",
    "admissions": "Admissions a day",
    "deaths": "Deaths a day",
    "patients": "Patients in hospital",
}
TOP_SHARE = 0.38
"""The height of the figure's two upper panels, as a share of its width."""
_WEEK = 7


def step(transmission: float | None) -> str:
    """A multiple of today's transmission in two or three words."""
    if transmission is None:
        return "No advice"
    size = f"{amount(100 * abs(transmission - 1))}%"
    return (
        "Hold" if transmission == 1 else f"Cut by {size}" if transmission < 1 else f"Allow +{size}"
    )


def ranked(record: Record) -> list[str]:
    """The regions, most urgent first: by the cut advised, then by R. Those with no advice last."""

    def urgency(name: str) -> tuple[float, float]:
        own = record["regions"][name]
        return (own["transmission"], -own["now"]["r"]["median"]) if own["options"] else (1e9, 0)

    return sorted(record["regions"], key=urgency)


def leading_quantity(study: StudySettings, settings: Advice) -> str:
    """The fitted series that reacts first. Patients have a panel of their own."""
    series = study.fits[settings.fit].series
    shown = [x for x in dict.fromkeys([*QUANTITIES, *settings.record]) if x != "patients"]
    recorded = [x for x in shown if x in settings.record]
    return next((x for x in recorded if x in series), "admissions")


def reported(
    results: StudyResults, settings: Advice, quantity: str, regions: list[str] | None
) -> "pd.Series[float]":
    """A series' reports, summed over regions: weekly means of counts, by each week's middle."""
    target, clock = results.study.fits[settings.fit].series.get(quantity), results.study.clock
    if target is None:
        return pd.Series(dtype=float)
    dataset = results.context.dataset(target.data)
    table = dataset.table.dropna(subset="value")
    table = table.assign(day=day_numbers(table["date"], clock))
    if regions and len(dataset.regions) > 1:
        table = table[table["region"].isin(regions)]
    if dataset.kind not in COUNT_KINDS:
        levels = table.pivot(index="date", columns="region", values="value")
        return levels.interpolate(limit_area="inside").dropna().sum(axis=1)
    daily = {}
    for region, rows in table[table["days"] > 0].groupby("region"):
        days, counts = spread_over_days(rows)
        daily[region] = pd.Series(counts, days)
    by_day = pd.DataFrame(daily)
    last = by_day.index.max()
    weekly = by_day.groupby((by_day.index - last - 1) // _WEEK).mean().dropna().sum(axis=1)
    middles = last + (weekly.index + 1) * _WEEK - _WEEK // 2
    return pd.Series(weekly.to_numpy(), pd.DatetimeIndex(list(map(clock.date, middles))))


def forecast_of(
    results: StudyResults, settings: Advice, quantity: str, regions: list[str] | None
) -> pd.DataFrame:
    """The study's forecast of a quantity, as `reported` gives its past: low, median and high.

    The bounds of several regions cannot be added up, so their sum has only the median.
    """
    study, target = results.study, results.study.fits[settings.fit].series.get(quantity)
    names = [
        name
        for name, x in study.analyses.items()
        if getattr(x, "method", "") == "forecast" and getattr(x, "fit", "") == settings.fit
    ]
    if not names or target is None or results.why_left_out([Reference("analyses", names[0])]):
        return pd.DataFrame()
    table = results.table(f"analyses.{names[0]}.summary")
    table = table[table["signal"] == target.data] if len(table) else table
    if table.empty or not set(regions or ()) <= set(table["region"]):
        return pd.DataFrame()
    table = table[table["region"].isin(regions)] if regions else table
    dataset = results.context.dataset(target.data)
    is_counted = dataset.kind in COUNT_KINDS
    dates = pd.to_datetime(table["date"]) - pd.Timedelta(days=_WEEK // 2 if is_counted else 0)
    columns = {"low": "predicted_low", "median": "predicted", "high": "predicted_high"}
    if table["region"].nunique() > 1:
        columns = dict.fromkeys(columns, "predicted")
    weeks = pd.DataFrame({key: table[x].groupby(dates).sum() for key, x in columns.items()})
    return weeks / _WEEK if is_counted else weeks


def counted_regions(record: Record) -> list[str] | None:
    """Those in the totals of the advice, which leave out the regions that have none."""
    return [name for name, own in record["regions"].items() if own["options"]] or None
