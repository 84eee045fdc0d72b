"""`lockdownlab check`."""

from pathlib import Path
from typing import Any

import click

from lockdownlab.errors import LockdownlabError, located


@click.command(short_help="Validate the settings and data, running nothing.")
@click.argument("studies", nargs=-1)
@click.option(
    "--directory",
    "-d",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=Path(),
    help="The project's folder, if not this one.",
)
@click.option(
    "--configfile",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    multiple=True,
    help="Settings to lay over config/config.yaml.",
)
def check(studies: tuple[str, ...], directory: Path, configfile: tuple[Path, ...]) -> None:
    """Validate the settings and data of STUDIES, by default all, and how they fit together.

    Nothing is run or written. The exit status is 1 if a study is not valid; warnings leave it 0.
    """
    from lockdownlab.checks import check_study
    from lockdownlab.config.project import Project
    from lockdownlab.config.yaml_file import read_yaml
    from lockdownlab.inheritance import merge
    from lockdownlab.study import Study
    from lockdownlab.sweeps import sweep_variants

    overrides: dict[str, Any] = {}
    for path in configfile:
        overrides = merge(overrides, read_yaml(path), keep_nulls=True)
    project, faults = Project(directory, overrides), 0
    if not (directory / "config").is_dir() and not overrides:
        click.echo("There is no config/ here, so these are the bundled studies.", err=True)
    for name in studies or project.names:
        try:
            study = Study(name, project.study(name), project)
            warnings = study.check()
            for sweep in study.settings.sweeps:
                with project.located_in(name), located(f"sweeps.{sweep}"):
                    sweep_variants(project, name, sweep, check_study)
        except LockdownlabError as error:
            faults += 1
            click.secho(f"Error: {error}", err=True, fg="red")
            continue
        for warning in warnings:
            click.secho(f"Warning: {name}: {warning}", err=True, fg="yellow")
        tasks, data = len(list(study.settings.tasks())), len(study.settings.data)
        click.echo(f"{name}: valid (data: {data}, tasks: {tasks})")
        if study.settings.clock.follows:
            click.echo(f"{name}: the last report is of {study.context.study.clock.date(0)}")
    if faults:
        raise SystemExit(1)
