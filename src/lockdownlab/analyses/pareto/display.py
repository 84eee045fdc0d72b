"""The front, as one outcome against another."""

from lockdownlab.analyses.pareto import Pareto
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(_: StudyResults, reference: Reference, front: Pareto) -> Written:
    x, y, *others = front.aims
    layer = {"from": f"{reference}.summary", "mark": "points", "x": x, "y": y}
    return [{"layers": {**layer, "z": z}} for z in others] or [{"layers": layer}]
