"""Ask lockdownlab for advice as a user would: with `init`, from files of the reports so far."""

import contextlib
import datetime as dt
import io
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.following.outbreaks import BEDS, HISTORY, PEOPLE, REVIEW, REVIEWS, Outbreaks
from lockdownlab import load_study
from lockdownlab.cli import main

FIRST_REPORT = dt.date(2030, 1, 7)
# These only add to what is reported. The recommendation is the same without them.
_BRIEFLY = {"analyses": {"advice": {"other_prices": [], "record": [], "rebound": None}}}


def advice_on(reports, options, **changes):
    """`reports` has a column for the date and for each signal; `options` are those of `init`."""
    with tempfile.TemporaryDirectory() as folder:
        signals = []
        for signal in reports.columns.drop("date"):
            reports[["date", signal]].to_csv(file := Path(folder, f"{signal}.csv"), index=False)
            signals += [f"--{signal}", file]
        project = Path(folder, "trial")
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            main([str(x) for x in ("init", project, *signals, *options)], standalone_mode=False)
            return load_study("trial", project, **_BRIEFLY, **changes).advice()


def follow(disease, signals, count, seed, reviews=REVIEWS, **changes):
    """The outbreaks after doing what the advice said at every review, and all that it said.

    Where there is no recommendation, nothing is changed.
    """
    outbreaks, said = Outbreaks(disease, count, seed), []
    facts = ["--population", PEOPLE, "--beds", BEDS, "--gdp-per-person", 40_000]
    options = [[*facts, "--disease", disease.preset] for _ in range(count)]
    for review in range(reviews):
        dates = pd.date_range(FIRST_REPORT, periods=HISTORY + review * REVIEW + 1)
        multiples = np.ones((1, count))
        for index in range(count):
            reports = {"date": dates[:-1]} | {x: outbreaks.reports[x][0, index] for x in signals}
            advice = advice_on(pd.DataFrame(reports), options[index], **changes)
            said.append(advice)
            if (multiple := advice["transmission"] or 1) != 1:
                multiples[0, index] = multiple
                options[index] += ["--measure", f"{dates[-1]:%Y-%m-%d}={multiple}"]
        outbreaks.advance(multiples)
    return outbreaks, said
