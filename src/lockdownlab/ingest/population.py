"""Populations that a file of reports gives in a column of their own."""

from pathlib import Path

from lockdownlab.config.data import DataSource
from lockdownlab.errors import DataError
from lockdownlab.ingest.findings import quote, quote_all
from lockdownlab.ingest.reader import read


def population_column(source: DataSource, header: str, root: Path = Path()) -> dict[str, float]:
    """Each region's latest value under `header`, in the file of reports that `source` describes.

    Regions are found as for the reports, and the populations of age groups add up as cases do.
    """
    as_level = {"value_column": header, "kind": "active", "signal": None, "scale": 1.0}
    unadjusted = {"plus": [], "minus": [], "blanks": None, "ends": None, "duplicates": "last"}
    table = read(source.model_copy(update=as_level | unadjusted), root).table
    people = table.groupby("region")["value"].last()
    if (people <= 0).any():
        raise DataError(
            f"{source.file}: the population under {quote(header)} is not above 0 for "
            f"{quote_all(people.index[people <= 0])}. Correct it."
        )
    return {str(region): float(count) for region, count in people.items()}
