"""The rate and the doubling time, day by day."""

from lockdownlab.analyses.growth import Growth
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(results: StudyResults, reference: Reference, _: Growth) -> Written:
    several = results.table(f"{reference}.details")["region"].nunique() > 1
    layer = {"from": f"{reference}.details", "by": "region" if several else None}
    return [
        {"layers": {**layer, "y": "rate"}, "y_label": "Growth rate (per day)"},
        {"layers": {**layer, "y": "doubling_days"}, "y_label": "Doubling time (days)"},
    ]
