"""Ask lockdownlab for advice as a user would: `init` once, then new reports at every review."""

import contextlib
import datetime as dt
import io
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.following.outbreaks import BEDS, HISTORY, PEOPLE, REVIEW, REVIEWS, Outbreaks
from lockdownlab.cli import main
from lockdownlab.config.project import Project
from lockdownlab.config.yaml_file import read_yaml
from lockdownlab.inheritance import merge
from lockdownlab.study import Study

FIRST_REPORT = dt.date(2030, 1, 7)
# These only add to what is reported. The recommendation is the same without them.
_BRIEFLY = {"analyses": {"advice": {"other_prices": [], "record": [], "rebound": None}}}


class Analyst:
    """A project in `folder`. Reports have a column for the date, and one for each signal."""

    def __init__(self, folder, reports, population, beds, disease):
        self.folder, self._reader = Path(folder, "trial"), cache(read_yaml)
        options = ["--population", population, "--beds", beds, "--gdp-per-person", 40_000]
        for signal, file in _write(reports, Path(folder)).items():
            options += [f"--{signal}", file]
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            arguments = ("init", self.folder, "--disease", disease, *options)
            main([str(x) for x in arguments], standalone_mode=False)

    def study(self, reports, **changes):
        _write(reports, self.folder / "data")
        settings = merge(_BRIEFLY, changes, keep_nulls=True)
        project = Project(self.folder, {"studies": {"trial": settings}}, self._reader)
        return Study("trial", project.study("trial"), project)

    def advice(self, reports, **changes):
        with contextlib.redirect_stderr(io.StringIO()):
            return self.study(reports, **changes).advice()


def _write(reports, folder):
    files = {signal: folder / f"{signal}.csv" for signal in reports.columns.drop("date")}
    for signal, file in files.items():
        reports[["date", signal]].to_csv(file, index=False)
    return files


def reports_of(outbreaks, index, signals):
    known = {signal: outbreaks.reports[signal][0, index] for signal in signals}
    days = HISTORY + REVIEW * len(outbreaks.levels)
    return pd.DataFrame({"date": pd.date_range(FIRST_REPORT, periods=days), **known})


def follow(disease, signals, count, seed, reviews=REVIEWS, **changes):
    """The outbreaks after doing what the advice said at every review, and all that it said.

    Each advice gains `true_r`. Where it makes no recommendation, nothing is changed.
    """
    outbreaks, said = Outbreaks(disease, count, seed), []
    measures = [{} for _ in range(count)]
    with tempfile.TemporaryDirectory() as folder:
        analyst = Analyst(folder, reports_of(outbreaks, 0, signals), PEOPLE, BEDS, disease.preset)
        for _ in range(reviews):
            multiples = np.ones((1, count))
            for index in range(count):
                reports = reports_of(outbreaks, index, signals)
                advice = analyst.advice(reports, measures=measures[index], **changes)
                said.append(advice | {"true_r": outbreaks.reproduction[0, index]})
                if (multiple := advice["transmission"] or 1) != 1:
                    tomorrow = reports["date"].iloc[-1] + pd.Timedelta(days=1)
                    multiples[0, index] = measures[index][f"{tomorrow:%Y-%m-%d}"] = multiple
            outbreaks.advance(multiples)
    return outbreaks, said
