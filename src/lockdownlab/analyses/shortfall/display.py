"""Each run's excess over the optimum."""

from lockdownlab.analyses.shortfall import Shortfall
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(_: StudyResults, reference: Reference, __: Shortfall) -> Written:
    layer = {"from": f"{reference}.details", "mark": "points", "x": "optimum", "y": "excess"}
    return [{"layers": {**layer, "by": "search"}, "y_label": "Excess over the optimum (%)"}]
