"""Past forecasts among the reports, and their errors."""

from typing import Any

from lockdownlab.analyses.backtest import Backtest
from lockdownlab.analyses.displays import ABOVE_ZERO, REPORTED, by_region
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written, report_heading


def panels(results: StudyResults, reference: Reference, backtest: Backtest) -> Written:
    source, panels = f"{reference}.details", list[dict[str, Any]]()
    if results.table(source).empty:
        return [{"layers": {"from": source, "y": "predicted"}}]
    quantity = next(iter(results.study.fits[backtest.fit].series))
    for where, title in by_region(results, source):
        rows = {"from": source, "where": {**where, "quantity": quantity}, "compute": ABOVE_ZERO}
        each = {**rows, "y": "predicted", "by": "origin", "color": 0, "label": ""}
        panel = {"title": title or "Forecasts, with 90% bands", "log_y": True}
        panel |= {"y_label": report_heading(results, backtest.fit, quantity)}
        panels.append({**panel, "layers": [each, {**rows, **REPORTED}]})
    errors = {
        "log_error": "Model",
        "log_error_trend": "Trend",
        "log_error_last_value": "Last value",
    }
    bars = {"from": f"{reference}.summary", "x": "region", "mark": "bars"}
    layers = [{**bars, "y": column, "label": label} for column, label in errors.items()]
    return [*panels, {"layers": layers, "y_label": "Mean absolute error of log(1 + x)"}]
