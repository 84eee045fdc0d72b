"""Provenance, diffs and sweeps, as the workflow makes them."""

import hashlib
import json
import math
from pathlib import Path

import pandas as pd
import pytest
from scipy.special import lambertw

from lockdownlab.config.project import Project
from lockdownlab.config.study import StudySettings
from lockdownlab.config.yaml_file import read_yaml


def final_size(r0):
    return 1e6 * (1 + lambertw(-r0 * math.exp(-r0)).real / r0)


def test_provenance_names_what_the_results_were_made_from(built):
    folder = built.path / "results/tiny"
    record = json.loads((folder / "provenance.json").read_text())
    assert (record["format"], record["seed"]) == (1, 1)
    assert record["versions"]["pandas"] == pd.__version__
    assert "lockdownlab.optimize.searches.enumeration.solve" in record["code"]
    for digest, file in (
        (record["data"]["cases"], built.path / "cases.csv"),
        (record["results"]["fits/early/curves.csv"], folder / "fits/early/curves.csv"),
    ):
        assert digest == hashlib.sha256(file.read_bytes()).hexdigest()


def test_the_recorded_settings_are_a_valid_study_and_the_same_one(built):
    recorded = StudySettings.parse(read_yaml(built.path / "results/tiny/config.yaml"))
    assert recorded == Project(built.path).study("tiny")


def test_no_result_holds_a_path_of_this_machine(built):
    assert [x for x, text in built.files("**/*.[cjy]*").items() if bytes(built.path) in text] == []


def test_jobs_use_the_one_thread_that_they_were_given(built):
    if not Path("/proc/self/task").is_dir():
        pytest.skip("this system does not list a process's threads")
    counts = (built.path / "threads.txt").read_text().splitlines()
    assert len(counts) > 15
    assert [line for line in counts if not line.startswith("1 ")] == []


def test_a_variant_is_compared_with_its_parent(built):
    table = pd.read_csv(built.path / "results/diffs/faster.csv")
    causes = table[table["kind"] == "setting"]
    assert table["kind"][0] == "setting"
    assert "parameters.r0" in list(causes["name"])
    row = table[table["name"] == "infected.open"].iloc[0]
    assert float(row["change"]) == pytest.approx(final_size(3) - final_size(2.5), rel=0.02)
    assert "data:image/png" in (built.path / "results/diffs/faster.html").read_text()


@pytest.mark.slow
def test_a_partly_built_study_has_its_causes_named(copied):
    copied.edit("config/studies/tiny.yaml", "days: 60", "days: 70")
    copied.run("results/tiny/scenarios/outlook/outcomes.csv")
    (study,) = json.loads(copied.command("diff", "--json"))["studies"]
    assert [x["name"] for x in study["causes"]] == ["scenarios.outlook.days"]
    assert {x["status"] for x in study["effects"]} <= {"changed"}
    assert "scenarios.outlook.trajectories" in [x["name"] for x in study["tables"]]
    assert "only part of the study is built" in study["notes"][0]


def test_a_sweep_agrees_with_the_variant_at_the_same_value(built):
    sweep = pd.read_csv(built.path / "results/sweeps/tiny/spread.csv")
    variant = pd.read_csv(built.path / "results/faster/metrics.csv").set_index("metric")["value"]
    assert set(sweep["r0"]) == {2, 3}
    assert sweep[sweep["r0"] == 3].set_index("metric")["value"].to_dict() == variant.to_dict()
    assert (built.path / "figures/sweeps/tiny/spread.png").read_bytes().startswith(b"\x89PNG")


def test_an_edit_in_place_is_compared_with_the_run_before(copied):
    copied.edit("config/studies/tiny.yaml", "days: 60", "days: 70")
    copied.run("results/tiny/metrics.csv")
    found = json.loads(copied.command("diff", "--json", "--exit-code", code=1))
    (study,) = found["studies"]
    causes = [(x["name"], x["old"], x["new"]) for x in study["causes"]]
    assert causes == [("scenarios.outlook.days", 60, 70)]
    assert all(x["change"] > 0 and ".outlook" in x["name"] for x in study["effects"])
    added = {table["name"]: table["added"] for table in study["tables"]}
    assert added["scenarios.outlook.trajectories"] == 10
    assert study["effects"]
    assert study["notes"] == []
