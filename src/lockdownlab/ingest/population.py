"""Populations that a file of reports gives in a column of their own."""

from pathlib import Path

from lockdownlab.config.base import dump
from lockdownlab.config.data import DataSource
from lockdownlab.errors import DataError
from lockdownlab.ingest.findings import quote, quote_all
from lockdownlab.ingest.reader import read

_ABOUT_VALUES = (
    *("signal", "plus", "minus", "scale", "blanks", "absent", "regions_in_header", "ends"),
    *("incomplete", "backlogs", "gaps"),
)
"""The settings that describe the reports, as opposed to the table."""


def population_column(source: DataSource, header: str, root: Path = Path()) -> dict[str, float]:
    """Each region's latest value under `header`, in the file of reports that `source` describes.

    Regions are found as for the reports, and the populations of age groups add up as cases do.
    """
    reading = {"kind": "active", "value_column": header, "duplicates": "last"}
    table = read(DataSource.parse(dump(source, skip=_ABOUT_VALUES) | reading), root).table
    people = table.groupby("region")["value"].last()
    if (people <= 0).any():
        raise DataError(
            f"{source.file}: the population under {quote(header)} is not above 0 for "
            f"{quote_all(people.index[people <= 0])}. Correct it."
        )
    return {str(region): float(count) for region, count in people.items()}
