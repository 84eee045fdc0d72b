"""What users stored with format 1 keeps opening, running and diffing.

`project/` holds a model, a study, its results and a baseline, all made by that release. `started/`
is what its `init` wrote. Never regenerate or edit either.
"""

import csv
import json
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner
from released import interface

from lockdownlab import load_study
from lockdownlab.cli import main
from lockdownlab.simulate.result import Result

STORED = interface.HERE / "project"


@pytest.fixture
def project(tmp_path, monkeypatch):
    folder = shutil.copytree(STORED, tmp_path / "project")
    monkeypatch.chdir(folder)
    return folder


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_a_stored_study_gives_its_stored_numbers(project):
    with (project / "baseline.csv").open() as file:
        stored = {row["metric"]: float(row["value"]) for row in csv.DictReader(file)}
    study = load_study("town")
    assert study.settings.title == "An outbreak in a town"
    assert {name: study.metrics()[name] for name in stored} == pytest.approx(stored, rel=1e-4)
    assert list(study.claims()["verdict"]) == ["reproduced"]


def test_stored_results_open(project):
    fit = Result.load(project / "results/town/fits/early", "fits")
    assert fit.metrics["r0.early"] == pytest.approx(1.4778713)


def test_resolved_settings_open_as_a_study(project):
    shutil.copy("results/town/config.yaml", "config/studies/resolved.yaml")
    assert load_study("resolved").fit().metrics["r0.early"] == pytest.approx(1.4778713, rel=1e-4)


def test_stored_results_and_baselines_diff(project):
    assert command("diff", "baseline.csv", "results", "--exit-code").exit_code == 0
    metrics = project / "results/town/metrics.csv"
    metrics.write_text(metrics.read_text().replace("r0.early,1.", "r0.early,2."))
    for old in ("baseline.csv", STORED):
        done = command("diff", old, ".", "--exit-code")
        assert done.exit_code == 1
        assert "r0.early" in done.stdout


@pytest.mark.slow
def test_a_stored_project_runs_and_diffs_against_its_last_run(project):
    shutil.copytree("results/town", ".lockdownlab/runs/1/town")
    study = project / "config/studies/town.yaml"
    study.write_text(study.read_text().replace("restriction: 0.3", "restriction: 0.4"))
    # Snakemake's own records, which would say what is out of date, are not stored.
    run = [sys.executable, "-m", "lockdownlab", "run", "--cores=1", "--forceall"]
    done = subprocess.run(run, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (project / "results/report.html").is_file()

    assert json.loads(command("diff", "--json").stdout)
    done = command("diff", "--exit-code", "--tolerance=1e-4")
    assert done.exit_code == 1
    assert "infected.closed" in done.stdout
    assert "infected.open" not in done.stdout


@pytest.mark.slow
def test_a_study_that_init_wrote_still_runs():
    study = load_study("hospital", interface.HERE / "started", effort=0.05)
    study.check()
    released = {x for x in interface.recorded("starting_results") if x.startswith("hospital:")}
    assert released - set(interface.starting_results(study)) == set()
