"""Backtest the study that `lockdownlab init` writes, 14 days ahead from an origin every week.

Its settings were chosen on the development outbreaks. The held-out ones are Shanghai in 2020 and
the twelve most populous countries that share no outbreak with those. Countries need the file
time_series_covid19_confirmed_global.csv of the Johns Hopkins University CSSE, given as --countries.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from lockdownlab import load_study
from lockdownlab.analyses.forecast.scores import scores
from lockdownlab.config.data import DataSource
from lockdownlab.config.project import BUNDLE
from lockdownlab.ingest.reader import read
from lockdownlab.starter.folder import write_project

# Populations in millions, roughly: a forecast of 14 days hardly depends on them.
DEVELOPMENT = {"Sri Lanka": 22, "Germany": 83, "Japan": 126, "Kenya": 54, "Chile": 19}
DEVELOPMENT |= {"India": 1380, "Poland": 38, "New Zealand": 5, "Morocco": 37, "Canada": 38}
DEVELOPMENT |= {"Vietnam": 97, "Iran": 84}
HELD_OUT = {"US": 331, "Indonesia": 274, "Pakistan": 221, "Brazil": 213, "Nigeria": 206}
HELD_OUT |= {"Bangladesh": 165, "Russia": 146, "Mexico": 129, "Ethiopia": 115}
HELD_OUT |= {"Philippines": 110, "Egypt": 102, "Congo (Kinshasa)": 90}
EARLY_DAYS = 120

Outbreak = tuple[str, str, pd.DataFrame, float]
"""Its group, its name, its daily reports and its population."""


def series(file: Path, **options: str) -> pd.DataFrame:
    return read(DataSource(file=str(file), **options)).table.query("days > 0")


def bundled(*, held_out: bool) -> Iterator[Outbreak]:
    data = BUNDLE / "data"
    if held_out:
        rows = series(data / "shanghai_2020_cases.csv", value_column="confirmed", kind="cumulative")
        yield "Cities", "Shanghai 2020", rows, 24.9e6
        return
    rows = series(data / "china_2020_cases.csv", value_column="wuhan_confirmed", kind="cumulative")
    yield "Cities", "Wuhan 2020", rows, 11.2e6
    rows = series(data / "shanghai_2022_city.csv", value_column="net_new_cases")
    yield "Cities", "Shanghai 2022", rows, 24.9e6
    people = pd.read_csv(data / "shanghai_districts.csv", index_col=0)["population_2020"]
    for name, rows in series(data / "shanghai_2022_districts.csv").groupby("region"):
        yield "Shanghai's districts", str(name), rows, float(people[name])


def countries(file: Path, millions: dict[str, int]) -> Iterator[Outbreak]:
    table = series(file, kind="cumulative")
    for name, people in millions.items():
        rows = table[table["region"] == name]
        hundredth = rows.loc[rows["value"].cumsum() >= 100, "date"].min()
        early = rows[(rows["date"] - hundredth).dt.days.between(0, EARLY_DAYS - 1)]
        yield f"Countries, {EARLY_DAYS} days from the 100th case", name, early, people * 1e6
        yield "Countries, whole series", name, rows, people * 1e6


def forecasts(rows: pd.DataFrame, people: float) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as scratch:
        file, folder = Path(scratch, "cases.csv"), Path(scratch, "outbreak")
        rows[["date", "value"]].to_csv(file, index=False)
        source = DataSource(file=str(file), kind="daily")
        write_project(folder, source, read(source), people, "seir-hospital")
        whole = {"clock": {"first_day": -2000}, "analyses": {"backtest": {"origins": 1000}}}
        study = load_study("outbreak", folder, **whole)
        return study.analyze("backtest")["details"]


def report(name: str, rows: pd.DataFrame) -> None:
    found = scores(rows)
    numbers = [found[x] for x in ("log_error", "log_error_trend", "log_error_last_value")]
    numbers += [found["log_error"] / found["log_error_trend"], found["coverage_90"]]
    count = len(rows.groupby(["outbreak", "origin"]))
    print(f"{name:<60}{count:>9}", *(f"{x:>8.3f}" for x in numbers), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("outbreaks", choices=["development", "held-out"])
    parser.add_argument("--countries", type=Path, metavar="FILE")
    parser.add_argument("--group", default="", help="only the groups whose name holds this")
    given = parser.parse_args()
    held_out = given.outbreaks == "held-out"
    outbreaks = list(bundled(held_out=held_out))
    if given.countries:
        outbreaks += countries(given.countries, HELD_OUT if held_out else DEVELOPMENT)
    else:
        print("No --countries, so only the bundled outbreaks are used.", file=sys.stderr)
    print(f"{'':<60}forecasts    model    trend     last    ratio coverage")
    for group in dict.fromkeys(x[0] for x in outbreaks if given.group in x[0]):
        tables = []
        for _, name, rows, people in (x for x in outbreaks if x[0] == group):
            tables.append(forecasts(rows, people).assign(outbreak=name))
            report(f"  {name}", tables[-1])
        report(group, pd.concat(tables))


if __name__ == "__main__":
    main()
