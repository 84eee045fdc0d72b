"""Nothing that was released may disappear. Additions pass."""

import re

import pytest
from click.testing import CliRunner
from released import interface

from lockdownlab.cli import main
from lockdownlab.config.project import BUNDLE

RESULTS = BUNDLE / "results"


def undated(line):
    """A knot is named by its day, which depends on the data."""
    return re.sub(r"\[-?\d+\]", "[day]", line)


def require(name, present, start=""):
    released = {line for line in interface.recorded(name) if line.startswith(start)}
    assert released
    if missing := sorted(set(map(undated, released)) - set(map(undated, present))):
        listed = "\n".join(missing[:60])
        pytest.fail(f"{len(missing)} lines of names/{name}.txt are gone:\n{listed}", pytrace=False)


@pytest.mark.parametrize(
    "name",
    ["python", "commands", "settings", "bundle", pytest.param("workflow", marks=pytest.mark.slow)],
)
def test_released_names_remain(name):
    require(name, getattr(interface, name)())


@pytest.mark.skipif(not (RESULTS / "tutorial.ipynb").exists(), reason="needs the default run")
@pytest.mark.parametrize("name", ["columns", "metrics"])
def test_the_default_results_keep_their_names(name):
    require(name, getattr(interface, name)(RESULTS))


@pytest.mark.parametrize("kind", interface.STARTING_STUDIES)
def test_a_starting_study_keeps_its_tasks_and_tables(kind, tmp_path):
    study = interface.starting_study(kind, tmp_path)
    require("starting_names", interface.starting_names(study), f"{kind}:")


@pytest.mark.slow
@pytest.mark.parametrize("kind", interface.STARTING_STUDIES)
def test_a_starting_study_keeps_its_metrics_and_columns(kind, tmp_path):
    study = interface.starting_study(kind, tmp_path)
    require("starting_results", interface.starting_results(study), f"{kind}:")


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("--version", 0),
        ("-h", 0),
        ("no-such-command", 2),
        ("read cases.csv", 0),
        ("read absent.csv", 1),
        ("read cases.csv --kind hourly", 2),
        ("init new --cases cases.csv --population 100000", 0),
        ("init new --cases absent.csv --population 100000", 1),
        ("init new", 2),
        ("check weekly-lockdown", 0),
        ("check no-such-study", 1),
        ("schema study", 0),
        ("schema other", 2),
        ("diff", 2),
        ("diff only-one", 2),
    ],
)
def test_exit_codes(typed, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cases.csv").write_bytes((interface.HERE / "one-region.csv").read_bytes())
    assert CliRunner().invoke(main, typed, catch_exceptions=False).exit_code == code
