"""A study's figures."""

from typing import cast

from matplotlib.figure import Figure as Drawing

from lockdownlab.config.displays import Figure
from lockdownlab.config.task import Reference
from lockdownlab.report.flow_diagram import draw_diagram
from lockdownlab.report.panels import draw_panels
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import standard_panels


def draw_figure(results: StudyResults, figure: Figure) -> Drawing:
    """Call it within `style.house_style()`."""
    if figure.diagram:
        return draw_diagram(results.study.model)
    if figure.paper:
        drawing: Drawing = results.paper_function(figure.paper)(results, **figure.options)
        return drawing
    if figure.panels:
        return draw_panels(results, figure.panels, figure.columns)
    reference = Reference.parse(str(figure.standard))
    if own := results.display(reference, "figure"):
        return cast("Drawing", own())
    return draw_panels(results, standard_panels(results, reference), figure.columns)
