"""Each signal's latest weeks and its forecast, and the file of quantiles."""

from typing import TYPE_CHECKING

import pandas as pd

from lockdownlab.analyses.forecast import Forecast
from lockdownlab.config.task import Reference
from lockdownlab.csv_file import csv_text
from lockdownlab.report.results import StudyResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COUNTS = ("predicted", "predicted_low", "predicted_high")


def files(results: StudyResults, reference: Reference, settings: Forecast) -> dict[str, str]:
    (path,) = settings.exports(reference.name)
    return {path: csv_text(results.table(f"{reference}.details"))}


def table(results: StudyResults, reference: Reference, _: Forecast) -> pd.DataFrame:
    return results.table(f"{reference}.summary").round(dict.fromkeys(_COUNTS, 0))


def figure(results: StudyResults, reference: Reference, _: Forecast) -> "Figure":
    from lockdownlab.analyses.forecast.drawing import draw_forecasts  # matplotlib is slow to import

    return draw_forecasts(results, results.table(f"{reference}.details"), [], weeks_before=10)
