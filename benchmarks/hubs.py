"""Score the forecast against the ensembles of two forecast hubs, as a user would make it.

Each forecast comes from `lockdownlab init` on the reports up to its date, and `study.forecast()`.
HUBS is a folder with parts of the hubs' repositories: euro/ (the European COVID-19 Forecast Hub:
data-processed, data-truth/JHU, data-locations) and flu/ (FluSight: model-output, target-data,
auxiliary-data). The score is the weighted interval score of log(1 + count), 1 to 4 weeks ahead.
"""

import argparse
import contextlib
import io
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from lockdownlab import load_study
from lockdownlab.analyses.forecast import LEVELS
from lockdownlab.analyses.forecast.scores import weighted_interval_score
from lockdownlab.cli import main as lockdownlab

WEEKS = 4
KEYS = ["signal", "location", "origin"]


class Hub(NamedTuple):
    name: str
    disease: str
    reports: pd.DataFrame
    """By location and date, with a column for each signal."""
    people: pd.Series
    quantiles: dict[str, pd.DataFrame]
    """The ensemble's and the baseline's: `KEYS`, date, quantile and value."""


def european(folder: Path) -> Hub:
    def forecasts(model):
        table = pd.concat(map(pd.read_csv, folder.glob(f"data-processed/*-{model}/*.csv")))
        table = table[table["type"] == "quantile"]
        return table.assign(
            signal=table["target"].str.split().str[-1] + "s",
            origin=pd.to_datetime(table["forecast_date"]) - pd.Timedelta(days=2),
            date=pd.to_datetime(table["target_end_date"]),
        )

    def truth(signal):
        file = folder / f"data-truth/JHU/truth_JHU-Incident {signal.title()}.csv"
        return pd.read_csv(file, parse_dates=["date"], index_col=["location", "date"])["value"]

    reports = pd.DataFrame({signal: truth(signal) for signal in ("cases", "deaths")})
    people = pd.read_csv(folder / "data-locations/locations_eu.csv", index_col="location")
    quantiles = {model: forecasts(model) for model in ("ensemble", "baseline")}
    return Hub("Europe", "covid-19", reports.sort_index(), people["population"], quantiles)


def flusight(folder: Path) -> Hub:
    def read(file):
        return pd.read_csv(file, dtype={"location": str})

    def forecasts(model):
        table = pd.concat(map(read, folder.glob(f"model-output/*-{model}/*.csv")))
        table = table.query("output_type == 'quantile' and horizon >= 0")
        return table[table["target"] == "wk inc flu hosp"].assign(
            signal="admissions",
            origin=lambda x: pd.to_datetime(x["reference_date"]) - pd.Timedelta(days=7),
            date=lambda x: pd.to_datetime(x["target_end_date"]),
            quantile=lambda x: x["output_type_id"].astype(float),
        )

    truth = read(folder / "target-data/target-hospital-admissions.csv")
    truth = truth.assign(date=pd.to_datetime(truth["date"])).set_index(["location", "date"])
    reports = truth["value"].sort_index().to_frame("admissions")
    people = read(folder / "auxiliary-data/locations.csv").set_index("location")["population"]
    quantiles = {model: forecasts(model) for model in ("ensemble", "baseline")}
    return Hub("FluSight", "influenza", reports, people, quantiles)


def forecast(reports: pd.DataFrame, options: list[object]) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as scratch:
        for signal in reports:
            reports[signal].to_csv(file := Path(scratch, f"{signal}.csv"))
            options = [*options, f"--{signal}", file]
        project = Path(scratch, "trial")
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            lockdownlab([str(x) for x in ("init", project, *options)], standalone_mode=False)
            return load_study("trial", project).forecast(WEEKS, "saturday")


def weekly_truth(reports: pd.Series, origin: pd.Timestamp) -> np.ndarray:
    """NaN for a week that is negative, or zero after 20 or more: that is a fault in reporting."""
    totals = reports.resample("W-SAT").sum()[origin:].to_numpy(float)[: WEEKS + 1]
    faulty = (totals[1:] < 0) | ((totals[1:] == 0) & (totals[0] >= 20))
    return np.where(faulty, np.nan, totals[1:])


def scored(hub: Hub, given: argparse.Namespace) -> Iterator[pd.DataFrame]:
    theirs = {
        model: {key: rows.sort_values(["date", "quantile"]) for key, rows in table.groupby(KEYS)}
        for model, table in hub.quantiles.items()
    }
    tasks = sorted({key[1:] for key in theirs["ensemble"]})[given.first :: given.every]
    for location, origin in tasks:
        reports, started = hub.reports.loc[location], time.process_time()
        options = ["--population", hub.people[location]]
        options += [] if given.no_disease else ["--disease", hub.disease]
        groups = [[signal] for signal in reports] if given.alone else [list(reports)]
        ours = pd.concat(forecast(reports.loc[:origin, x], options) for x in groups)
        seconds = (time.process_time() - started) / len(groups)
        for signal, own in ours.groupby("signal"):
            tables = {model: x.get((signal, location, origin), ()) for model, x in theirs.items()}
            if any(len(x) != WEEKS * len(LEVELS) for x in tables.values()):
                continue
            truth = weekly_truth(reports[signal], origin)
            row = {"target": f"{hub.name} {signal}", "location": location, "origin": origin}
            row |= {"week": range(1, WEEKS + 1), "truth": truth, "seconds": seconds}
            for model, table in {**tables, "own": own}.items():
                values = table["value"].to_numpy().reshape(WEEKS, -1)
                row[model] = weighted_interval_score(np.log1p(values), np.log1p(truth))
            for share, place in ((50, LEVELS.index(0.25)), (90, LEVELS.index(0.05))):
                row[f"in_{share}"] = (values[:, place] <= truth) & (truth <= values[:, -1 - place])
            yield pd.DataFrame(row).dropna()


def summary(rows: pd.DataFrame) -> dict[str, float]:
    means = rows.mean(numeric_only=True)
    return {
        "forecasts": len(rows.groupby(["target", "location", "origin"])),
        "over the ensemble": means["own"] / means["ensemble"],
        "over the baseline": means["own"] / means["baseline"],
        "in the 50% band": means["in_50"],
        "in the 90% band": means["in_90"],
        "CPU seconds": rows["seconds"].median(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hubs", type=Path, metavar="HUBS")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use one task in N")
    parser.add_argument("--first", type=int, default=0, metavar="N", help="skip the first N tasks")
    parser.add_argument("--alone", action="store_true", help="give each signal a study of its own")
    parser.add_argument("--no-disease", action="store_true", help="leave out --disease")
    parser.add_argument("--save", type=Path, metavar="FILE", help="write every score as CSV")
    given = parser.parse_args()
    hubs = european(given.hubs / "euro"), flusight(given.hubs / "flu")
    rows = pd.concat(table for hub in hubs for table in scored(hub, given))
    if given.save:
        rows.to_csv(given.save, index=False)
    found = {name: summary(own) for name, own in [*rows.groupby("target"), ("All", rows)]}
    print(pd.DataFrame(found).T.astype({"forecasts": int}).round(2).to_string())


if __name__ == "__main__":
    main()
