"""The reader's options, which `init` and `read` share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from lockdownlab.config.data import DataSource
    from lockdownlab.ingest.dataset import Dataset

Command = TypeVar("Command", bound=Callable[..., Any])
CASE_KINDS = ("daily", "weekly", "monthly", "new", "cumulative", "active", "linelist")

_TEXT_OPTIONS = {
    "--date-column": ("HEADER", "The column of dates."),
    "--value-column": ("HEADER", "The column of counts."),
    "--region-column": ("HEADER", "The column of regions."),
    "--region": ("NAME", "Keep only this region."),
    "--date-format": ("FORMAT", "How dates are written, such as %d/%m/%Y."),
    "--encoding": ("NAME", "The text's encoding, such as gbk or cp1252."),
    "--sheet": ("NAME", "A workbook's sheet, by name or number; 1+2 adds two up."),
}


def reader_options(*kinds: str) -> Callable[[Command], Command]:
    """Adds the options; whatever is left out is inferred."""

    def decorate(command: Command) -> Command:
        help_text = "Any other data setting, such as duplicates=sum or 'minus=[deaths]'."
        command = click.option(
            "--set", "others", multiple=True, metavar="KEY=VALUE", help=help_text
        )(command)
        help_text = "How weeks are numbered: from Monday (iso) or from Sunday (mmwr)."
        command = click.option("--weeks", type=click.Choice(["iso", "mmwr"]), help=help_text)(
            command
        )
        for flag, (placeholder, text) in reversed(_TEXT_OPTIONS.items()):
            command = click.option(flag, metavar=placeholder, help=text)(command)
        help_text = "What the file holds; 'new' is the new cases since the report before."
        return click.option("--kind", type=click.Choice(kinds), help=help_text)(command)

    return decorate


def read_with_notes(file: str, options: dict[str, Any]) -> tuple["DataSource", "Dataset"]:
    """Read a file as the options say, and tell on standard error what was inferred."""
    from lockdownlab.config.data import DataSource
    from lockdownlab.config.yaml_file import parse_assignments
    from lockdownlab.ingest.reader import read

    given = {key: value for key, value in options.items() if key != "others" and value is not None}
    source = DataSource.parse(parse_assignments(options["others"]) | given | {"file": file})
    dataset = read(source)
    click.echo(dataset.summary(), err=True)
    for note in dataset.notes:
        click.echo(f"Note: {note}", err=True)
    for warning in dataset.warnings:
        click.secho(f"Warning: {warning}", err=True, fg="yellow")
    return source, dataset
