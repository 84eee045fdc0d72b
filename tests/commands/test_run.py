"""Ways to start the workflow. None has the virtual environment on PATH."""

import csv
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from lockdownlab.config.project import BUNDLE

REGIONS = ["$(touch ran) $(x", "../../up", 'it\'s "so"', "{x}; touch ran"]
FILE = "my data/../it's $(touch ran) {x} `touch ran`.csv"
STUDY = f"""\
model: sir
clock: {{start: 2024-02-29}}
data:
  cases: {{file: "{FILE}"}}
fits:
  wave: {{series: {{reports: cases}}, free: {{r0: {{min: 1, max: 9}}}}, by_region: true}}
"""


def start(program, *arguments, **variables):
    done = subprocess.run(
        [Path(sys.executable).with_name(program), *arguments],
        env=os.environ | {"PATH": os.defpath} | variables,
        start_new_session=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    return done.returncode, done.stdout


@pytest.fixture
def project(cases, write):
    def project(folder):
        Path(folder, "my data").mkdir(parents=True)
        cases(f"{folder}/{FILE}", REGIONS)
        write(f"{folder}/config/studies/small.yaml", STUDY)
        return Path(folder)

    return project


@pytest.fixture
def passed_on(command, monkeypatch):
    calls = []
    monkeypatch.setattr(os, "execv", lambda _, words: calls.append(words))
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)

    def passed_on(*arguments):
        command("run", *arguments)
        words = calls.pop()
        words.remove(f"--snakefile={BUNDLE / 'Snakefile'}")
        return words[words.index("snakemake") + 1 :]

    return passed_on


@pytest.mark.parametrize(
    "cores", ["--cores 8", "--cores=8", "-c8", "-c all", "-j 2", "-nc1", "--profile mine"]
)
def test_arguments_reach_snakemake_as_typed(passed_on, cores):
    arguments = [*cores.split(), "--config", "run=[a, b]", "--", "results/$(x) y.csv"]
    assert passed_on(*arguments) == arguments


def test_all_cores_are_used_unless_told_otherwise(passed_on):
    assert passed_on() == ["--cores=all"]
    assert passed_on("--configfile", "c1", "-n") == ["--cores=all", "--configfile", "c1", "-n"]


@pytest.mark.slow
def test_awkward_names_stay_text_and_everything_stays_in_the_directory(project, write):
    folder = project('it\'s a "folder" $(touch ran) {x}')
    write(f"{folder}/pandas.py", "raise SystemExit('a stray module was imported')")
    targets = ["figures/small/fits.wave.png", "results/small/tables/fits.wave.csv"]
    status, output = start("lockdownlab", "run", *targets, "--directory", folder)
    assert status == 0, output
    assert list(Path().iterdir()) == [folder]
    assert not [x for x in folder.rglob("*") if x.name in ("ran", "up")]
    assert all((folder / target).stat().st_size for target in targets)
    with (folder / "results/small/fits/wave/parameters.csv").open() as file:
        assert {row["region"] for row in csv.DictReader(file)} == set(REGIONS)


@pytest.mark.slow
def test_a_mistake_ends_the_run_with_one_message(project, write):
    write(f"{project('.')}/config/studies/$(touch ran).yaml", "model: sir")
    status, output = start("lockdownlab", "run")
    assert status == 1
    assert "cannot name a file" in output
    assert "Traceback" not in output
    assert not Path("ran").exists()
    assert not Path("results").exists()


@pytest.mark.slow
def test_as_a_module_it_keeps_its_recovery_and_history(project, write, command):
    project(".")
    snakefile = """\
from lockdownlab.config.project import BUNDLE

rule all:
    input: "results/scaled/data/cases.csv"
    output: "copy.csv"
    shell: "cp {input} {output}"

onsuccess:
    print("The outer hook ran.")

module lockdownlab:
    snakefile: str(BUNDLE / "Snakefile")
    config: {"studies": {"scaled": {"extends": "small", "data": {"cases": {"scale": 7}}}}}

use rule * from lockdownlab as lockdownlab_*
"""
    write("Snakefile", snakefile)
    probe = {"PYTHONPATH": str(BUNDLE / "tests/workflow/probe")}
    killed = {"KILL_BEFORE": "results/scaled/data/cases.quality.json"}
    assert start("snakemake", "--cores", "1", **probe, **killed)[0] == -signal.SIGKILL
    status, output = start("snakemake", "--cores", "1")
    assert status == 0, output
    assert "The outer hook ran." in output
    assert "Only one run" in command("diff").stdout
    with Path("copy.csv").open() as file:
        first_day = [row for row in csv.DictReader(file) if row["date"] == "2024-03-01"]
    assert sorted(float(row["value"]) for row in first_day) == [7, 14, 21, 28]
