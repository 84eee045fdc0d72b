"""The weekly-lockdown study, against an independent implementation and a plain loop."""

import itertools
import math

import numpy as np
import pytest
from fairness import assert_fair
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab import load_study
from lockdownlab.report.results import StudyResults
from lockdownlab.steps.plan import Plan

RATIOS = list(itertools.product(range(1, 6), repeat=2))
OPEN, FOUR = "0" * 52, "1111".ljust(52, "0")
LONG, MITIGATING = ("0" + "1" * 39).ljust(52, "0"), "000010110101".ljust(52, "0")

# From an independent implementation: a row for each k2, a column for each k3.
LOSSES = {
    "13w": [
        [12962.5, 13706.3, 14053.7, 14401.1, 14748.5],
        [17448.8, 18232.9, 19017.0, 19720.5, 20067.9],
        [21935.0, 22719.1, 23503.3, 24287.4, 25071.5],
        [26421.2, 27205.4, 27989.5, 28773.6, 29557.8],
        [30907.4, 31691.6, 32475.7, 33259.9, 34044.0],
    ],
    "52w": [
        [49788.6, 87532.9, 87549.7, 87566.5, 87583.3],
        [49788.6, 99577.2, 137549.7, 137566.5, 137583.3],
        [49788.6, 99577.2, 149365.8, 187566.5, 187583.3],
        [49788.6, 99577.2, 149365.8, 199154.4, 237583.3],
        [49788.6, 99577.2, 149365.8, 199154.4, 248391.0],
    ],
    "52w_extinction": [
        [26354.4, 26354.5, 26354.6, 26354.6, 26354.7],
        [48862.7, 48862.8, 48862.9, 48862.9, 48863.0],
        [49788.6, 71371.1, 71371.2, 71371.2, 71371.3],
        [49788.6, 93879.4, 93879.5, 93879.5, 93879.6],
        [49788.6, 99577.2, 116387.8, 116387.8, 116387.9],
    ],
}
LOSSES["13w_extinction"] = LOSSES["13w"]


def by_hand(locked_days, extinction=0.0):
    """Severe cases, from the paper's equations (7) to (12)."""
    people = 24_894_320
    susceptible, exposed, mild, severe, cases = people - 25, 23, 2, 0, 0
    for day, locked in enumerate(locked_days, start=1):
        infections = (0.25 if locked else 7.5) * 0.251 * susceptible * (mild + severe) / people
        susceptible, exposed, mild, severe, cases = (
            susceptible - infections,
            exposed + infections - exposed / 3,
            mild + 0.998 * exposed / 3 - mild / 5,
            severe + 0.002 * exposed / 3 - severe / 5,
            cases + severe / 5,
        )
        if day % 7 == 0 and exposed + mild + severe < extinction:
            exposed = mild = severe = 0
    return cases


def distress(plan):
    return sum(1 / (1 + math.exp(7 - 1.7 * len(run))) for run in plan.split("0") if run)


@pytest.fixture(scope="module")
def study():
    return load_study("weekly-lockdown")


@pytest.fixture(scope="module")
def results(study):
    return StudyResults(study.context)


@settings(max_examples=25)
@given(plan=st.text("01", min_size=1, max_size=52), extinction=st.sampled_from([0, 1, 1.5, 40]))
def test_any_plan_scores_as_in_a_plain_loop(study, plan, extinction):
    weeks = [int(x) for x in plan]
    values = {"lockdown": {"values": weeks, "every": 7}, "extinction_below": extinction}
    runs = study.simulate(7 * len(plan) + 1, values)
    assert runs["severe_so_far"][0, -1] == pytest.approx(by_hand(np.repeat(weeks, 7), extinction))
    assert runs["distress_so_far"][0, -1] == pytest.approx(distress(plan))
    assert runs["weeks_locked"][0, -1] == sum(weeks)


@pytest.mark.parametrize(
    ("metric", "expected", "tolerance"),
    [
        ("best_loss.13w.1-1-1", 12962.53, 0.05),
        ("best_loss.13w.1-2-3", 19017.03, 0.05),
        ("best_loss.52w.1-1-2", 87532.87, 0.05),
        ("best_loss.52w.1-5-5", 248391.03, 0.05),
        ("elbow.contacts", 7.5, 0.01),
        ("elbow.exposed", 21, 0.01),
        ("last_day.elbow", 5, 0),
        ("loss.elbow", 0.0089, 5e-5),
        ("loss_13w.open", 49788.3, 0.05),
        ("infected_day_28.four_weeks", 1.35, 0.005),
        ("severe_cases.four_weeks_extinction", 0.06, 0.005),
        ("peak.open", 10.37e6, 5e3),
        ("peak_date.open", 37, 0),
    ],
)
def test_reference_values(results, metric, expected, tolerance):
    assert results.metrics[metric] == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("case", LOSSES)
