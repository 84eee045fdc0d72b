"""The objective against the limit."""

from lockdownlab.analyses.frontier import Frontier
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(results: StudyResults, reference: Reference, frontier: Frontier) -> Written:
    objective = results.study.problems[frontier.problem].objective
    layer = {"from": f"{reference}.summary", "x": frontier.limit, "y": objective}
    return [{"layers": {**layer, "by": "region", "mark": "line_points"}}]
