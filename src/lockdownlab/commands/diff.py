"""`lockdownlab diff`: compare two sets of results."""

from pathlib import Path

import click

from lockdownlab.errors import ConfigError, DataError, LockdownlabError, located

_LINES_SHOWN, _ROWS_SHOWN = 20, 3


class _Trouble(click.ClickException):
    exit_code = 2  # as in diff(1), where 1 means that there are differences


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(path_type=Path), metavar="[OLD NEW]")
@click.option(
    "--directory",
    "-d",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=Path(),
    help="The project's folder, from which the other paths count.",
)
@click.option("--json", "form", flag_value="json", help="Print JSON.")
@click.option("--markdown", "form", flag_value="markdown", help="Print Markdown.")
@click.option("--html", "form", flag_value="html", help="Print a page, with curves overlaid.")
@click.option("--exit-code", is_flag=True, help="Exit with 1 if any result differs.")
@click.option("--tolerance", type=float, help="Relative change that counts as noise.")
@click.option("--absolute-tolerance", type=float, help="Absolute change that counts as noise.")
@click.option("--all", "everything", is_flag=True, help="List every change, not only the largest.")
@click.option(
    "--save-baseline",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Instead, write the headline metrics (with --all, every one) of the folders given, or of "
    "results/, to this CSV file.",
)
def diff(
    folders: tuple[Path, ...],
    directory: Path,
    form: str | None,
    exit_code: bool,
    tolerance: float | None,
    absolute_tolerance: float | None,
    everything: bool,
    save_baseline: Path | None,
) -> None:
    """Compare two result folders, or the last run with the one before.

    OLD and NEW are each a project's folder, its results folder, or one study's folder in that.
    OLD may also be a baseline file.
    """
    if len(folders) not in (0, 2) and not save_baseline:
        raise click.UsageError("give two folders, OLD and NEW, or none.")
    folders = tuple(directory / folder for folder in folders)
    tolerances = {"relative": tolerance, "absolute": absolute_tolerance}
    try:
        if save_baseline:
            _save(directory / save_baseline, folders or (directory / "results",), everything)
        elif _show(folders, directory, form, tolerances, everything) and exit_code:
            raise SystemExit(1)
    except LockdownlabError as error:
        raise _Trouble(str(error)) from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _Trouble(f"{error.filename}: {error.strerror}.") from None


def _show(
    folders: tuple[Path, ...],
    directory: Path,
    form: str | None,
    tolerances: dict[str, float | None],
    every: bool,
) -> bool:
    """Print the comparison, and say whether any result differs."""
    from lockdownlab.config.project import Project
    from lockdownlab.config.variants import Tolerance
    from lockdownlab.report.diff.changes import Diff
    from lockdownlab.report.diff.compare import ROWS_LISTED, compare_all, pairs_in
    from lockdownlab.report.diff.formats import as_json, as_markdown, as_text

    given = {key: value for key, value in tolerances.items() if value is not None}
    usual = dict(Project(directory).settings.diff_tolerance)
    with located("tolerance"):
        tolerance = Tolerance.parse(usual | given)
    labels = [str(folder) for folder in folders]
    notes: list[str] = []
    if not folders:
        folders, notes = _last_two_runs(directory)
        labels = ["the run before", "the last run"]
    pairs = pairs_in(*folders)
    listed = None if every else ROWS_LISTED
    found = Diff(labels[0], labels[1], tolerance, compare_all(pairs, tolerance, listed), notes)
    if form == "json":
        text = as_json(found)
    elif form == "html":
        from lockdownlab.report.diff.page import as_html

        text = as_html(found, pairs, None, listed)
    else:
        limits = (None, None) if every else (_LINES_SHOWN, _ROWS_SHOWN)
        text = (as_markdown if form == "markdown" else as_text)(found, *limits)
    # Files and pages are UTF-8, whatever the terminal uses.
    click.echo(text.encode() if form else text, nl=False)
    return found.results_differ


def _last_two_runs(directory: Path) -> tuple[tuple[Path, Path], list[str]]:
    from lockdownlab.report.diff.history import History

    history = History(directory)
    if not history.last.is_dir():
        raise DataError(
            "no run has finished in this folder. Run the workflow, name the project's folder with "
            "--directory, or give two result folders."
        )
    notes = ["A later run has not finished, and is left out."] * history.unfinished.exists()
    if not history.previous.is_dir():
        notes.append("Only one run has made results here. Change a setting and run again.")
        return (history.last, history.last), notes
    return (history.previous, history.last), notes


def _save(file: Path, folders: tuple[Path, ...], everything: bool) -> None:
    from lockdownlab.report.diff.baseline import save_baseline
    from lockdownlab.report.diff.compare import studies_in

    if file.suffix != ".csv":
        raise ConfigError(f"{file}: a baseline is a CSV file. End its name in .csv.")
    studies = {name: study for folder in folders for name, study in studies_in(folder).items()}
    click.echo(f"Wrote {save_baseline(file, studies, everything):,} metrics to {file}.", err=True)
