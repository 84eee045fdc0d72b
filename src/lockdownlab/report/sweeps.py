"""A sweep's table and plot."""

import datetime as dt
import re
import textwrap
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.figure import Figure

from lockdownlab.config.study import StudySettings
from lockdownlab.config.variants import Sweep
from lockdownlab.errors import located, require_known
from lockdownlab.report.style import colors, date_axis, legend_below, new_figure, number_axis

MOST_PANELS = 6

_MARKERS = "o^sDv"


def sweep_table(sweep: Sweep, metrics: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The variants' metrics, in the columns `study`, each setting, `metric`, `value`, `unit`."""
    parts = []
    for (variant, table), point in zip(metrics.items(), sweep.points(), strict=True):
        keys = {"study": variant} | {_column(name): value for name, value in point.items()}
        parts.append(table.assign(**keys)[[*keys, *table.columns]])
    table = pd.concat(parts, ignore_index=True)
    order = {name: place for place, name in enumerate(_chosen(sweep.metrics, table))}
    table = table[table["metric"].isin(list(order))]
    return table.sort_values("metric", key=lambda names: names.map(order), kind="stable")


def draw_sweep(sweep: Sweep, table: pd.DataFrame, studies: Mapping[str, StudySettings]) -> Figure:
    """A panel for each of the first metrics, and a line for each value of the other settings."""
    first, *others = map(_column, sweep.vary)
    values = next(iter(sweep.vary.values()))
    are_numbers = all(isinstance(x, int | float) and not isinstance(x, bool) for x in values)
    are_dates = all(isinstance(x, dt.date) or _is_date(str(x)) for x in values)
    study = next(iter(studies.values()))
    shown = list(dict.fromkeys(table["metric"]))[:MOST_PANELS]
    figure, panels = new_figure(max(1, len(shown)), height=2.4 if len(shown) > 1 else None)
    for axes, metric in zip(panels, shown, strict=False):
        rows = table[table["metric"] == metric]
        unit = rows["unit"].iloc[0]
        if unit == "date":
            zero = [dates.date2num(studies[x].clock.date(0)) for x in rows["study"]]  # type: ignore[no-untyped-call]
            rows = rows.assign(value=rows["value"] + zero)
        lines = dict(iter(rows.groupby(others, sort=False))) if others else {(): rows}
        looks = zip(colors(len(lines)), cycle(_MARKERS))
        for (color, marker), (key, line) in zip(looks, lines.items(), strict=True):
            label = ", ".join(f"{x} = {y}" for x, y in zip(others, key, strict=True))
            x = line[first] if are_numbers else line[first].astype(str)
            x = pd.to_datetime(x) if are_dates else x
            order = np.argsort(x.to_numpy()) if are_numbers or are_dates else slice(None)
            style = marker + ("-" if are_numbers or are_dates else "")
            axes.plot(x.iloc[order], line["value"].iloc[order], style, color=color, label=label)
        axes.set_title(textwrap.fill(metric, 32 if len(shown) > 4 else 48))
        axes.set_xlabel(textwrap.fill(_heading(first, study), 40))
        axes.set_ylabel(textwrap.fill(_metric_heading(metric, unit, study), 28))
        has_dates = unit == "date" and rows["value"].notna().any()
        (date_axis if has_dates else number_axis)(axes.yaxis)
        if has_dates:
            axes.set_ylim(rows["value"].min() - 2, rows["value"].max() + 2)
        if are_numbers or are_dates:
            (date_axis if are_dates else number_axis)(axes.xaxis)
    legend_below(figure)
    return figure


def _chosen(patterns: Sequence[str], table: pd.DataFrame) -> list[str]:
    values = table.groupby("metric", sort=False)["value"]
    low, high = values.min(), values.max()
    if not patterns:
        spread = ((high - low) / np.maximum(low.abs(), high.abs())).fillna(0).round(9)
        return list(spread.sort_values(ascending=False, kind="stable").index)
    chosen: list[str] = []
    for pattern in patterns:
        if not (matches := [x for x in low.index if x == pattern or fnmatchcase(x, pattern)]):
            with located("metrics"):
                require_known(pattern, low.index, "metric")
        chosen += matches
    return list(dict.fromkeys(chosen))


def _column(setting: str) -> str:
    return f"parameters.{setting}" if setting in ("study", "metric", "value", "unit") else setting


def _is_date(text: str) -> bool:
    return re.fullmatch(r"\d{4}-\d\d-\d\d", text) is not None


def _metric_heading(metric: str, unit: str, study: StudySettings) -> str:
    outcome = study.outcomes.get(metric.partition(".")[0])
    unit = "" if unit == "date" else unit
    return outcome.meaning + (f" ({unit})" if unit else "") if outcome and outcome.meaning else unit


def _heading(setting: str, study: StudySettings) -> str:
    described = study.model.described(setting.removeprefix("parameters."))
    return (described.meaning or setting) + (f" ({described.unit})" if described.unit else "")