def test_every_ratio_has_its_known_optimum(study, results, case):
    found = [results.metrics[f"best_loss.{case}.1-{k2}-{k3}"] for k2, k3 in RATIOS]
    assert found == pytest.approx(np.ravel(LOSSES[case]), abs=0.06)
    assert set(study.optimize(case[:3])["outcomes"].quality) == {"proved"}


def test_only_plans_that_postpone_the_wave_are_warned_of(study):
    year = study.optimize("52w")["outcomes"]
    assert set(year.plan) == {OPEN, FOUR, LONG, MITIGATING}
    assert (year.note.str.contains("past the horizon") == (year.plan == LONG)).all()
    assert study.optimize("13w")["outcomes"].note.str.contains("past the horizon").all()


def test_the_actual_lockdown_is_april_and_may(results):
    cases = by_hand([31 <= day <= 91 for day in range(364)])
    expected = 9 * 961.52 + 50_000 * distress("1" * 9) + cases
    assert results.metrics["loss.actual"] == pytest.approx(expected)


def test_our_fit_leads_to_the_same_plans(study):
    plans = study.optimize("year")["outcomes"].set_index(["basis", "case"]).plan
    assert plans["elbow"].tolist() == plans["configured"].tolist() == [OPEN, FOUR]


def test_the_strong_search_reaches_every_optimum_and_the_papers_does_not(study):
    runs = study.analyze("genetic")["details"]
    strong, paper = (runs[runs.search == name] for name in ("strong", "paper"))
    assert strong.objective.tolist() == pytest.approx(study.optimize("52w")["outcomes"].loss)
    assert (paper.simulations == 8 * 501).all()
    assert 5 < paper.excess.median() < 25  # an independent implementation found 12 and 19
    for run in paper[paper.case == "52w"].itertuples():
        cases = by_hand(np.repeat([int(x) for x in run.plan], 7))
        policy = 961.52 * run.plan.count("1") + run.k2 * 50_000 * distress(run.plan)
        assert run.objective == pytest.approx(policy + run.k3 * cases)


def test_the_exact_front_holds_the_optimum_of_every_ratio(study):
    front = study.analyze("front_13w")["summary"]
    least = [
        (front.economic_cost + k2 * 50_000 * front.distress + k3 * front.severe_cases).min()
        for k2, k3 in RATIOS
    ]
    assert least == pytest.approx(np.ravel(LOSSES["13w"]), abs=0.06)


def test_a_rule_ends_an_outbreak_that_the_calendar_misses(results):
    metrics = results.metrics
    assert metrics["loss.triggers.rule"] == pytest.approx(metrics["best_loss.year_extinction"])
    for surprise in ("more_cases", "leaky"):
        assert metrics[f"severe_cases.triggers.rule.{surprise}"] < 1
        assert metrics[f"severe_cases.triggers.calendar.{surprise}"] > 49_000


def test_the_ledger(study, results):
    assert_fair(study)
    claims = results.claims.set_index("claim").verdict
    table = claims[claims.index.str.startswith("Best 13-week plan at")]
    matching = [claim[-5:] for claim in table.index[table == "reproduced"]]
    assert (len(table), matching) == (25, ["1-2-3", "1-3-3", "1-3-4", "1-3-5", "1-4-5"])


def test_every_table_and_the_plan_figures_are_made(study):
    assert all(study.table(name).cells for name in study.settings.tables)
    assert study.table("table3-plans").values["same"].sum() == 5
    locked = study.figure("plans-52w").axes[1].collections[0].get_array()
    assert locked.sum() == 21 * 4


@pytest.mark.parametrize(
    "parameters", [{"contacts_open": 7.0}, {"contacts_open": 14.0}, {"contacts_locked": 1.0}]
)
def test_a_variant_is_proved_too_under_its_parents_names(study, parameters):
    variant = study.changed(parameters=parameters).optimize("year")
    assert variant.metrics.keys() == study.optimize("year").metrics.keys()
    assert variant.metrics != study.optimize("year").metrics
    assert set(variant["outcomes"].quality) == {"proved"}


def test_a_changed_weight_leaves_the_tables_of_all_ratios_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "weekly-lockdown"
    before, after = (
        Plan({"run": [name], "studies": {name: {"constants": {"k3": k3}}}}) for k3 in (1, 2)
    )
    tasks = (task for task, _ in before.studies[name].tasks())
    stale = [x.name for x in tasks if before.job_of(name, x).hash != after.job_of(name, x).hash]
    assert stale == ["plans", "year", "triggers"]
