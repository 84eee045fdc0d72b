"""Another package's methods, installed beside ours, are used from a study like our own."""

import json
import shutil
from pathlib import Path

import pytest

PLUG_IN = Path(__file__).with_name("plug_in")
STUDY = """
model: sir
outcomes: {effort: {of: restriction, take: last}}
problems:
  plan:
    runs_on: configured
    days: 5
    decide: {restriction: {levels: [0.1, 0.4, 0.7]}}
    maximize: effort
    search: {method: level, position: 1}
analyses:
  twice: {method: doubled, problem: plan}
"""


@pytest.fixture
def project(fresh, tmp_path):
    """What an installer does: copy the package, and its metadata beside it."""
    site = shutil.copytree(PLUG_IN, tmp_path / "site")
    (metadata := site / "toy-1.0.dist-info").mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: toy\nVersion: 1.0\n")
    shutil.move(site / "entry_points.txt", metadata)
    shutil.rmtree(fresh.path / "config")
    (fresh.path / "config/studies").mkdir(parents=True)
    (fresh.path / "config/studies/own.yaml").write_text(STUDY)
    return fresh, site


@pytest.mark.slow
def test_a_plug_in_is_run_shown_and_rerun_when_its_code_changes(project):
    folder, site = project
    targets = ["results/own/doubled.json", "results/own/tables/analyses.twice.csv"]
    folder.run(*targets, PYTHONPATH=str(site))
    assert json.loads((folder.path / targets[0]).read_text()) == {"value": 0.8}
    assert (folder.path / targets[1]).read_text().split() == ["twice", "0.8"]

    with (site / "toy/doubled/run.py").open("a") as file:
        file.write("CHANGED = True\n")
    said = folder.run(*targets, "--dry-run", PYTHONPATH=str(site))
    assert "now: 'code " in said
    assert "rule analyze:" in said
    assert "rule optimize:" not in said


@pytest.mark.slow
def test_a_plug_in_has_a_schema_and_a_missing_or_broken_one_is_named(project):
    folder, site = project
    assert '"position"' in folder.command("schema", "study", PYTHONPATH=str(site))
    assert "'level' is not a 'method'" in folder.command("check", code=1)
    (site / "toy/level.py").write_text("import what_is_missing\n")
    said = folder.command("check", code=1, PYTHONPATH=str(site))
    assert "the plug-in 'level' (toy.level:Level) cannot be loaded" in said
