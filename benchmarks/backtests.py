"""Backtest the forecast of the study that `lockdownlab init` writes, on the bundled outbreaks.

None of them was used to tune it. Each is forecast 1 to 4 weeks ahead, from an origin every week.
"""

import tempfile
from pathlib import Path

import pandas as pd

from lockdownlab import load_study
from lockdownlab.analyses.forecast.scores import scores
from lockdownlab.config.data import DataSource
from lockdownlab.config.project import BUNDLE
from lockdownlab.ingest.reader import read
from lockdownlab.starter.folder import write_project

OUTBREAKS = {
    "Wuhan 2020": ("china_2020_cases.csv", "wuhan_confirmed", "cumulative", 11.2e6),
    "Shanghai 2020": ("shanghai_2020_cases.csv", "confirmed", "cumulative", 24.9e6),
    "Shanghai 2022": ("shanghai_2022_city.csv", "net_new_cases", "daily", 24.9e6),
}
COLUMNS = ["relative_score", "log_error", "log_error_trend", "coverage_50", "coverage_90"]


def forecasts(file: str, column: str, kind: str, people: float) -> pd.DataFrame:
    source = DataSource(file=str(BUNDLE / "data" / file), value_column=column, kind=kind)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "trial")
        write_project(folder, source, read(source), people, "seir-hospital")
        study = load_study("trial", folder, analyses={"backtest": {"origins": 1000}})
        return study.analyze("backtest")["details"]


if __name__ == "__main__":
    found = {}
    for name, outbreak in OUTBREAKS.items():
        rows = forecasts(*outbreak)
        found[name] = {"forecasts": rows["origin"].nunique(), **scores(rows)}
    print(pd.DataFrame(found).T[["forecasts", *COLUMNS]].round(2).to_string())
