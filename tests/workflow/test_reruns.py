import json
import shutil
from pathlib import Path

import pytest

from lockdownlab.config.project import BUNDLE
from lockdownlab.config.yaml_file import read_yaml
from lockdownlab.steps import software
from lockdownlab.steps.code_hash import PACKAGE
from lockdownlab.steps.parsed_files import read_yaml_once
from lockdownlab.steps.plan import Plan

STUDY, MODEL = "config/studies/tiny.yaml", "config/models/sir.yaml"
REPORTS = {"tiny/provenance", "tiny/summarize", "tiny/tabulate", "tiny/draw"}
TASKS = {"early", "options", "outlook", "weeks", "growth"}


def computing(jobs):
    return {job for job in jobs if job.count("/") == 2 and "/sweeps/" not in job}


def test_nothing_reruns_in_a_moved_folder_with_touched_files(copied):
    for file in (STUDY, MODEL, "cases.csv"):
        (copied.path / file).touch()
    assert "Nothing to be done" in copied.run()


def test_a_setting_reruns_its_task_and_what_follows(copied):
    copied.edit(STUDY, "starts: 2", "starts: 3")
    stale = copied.stale()
    assert computing(stale) == {"tiny/fits/early", "tiny/scenarios/outlook"}
    assert stale >= REPORTS
    assert not stale & {"faster/summarize", "faster/tabulate", "tiny/sweeps/spread"}


def test_a_data_file_reruns_what_reads_it(copied):
    with (copied.path / "cases.csv").open("a") as file:
        file.write("2024-01-23,230\n")
    expected = {"data/cases", "fits/early", "scenarios/outlook", "analyses/growth"}
    assert computing(copied.stale()) == {f"tiny/{job}" for job in expected}


def test_a_model_reruns_every_task_but_reads_no_data_again(copied):
    copied.edit(MODEL, "rate: I / infectious_days", "rate: 1.1 * I / infectious_days")
    stale = computing(copied.stale())
    assert {job.split("/")[2] for job in stale} == {*TASKS, "weeks.part-0", "weeks.part-1"}


def test_a_library_module_reruns_the_jobs_that_import_it(copied, tmp_path):
    checkout = tmp_path / "checkout"
    shutil.copytree(PACKAGE, checkout / "src/lockdownlab")
    for part in ("workflow", "envs", "config"):
        shutil.copytree(BUNDLE / part, checkout / part)
    shutil.copy(BUNDLE / "Snakefile", checkout)
    # The task's module imports this one, and no rule names it.
    with (checkout / "src/lockdownlab/calibrate/searches/least_squares/solve.py").open("a") as file:
        file.write("CHANGED = True\n")
    stale = copied.stale(f"--snakefile={checkout / 'Snakefile'}")
    assert computing(stale) == {"tiny/fits/early", "tiny/scenarios/outlook"}


def test_a_lost_file_is_rebuilt(copied):
    (copied.path / "results/tiny/analyses/growth/details.csv").unlink()
    assert computing(copied.stale()) == {"tiny/analyses/growth"}


def test_parsed_files_are_kept_by_content_and_may_be_damaged(fresh, monkeypatch):
    monkeypatch.chdir(fresh.path)
    for text in ("a: 2024-01-01", "a: '2024-01-01'", "a: 2024-01-01 10:00:00", "a: [.inf, 1, 1.0]"):
        Path("x.yaml").write_text(text)
        readings = [read(Path("x.yaml")) for read in (read_yaml, read_yaml_once, read_yaml_once)]
        assert len(set(map(repr, readings))) == 1
    for kept in Path(".lockdownlab/parsed").iterdir():
        kept.write_text("{")
    assert read_yaml_once(Path("x.yaml")) == read_yaml(Path("x.yaml"))


def jobs(overrides):
    """A job reruns when its file's name changes, as the tests above show."""
    plan = Plan({"studies": {"tiny": overrides}})
    return {x.name: plan.job_of("tiny", x) for x in plan.studies["tiny"].contents()}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"title": "Renamed", "scenarios": {"options": {"title": "Renamed"}}}, set()),
        ({"outcomes": {"peak": {"meaning": "Peak"}}}, set()),
        ({"constants": {"unused": 1, "cost_per_week": "2e4"}}, set()),
        ({"parameters": {"r0": "2.5"}}, set()),
        ({"figures": {"fit": "fits.early"}}, set()),
        ({"constants": {"cost_per_week": 1}}, {"weeks"}),
        ({"outcomes": {"peak": {"of": "R"}}}, {"options"}),
        ({"outcomes": {"infected": {"of": "R"}}}, {"options", "outlook", "weeks"}),
        ({"data": {"cases": {"kind": "active"}}}, {"cases", "early", "outlook", "growth"}),
        ({"seed": 2}, TASKS),
    ],
)
def test_only_what_a_task_depends_on_counts(fresh, monkeypatch, change, expected):
    monkeypatch.chdir(fresh.path)
    before, after = jobs({}), jobs(change)
    assert {name for name in before if before[name] != after[name]} == expected


def test_a_new_version_of_a_library_reruns_the_jobs_that_use_it(fresh, monkeypatch):
    monkeypatch.chdir(fresh.path)
    before, installed = jobs({}), software.installed
    monkeypatch.setattr(software, "installed", lambda x: "99" if x == "lmfit" else installed(x))
    after = jobs({})
    assert {name for name in before if before[name] != after[name]} == {"early", "outlook"}
    assert json.loads(Path(after["early"]).read_text())["versions"]["lmfit"] == "99"
