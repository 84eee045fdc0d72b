"""Rows that repeat a key, such as a region and date."""

from collections.abc import Callable

import pandas as pd

from lockdownlab.config.data import DataSource, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.findings import Findings, listing


def settle_duplicates(
    records: pd.DataFrame,
    key: list[str],
    describe: Callable[[pd.DataFrame], str],
    source: DataSource,
    findings: Findings,
    advice: str = "",
) -> pd.DataFrame:
    """Leave one record per `key`, by the declared rule. `describe` lists records in a message."""
    is_repeat = records.duplicated(key)
    if not is_repeat.any():
        return records
    repeated = describe(records[is_repeat].drop_duplicates(key))
    if source.duplicates == "sum":
        findings.note(f"Added up the repeated rows of {repeated}.")
        sums = {column: "sum" for column in ("value", "slack") if column in records}
        return records.groupby(key, as_index=False).agg(sums | {"row": "first"})
    if source.duplicates != "refuse":
        findings.note(f"Kept the {source.duplicates} of the repeated rows of {repeated}.")
        return records.drop_duplicates(key, keep=source.duplicates)
    distinct = records.drop_duplicates([*key, "value"])
    conflicts = distinct[distinct.duplicated(key)].drop_duplicates(key)
    if len(conflicts):
        rows = distinct.merge(conflicts[key].head(1))["row"]
        raise DataError(
            f"duplicate rows give different values for {describe(conflicts)}; the first are rows "
            f"{listing(rows, len(rows))}. {advice}Correct them, or use "
            f"{option('duplicates', 'sum')}, whose other choices are first and last."
        )
    findings.warn(
        f"Duplicate rows with equal values are counted once: {repeated}. To add them up, use "
        f"{option('duplicates', 'sum')}."
    )
    return distinct
