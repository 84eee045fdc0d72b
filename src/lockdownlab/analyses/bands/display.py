"""The reports within their band, and the forecast."""

from itertools import product
from typing import Any

from lockdownlab.analyses.bands import Bands
from lockdownlab.analyses.displays import ABOVE_ZERO, REPORTED, by_region
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written, report_heading

_RECENT_DAYS = 70


def panels(results: StudyResults, reference: Reference, bands: Bands) -> Written:
    source, panels = f"{reference}.details", list[dict[str, Any]]()
    table, label = results.table(source), f"Median and {bands.interval:.0%} band"
    last = int(table.loc[table["forecast"] == 0, "day"].max())
    views: Written = [{"keep": "forecast == 0"}]
    views += (
        [{"keep": f"day > {last - _RECENT_DAYS}", "compute": ABOVE_ZERO}] if bands.ahead > 0 else []
    )
    quantities = results.study.fits[bands.fit].series
    for quantity, view, (where, title) in product(quantities, views, by_region(results, source)):
        rows = {"from": source, "where": {**where, "quantity": quantity}, **view}
        layers = [{**rows, "y": "predicted", "label": label}, {**rows, **REPORTED}]
        panel = {"title": title, "y_label": report_heading(results, bands.fit, quantity)}
        ahead = {"events": {"Last report fitted": last}, "log_y": True} if "compute" in view else {}
        panels.append({**panel, "layers": layers, **ahead})
    return panels
