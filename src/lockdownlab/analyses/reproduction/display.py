"""The reproduction number with its interval."""

from lockdownlab.analyses.reproduction import Reproduction
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(results: StudyResults, reference: Reference, _: Reproduction) -> Written:
    several = results.table(f"{reference}.details")["region"].nunique() > 1
    layer = {"from": f"{reference}.details", "y": "reproduction", "label": "Estimate and interval"}
    panel = {"layers": layer, "y_label": "Reproduction number", "levels": {"No growth": 1}}
    return [{**panel, "facet": "region" if several else None}]
