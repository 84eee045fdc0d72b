"""`lockdownlab read`."""

from typing import Any

import click

from lockdownlab.commands.reading import CASE_KINDS, read_with_notes, reader_options


@click.command(short_help="Show a data file as the pipeline would see it.")
@click.argument("file")
@reader_options(*CASE_KINDS, "index", "regions", "origin-destination", "strata", "contacts")
@click.option(
    "--all-columns",
    is_flag=True,
    help="Add the days that each value covers, and the ranges of suppressed counts.",
)
def read(file: str, all_columns: bool, **options: Any) -> None:
    """Print FILE as the pipeline would see it: CSV of date,region,value.

    FILE is CSV, TSV, xlsx, xls, ods, Parquet or JSON, and may be compressed.
    For every kind of case report but 'active', value is new cases since the previous report.
    What was inferred or changed goes to standard error. Each option is also a study setting.

    \b
      lockdownlab read totals.csv --kind cumulative --region "Sri Lanka"
      lockdownlab read book.xlsx --sheet 2 > tidy.csv
    """
    from lockdownlab.csv_file import csv_text

    _, dataset = read_with_notes(file, options)
    is_series = "date" in dataset.table and dataset.kind != "regions"
    columns = (
        ["date", "region", "value"] if is_series and not all_columns else dataset.table.columns
    )
    table = dataset.table[columns]
    click.echo(csv_text(table).encode(), nl=False)
