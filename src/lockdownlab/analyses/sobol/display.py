"""The parameters, ranked by their total index."""

from typing import Any

from lockdownlab.analyses.displays import by_region
from lockdownlab.analyses.sobol import Sobol
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(results: StudyResults, reference: Reference, sobol: Sobol) -> Written:
    source = f"{reference}.summary"
    layer: dict[str, Any] = {"from": source, "x": "parameter", "y": "total", "mark": "ranked"}
    regions = [where["region"] for where, _ in by_region(results, source) if where]
    layer["by"], shown = ("region", {"region": regions}) if regions else (None, {})
    return [
        {
            "title": results.described(outcome).meaning,
            "layers": {**layer, "where": {**shown, "outcome": outcome}},
            "y_label": "Share of variance, interactions included",
        }
        for outcome in sobol.outcomes
    ]
