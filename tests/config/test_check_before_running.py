"""What can be known without computing is refused by `check`, with its file and line."""

import pytest

from lockdownlab import load_study
from lockdownlab.errors import ConfigError, LockdownlabError
from lockdownlab.steps.plan import Plan
from lockdownlab.steps.plan_reports import ReportPlan

STUDY = """\
model: sir
clock: {start: 2024-01-01}
data: {cases: cases.csv}
parameters:
  population: 5000
outcomes:
  peak: {of: active, take: max}
fits:
  early:
    series: {reports: cases}
    free:
      r0: {min: 1, max: 6}
scenarios:
  options:
    runs_on: early
    days: 30
    outcomes: [peak]
    cases:
      open: {}
      shut:
        parameters: {restriction: 0.5}
analyses:
  rt: {method: reproduction, data: cases}
metrics:
  gain: "{peak.open} - {peak.shut}"
  worst: "{max:peak.*}"
  fitted: r0.early
figures:
  curves:
    panels:
      - facet: case
        levels: {Everyone: population}
        layers:
          - from: scenarios.options.trajectories
            where: {case: shut}
            y: active
          - {from: data.cases, y: value, keep: day > 2}
          - {from: analyses.rt.details, y: reproduction}
tables:
  peaks:
    rows: {from: scenarios.options.outcomes}
    columns: [case, peak]
claims:
  - {claim: It helps, source: Nowhere, computed: gain, published: 1, relation: above}
summary:
  question: Shut?
  best_policy: Yes, {{really}}.
  gain: It spares {gain:,.0f} people, of {max:peak.*}.
  certainty: R is {rt.latest:.1f}.
"""


@pytest.fixture
def written(tmp_path):
    def write(old="", new=""):
        assert old in STUDY
        (tmp_path / "config/studies").mkdir(parents=True, exist_ok=True)
        (tmp_path / "config/studies/town.yaml").write_text(STUDY.replace(old, new, 1))
        rows = "".join(f"2024-01-{day:02},{50 + day % 4}\n" for day in range(2, 22))
        (tmp_path / "cases.csv").write_text("date,cases\n" + rows)
        return tmp_path

    return write


def test_the_study_itself_is_valid(written):
    assert load_study("town", written()).check() == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("y: active", "y: activ", "unknown column .* Did you mean 'active'"),
        ("y: value", "y: count", "unknown column of data.cases"),
        ("y: reproduction", "y: rt_mean", "unknown column of analyses.rt.details"),
        ("keep: day > 2", "keep: week > 2", "unknown column"),
        ("{case: shut}", "{case: closed}", "unknown case 'closed'"),
        ("facet: case", "facet: city", "unknown column 'city'"),
        ("{Everyone: population}", "{Everyone: people}", "unknown constant"),
        ("[case, peak]", "[case, peak_low]", "unknown column 'peak_low'"),
        ("{peak.shut}", "{peak.shot}", "Did you mean 'peak.shut'"),
        ("{max:peak.*}", "{max:peek.*}", "unknown metric"),
        ("fitted: r0.early", "fitted: r1.early", "Did you mean 'r0.early'"),
        ("computed: gain", "computed: gains", "Did you mean 'gain'"),
        ("{rt.latest:.1f}", "{rt.lastest:.1f}", "Did you mean 'rt.latest'"),
        ("{restriction: 0.5}", "{restrictions: 0.5}", "Did you mean 'restriction'"),
        ("{of: active,", "{of: actives,", "Did you mean 'active'"),
        ("days: 30", "day: 30", "unknown key 'day'"),
        ("{min: 1, max: 6}", "{min: 7, max: 6}", "Swap them"),
        ("method: reproduction", "method: reproduce", "Did you mean 'reproduction'"),
    ],
)
def test_a_mistake_is_found_on_its_line(written, old, new, message):
    line = STUDY[: STUDY.index(old)].count("\n") + 1
    with pytest.raises(ConfigError, match=rf"town\.yaml: line {line}: .*{message}"):
        load_study("town", written(old, new)).check()


@pytest.mark.parametrize("action", ["check", "fit"])
def test_more_cases_than_people_are_refused(written, action):
    study = load_study("town", written("population: 5000", "population: 1000"))
    with pytest.raises(LockdownlabError, match=r"1,030 people are reported .* population is 1,000"):
        getattr(study, action)()


def test_a_run_finds_it_while_planning_the_job_that_would_fail(written, monkeypatch):
    monkeypatch.chdir(written("y: active", "y: activ"))
    reports = ReportPlan(Plan({}))
    assert reports.tabulate_job("town").inputs
    with pytest.raises(ConfigError, match="Did you mean 'active'"):
        reports.draw_job("town")


def test_a_variant_is_warned_of_its_own_metrics_only(written):
    folder = written()
    (folder / "config/studies/less.yaml").write_text(
        "extends: town\nscenarios: {options: {cases: {shut: null}}}\nmetrics: {own: peak.opn}\n"
    )
    (warning,) = load_study("less", folder).check()
    assert "metrics.own: unknown metric 'peak.opn'" in warning


@pytest.mark.parametrize(
    ("decision", "message"),
    [({"by_region": True}, "too many plans"), ({"from": 40}, "after the runs end, on day 29")],
)
def test_a_problem_that_cannot_be_searched_is_found(written, decision, message):
    folder = written()
    (folder / "places.csv").write_text("region,size\nnorth,1\nsouth,2\nwest,3\n")
    levels = {"levels": [0, 1], "every": 2, "periods": 10}
    problem = {"runs_on": "configured", "days": 30, "minimize": "peak", "search": "enumeration"}
    with pytest.raises(ConfigError, match=message):
        load_study(
            "town",
            folder,
            data={"places": {"file": "places.csv", "kind": "regions"}},
            regions={"data": "places"},
            problems={"plan": problem | {"decide": {"restriction": levels | decision}}},
        ).check()
