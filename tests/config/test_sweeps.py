import pytest
from builders import settings

from lockdownlab.checks import check_study
from lockdownlab.config.project import Project
from lockdownlab.errors import ConfigError
from lockdownlab.sweeps import sweep_variants

STUDY = """
model: sir
constants: {weight: 1}
outcomes: {infected: {of: population - S}}
scenarios:
  near.term: {runs_on: configured, days: 10, outcomes: [infected]}
  later: {runs_on: configured, days: 90, outcomes: [infected]}
figures: {near: scenarios.near.term, later: scenarios.later}
"""


def project(tmp_path, text):
    return Project(tmp_path, {"studies": {"base": settings(STUDY + text)}})


def variants(tmp_path, sweep):
    return sweep_variants(project(tmp_path, f"sweeps: {{s: {sweep}}}"), "base", "s", check_study)


def test_a_grid_has_a_variant_for_each_combination(tmp_path):
    found = variants(tmp_path, "{vary: {r0: {from: 1.5, to: 2.5, step: 0.5}, weight: [1, '1e3']}}")
    points = [(x.value("r0"), x.constants["weight"]) for x in found.values()]
    assert points == [(r0, weight) for r0 in (1.5, 2, 2.5) for weight in (1, 1000)]


def test_adding_a_value_changes_no_other_variant(tmp_path):
    few, more = (variants(tmp_path, f"{{vary: {{r0: {x}}}}}") for x in ([2, 3], [1, 2, 3]))
    assert few == {name: more[name] for name in ("base.s.2", "base.s.3")}


def test_a_path_reaches_into_a_task_and_only_narrows(tmp_path):
    sweep = "{vary: {scenarios.near.term.days: [20]}, only: scenarios.near.term}"
    (variant,) = variants(tmp_path, sweep).values()
    assert {name: task.days for name, task in variant.scenarios.items()} == {"near.term": 20}


def test_only_keeps_the_figures_that_its_tasks_suffice_for(tmp_path):
    assert list(project(tmp_path, "only: scenarios.later").study("base").figures) == ["later"]


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ("{vary: {wieght: [1]}}", "Did you mean 'weight'"),
        ("{vary: {scenarios.latr.days: [1]}}", "Did you mean 'later'"),
        ("{vary: {r0: [2, -1]}}", "r0 = -1.*at least 0"),
        ("{vary: {r0: [2, 2.0]}}", "repeats a value"),
        ("{vary: {r0: [2]}, only: scenarios.latr}", "Did you mean 'later'"),
        ("{vary: {seed: {from: 1, to: 2000, step: 1}}}", "over 1,000"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_job(tmp_path, sweep, message):
    with pytest.raises(ConfigError, match=message):
        variants(tmp_path, sweep)
