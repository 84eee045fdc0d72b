"""Conda files and cluster profiles. `.ci/envs` and `.ci/slurm` run jobs with them."""

import re
import runpy

import pytest

from lockdownlab.commands.run import _with_bundled_profiles
from lockdownlab.config.project import BUNDLE
from lockdownlab.config.yaml_file import read_yaml

PROFILES = BUNDLE / "workflow/profiles"
RULES = "".join(path.read_text("utf-8") for path in BUNDLE.glob("workflow/rules/*.smk"))


def test_the_conda_files_follow_the_imports_and_the_lock():
    expected = runpy.run_path(str(BUNDLE / ".ci/write_envs.py"))["files"]()
    found = {path: path.read_text("utf-8") for path in BUNDLE.glob("envs/*.yaml")}
    assert found == expected, "Run: uv run python .ci/write_envs.py"


def test_every_rule_has_a_log_resources_and_an_environment():
    rules = re.split(r"^ *rule\b.*:$", RULES, flags=re.MULTILINE)[1:]
    assert len(rules) > 10
    for rule in rules:
        assert all(word in rule for word in ("log:", "mem_mb=", "runtime=", "conda:")), rule


def test_the_profiles_differ_only_in_their_executor():
    slurm, generic = (read_yaml(PROFILES / x / "config.yaml") for x in ("slurm", "generic"))
    assert slurm | {"executor": "cluster-generic"} == generic
    assert "set-resources" not in slurm  # they would replace those that follow a job's size
    assert set(slurm["group-components"]) == set(re.findall(r'group:\s+"(\w+)"', RULES))


@pytest.mark.parametrize("form", ["--profile {}", "--profile={}"])
def test_a_profile_s_name_means_the_user_s_own_or_else_the_bundled_one(form, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "XDG_CONFIG_HOME", "XDG_CONFIG_DIRS"):
        monkeypatch.setenv(variable, str(tmp_path))
    given = ("slurm", *form.format("slurm").split())
    found = " ".join(_with_bundled_profiles(given, PROFILES))
    assert found == "slurm " + form.format(PROFILES / "slurm")
    (tmp_path / "slurm").mkdir()
    assert tuple(_with_bundled_profiles(given, PROFILES)) == given
