"""The people of each region, from a number, a file or a column of the reports; and their trips."""

import math
import re
from pathlib import Path

import pandas as pd

from lockdownlab.config.data import DataSource
from lockdownlab.errors import ConfigError, DataError, located
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.ingest.population import population_column
from lockdownlab.ingest.reader import read
from lockdownlab.ingest.regions import describe_unmatched
from lockdownlab.simulate.inputs import column_values
from lockdownlab.starter.signals import Signal


def populations(
    given: str, source: DataSource, reports: Dataset
) -> tuple[dict[str, float], list[str]]:
    """The people in each region of the reports, and what to warn about."""
    warnings: list[str] = []
    with located("--population"):
        if Path(given).is_file():
            people, warnings = _from_table(given, source, reports)
        elif 1 <= (number := parse_number(given)) < math.inf:
            people = dict.fromkeys(reports.regions, number)
            if len(people) > 1:
                warnings.append(
                    f"The file has {len(people):,} regions, and each is given this one population. "
                    "Pass a file or a column of populations, choose one region with --region, or "
                    "add them up with --set sum_regions=true."
                )
        else:
            people = _from_column(given, source, reports)
        _require_more_people_than_cases(people, reports)
    return people, warnings


def trips_between(file: str, signal: Signal) -> pd.DataFrame:
    """`origin, destination, value` for the journeys from one region of the reports to another."""
    with located("--trips"):
        trips = read(
            DataSource(file=file, kind="origin-destination", aliases=signal.source.aliases)
        )
        regions = signal.dataset.regions
        if set(trips.regions) - set(regions):
            unmatched = describe_unmatched(signal.source.file, regions, file, trips.regions)
            raise DataError(f"every trip must join two regions of the reports. {unmatched}")
        table: pd.DataFrame = trips.table[trips.table["origin"] != trips.table["destination"]]
        if not table["value"].sum() > 0:
            raise DataError(f"{file} has no trip from one region to another. Leave it out.")
    return table


def parse_number(given: str) -> float:
    """A number that may have commas or spaces between thousands; NaN if it is none."""
    grouped = re.fullmatch(r"\d{1,3}([, ]\d{3})+(\.\d+)?", given.strip())
    try:
        return float(re.sub("[, ]", "", given) if grouped else given)
    except ValueError:
        return math.nan


def _from_column(header: str, source: DataSource, reports: Dataset) -> dict[str, float]:
    refusal = f"{header!r} is neither a file nor a number of people, such as 1200000"
    if not any(map(str.isalpha, header)):
        raise ConfigError(f"{refusal}.")
    try:
        people = population_column(source, header)
    except DataError as error:
        raise DataError(f"{refusal}, and cannot be read as a column. {error}") from None
    return {region: people[region] for region in reports.regions}


def _from_table(
    file: str, source: DataSource, reports: Dataset
) -> tuple[dict[str, float], list[str]]:
    table = read(DataSource(file=file, kind="regions", aliases=source.aliases))
    numeric = list(table.table.select_dtypes("number").columns)
    candidates = [column for column in numeric if "pop" in column.casefold()] or numeric
    if len(candidates) != 1:
        raise DataError(f"{file} needs exactly one column of numbers headed 'population'.")
    unmatched = describe_unmatched(source.file, reports.regions, file, table.regions)
    if set(reports.regions) - set(table.regions):
        raise DataError(str(unmatched))
    people = column_values(table, candidates[0], reports.regions).tolist()
    return dict(zip(reports.regions, people, strict=True)), [unmatched] if unmatched else []


def _require_more_people_than_cases(people: dict[str, float], reports: Dataset) -> None:
    how = "max" if reports.kind == "active" else "sum"
    for region, count in reports.table.groupby("region")["value"].agg(how).items():
        if not count < (own := people[str(region)]):
            raise DataError(
                f"the region '{region}' has {count:,.0f} cases, but only {own:,.0f} people. "
                "Correct the population or, if the counts are running totals, --kind."
            )
