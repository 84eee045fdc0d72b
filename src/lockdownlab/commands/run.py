"""`lockdownlab run`."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import click

_SETS_CORES = re.compile(r"-[a-zA-Z]*?[cj](\d*|all)|--(cores|jobs|profile|workflow-profile)(=.*)?")


class _PassingOn(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # click drops the first "--", which Snakemake needs between --config and a target.
        return super().parse_args(ctx, args if "--help" in args else ["--", *args])


@click.command(
    cls=_PassingOn,
    short_help="Run the workflow on this folder's studies.",
    context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(arguments: tuple[str, ...]) -> None:
    """Run the workflow on this folder's config/ or, with none, on the five bundled studies.

    Results go to results/ and figures/; open results/report.html first. Only what a change
    affects is run again. --verbose shows Snakemake's own account of each job in place of the
    progress display. Other ARGUMENTS are Snakemake's, and -h lists them all:

    \b
      lockdownlab run --cores 8
      lockdownlab run --dry-run
      lockdownlab run --profile slurm
      lockdownlab run results/my-outbreak/metrics.csv
      lockdownlab run --configfile variant.yaml
      lockdownlab run --directory my-outbreak --config effort=10
    """
    from lockdownlab.config.project import BUNDLE
    from lockdownlab.terminal.chatter import VERBOSE

    if "--verbose" in arguments:
        # A second --verbose reaches Snakemake, for which it means debugging messages.
        place = arguments.index("--verbose")
        arguments, os.environ[VERBOSE] = arguments[:place] + arguments[place + 1 :], "1"
    has_cores = "SNAKEMAKE_PROFILE" in os.environ or any(map(_SETS_CORES.fullmatch, arguments))
    # -P keeps a stray module in the user's folder from shadowing a library.
    command = [sys.executable, "-P", "-m", "snakemake", *([] if has_cores else ["--cores=all"])]
    arguments = tuple(_with_bundled_profiles(arguments, BUNDLE / "workflow/profiles"))
    os.execv(sys.executable, [*command, f"--snakefile={BUNDLE / 'Snakefile'}", *arguments])


def _with_bundled_profiles(arguments: tuple[str, ...], bundled: Path) -> Iterator[str]:
    """A profile's name means the bundled one, unless the user has one of that name."""
    from platformdirs import site_config_path, user_config_path

    own = (Path(), user_config_path("snakemake"), site_config_path("snakemake"))
    for before, argument in zip(("", *arguments), arguments, strict=False):
        name = argument.removeprefix("--profile=")
        names_profile = before == "--profile" or name != argument
        is_bundled = names_profile and (bundled / name / "config.yaml").is_file()
        if is_bundled and not any((folder / name).exists() for folder in own):
            argument = argument.removesuffix(name) + str(bundled / name)
        yield argument
