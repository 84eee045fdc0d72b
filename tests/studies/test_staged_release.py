"""The staged-release study, against an independent implementation and the laws of its model."""

import datetime as dt

import numpy as np
import pytest
from fairness import assert_fair
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab import load_study
from lockdownlab.config.base import dump
from lockdownlab.config.project import Project
from lockdownlab.report.listing import tables_of
from lockdownlab.report.results import StudyResults
from lockdownlab.study import Study

DIAGNOSIS = (0, 20, 40, 60, 80, 100)


@pytest.fixture(scope="module")
def study():
    return load_study("staged-release")


@pytest.fixture(scope="module")
def results(study):
    return StudyResults(study.context)


def strategies(results, outcome):
    return [results.metrics[f"{outcome}.strategy_{number}"] for number in range(1, 17)]


@pytest.mark.parametrize(
    ("metric", "expected", "tolerance"),
    [
        ("final_size", 607_383, 10),
        ("june_cases.strategy_4", 148.5, 0.3),
        ("june_cases.strategy_16", 3786.8, 5),
        ("averted_pct.14_days_earlier", 96.5, 0.1),
        ("contact_level.cap_10.diagnosis_40", 0.566, 0.01),
        ("sse_millions.published", 226.9, 0.5),
        ("sse_millions.interval_fit", 202.6, 0.5),
        ("sse.wide_sqrt", 102.2e6, 0.1e6),
        ("sse.anchored", 198.6e6, 0.1e6),
        ("june_cases.strategy_4.interval_fit", 286, 1),
        ("normal_reproduction.baseline.anchored", 1.36, 0.005),
        ("peak.baseline", 23_250, 1),
        ("end_of_may.baseline", 20.6, 0.05),
        ("zero_day.baseline", 113, 0),
        ("averted_pct.3_days_earlier", 51.1, 0.05),
        ("averted_pct.5_days_earlier", 69.7, 0.05),
        ("averted_pct.7_days_earlier", 81.2, 0.05),
        ("averted_pct.10_days_earlier", 90.8, 0.05),
        ("cases.full_tracing.contacts_0.7.diagnosis_50", 7.35e6, 5e3),
        ("cases.actual_tracing.contacts_0.7.diagnosis_50", 7.81e6, 5e3),
        ("peak.full_tracing.contacts_1.diagnosis_100", 7829, 1),
        ("peak.actual_tracing.contacts_1.diagnosis_100", 22_769, 1),
        ("peak.switch_at_100", 100.8, 0.05),
        ("strict_days.switch_at_100", 39, 0),
        ("peak.observed", 27_605, 0),
    ],
)
def test_reference_values(results, metric, expected, tolerance):
    assert results.metrics[metric] == pytest.approx(expected, abs=tolerance)


def test_wide_bounds_halve_the_error_with_no_growth_at_normal_contacts(results):
    assert results.metrics["sse.wide"] < results.metrics["sse.published"] / 2
    assert results.metrics["normal_reproduction.baseline.wide"] < 0.5


def test_june_cases_of_every_strategy(results):
    expected = [51.4, 98.3, 121.6, 148.5, 193.1, 265.0, 131.2, 144.9, 164.0, 126.3, 132.3, 139.5]
    expected += [292.3, 699.7, 1665.8, 3786.8]
    assert strategies(results, "june_cases") == pytest.approx(expected, abs=0.06)


def test_risks_agree_to_the_error_of_two_samples_of_2000(results):
    risks = np.array(strategies(results, "resurgence_mean"))
    expected = np.zeros(16)
    expected[[5, 8, 14, 15]] = 63, 7, 3, 80
    error = np.sqrt(2 * expected * (100 - expected) / 2000)
    assert (abs(risks - expected) <= 3 * error + 0.5).all()


def test_a_slow_return_to_normal_only_hides_its_risk(results):
    assert results.metrics["resurgence_mean.strategy_12"] == 0
    for number in (6, 9, 12):
        assert results.metrics[f"regrowth_mean.strategy_{number}"] == pytest.approx(69, abs=4)


def test_rounding_of_beta_spans_the_published_final_size(study):
    sizes = study.simulate(200, {"beta": [0.0845, 0.0855]})["reports"].sum(axis=1)
    assert sizes == pytest.approx([576_131, 640_268], abs=10)


def test_more_contacts_or_an_earlier_release_never_give_fewer_cases(study):
    for name in ("release_map", "boundary_map"):
        outcomes = study.scenarios(name)["outcomes"]
        grid = outcomes.pivot_table("june_cases", "contact_level", "release_day").to_numpy()
        assert (np.diff(grid, axis=0) > 0).all()
        assert (np.diff(grid, axis=1) < 0).all()


def test_days_from_which_districts_stay_below_five_cases(study):
    table = study.table("tableS5-districts").values.set_index("region")
    expected = {
        "pudong": ((5, 31), (6, 15)),
        "huangpu": ((5, 28), (6, 2)),
        "hongkou": ((5, 31), (6, 21)),
        "jiading": ((5, 21), (5, 22)),
        "jinshan": ((5, 19), (5, 9)),
        "songjiang": ((5, 24), (5, 16)),
        "qingpu": ((5, 22), (5, 21)),
        "fengxian": ((5, 12), (5, 4)),
        "chongming": ((5, 13), (5, 17)),
    }
    assert len(table) == 16
    for district, days in expected.items():
        found = table.loc[district, ["reported_calm_day", "calm_day"]]
        assert [x.date() for x in found] == [dt.date(2022, *day) for day in days]


def test_joint_release_of_the_boundary(results):
    # The independent values are of fits to the authors' workbook, not to the official table.
    expected = {"no_release": 30, "11_may": 9918, "17_may": 2526, "24_may": 574}
    found = {case: results.metrics[f"june_cases.boundary.{case}"] for case in expected}
    assert found == pytest.approx(expected, rel=0.05)


def test_separate_release_is_the_sum_of_single_districts(study, results):
    total = 0
    for district in study.settings.scenarios["boundary"].regions:
        day = results.metrics[f"calm_day.district_baseline.{district}"]
        contacts = {"contacts": f"where(day < {day}, contacts, contacts_1)"}
        runs = study.simulate(122, contacts, runs_on="districts", region=district)
        total += runs["reports"][0, 92:].sum()
    assert results.metrics["june_cases.boundary.own_day"] == pytest.approx(total, rel=1e-5)


@pytest.mark.parametrize(
    ("cap", "levels"),
    [
        (10, [0.418, 0.566, 0.712, 0.857, 1]),
        (100, [0.441, 0.591, 0.739, 0.887, 1]),
        (1000, [0.465, 0.616, 0.767, 0.918, 1]),
    ],
)
def test_contacts_allowed_under_a_cap(results, cap, levels):
    # Without diagnosis there are several local optima, so that case is only held to its cap.
    found = [results.metrics[f"contact_level.cap_{cap}.diagnosis_{x}"] for x in DIAGNOSIS[1:]]
    assert found == pytest.approx(levels, abs=1e-3)
    assert max(results.metrics[f"peak.cap_{cap}.diagnosis_{x}"] for x in DIAGNOSIS) < cap * 1.00001


def test_cases_hold_steady_where_the_reproduction_number_is_one(results):
    found = [results.metrics[f"steady_level.cap_10.diagnosis_{x}"] for x in DIAGNOSIS]
    assert found == pytest.approx([0.269, 0.410, 0.550, 0.691, 0.832, 0.973], abs=6e-4)


def test_the_reproduction_number_falls_below_one_within_a_window_of_the_peak(results):
    assert 0 < results.metrics["rt.day_below_one"] - results.metrics["peak_day.observed"] <= 7


def test_the_ledger_is_fair(study):
    assert_fair(study)


def test_districts_without_travel_are_the_sum_of_single_ones(results):
    pooled = results.metrics["june_cases.boundary.17_may.districts_plain"]
    assert results.metrics["june_cases.travel_0"] == pytest.approx(pooled, rel=1e-5)
    assert results.metrics["june_cases.travel_100"] != pytest.approx(pooled, rel=0.01)


def test_the_curve_of_zero_risk_parts_the_map(study):
    risks = study.scenarios("release_map")["outcomes"]
    curve = study.analyze("zero_risk")["summary"].set_index("release_day")["contact_level"]
    is_below = risks["contact_level"] <= risks["release_day"].map(curve)
    assert ((risks["resurgence_mean"] < 1) == is_below).all()


def test_the_priced_strategies_at_full_compliance_are_the_paper_s(study):
    settings = dump(study.settings.scenarios["costs"]) | {"days": 122, "outcomes": ["june_cases"]}
    settings |= {"runs_on": ["configured"], "grid": {"compliance_pct": [100]}}
    priced = study.changed(scenarios={"costs": settings}).scenarios("costs")["outcomes"]
    own = study.scenarios("release")["outcomes"].query("basis == 'configured'")
    assert priced["june_cases"].tolist() == pytest.approx(own["june_cases"].tolist(), rel=1e-4)


def test_every_table_has_rows(study):
    assert all(len(study.table(name).values) for name in tables_of(study.settings))


def test_a_variant_has_its_parents_metrics_even_where_a_cap_cannot_be_kept(
    study, results, tmp_path
):
    changes = {"beta": 0.1, "diagnosis_quarantined": 0.5}
    given = {"extends": "staged-release", "parameters": changes, "effort": 0.2}
    project = Project(tmp_path, {"studies": {"worse": given}})
    variant = Study("worse", project.study("worse"), project)

    # Searches start at the published values whatever a variant says, so they need no repeat.
    compute = variant.context.fetch_result
    variant.context.fetch_result = lambda task: (
        study.context.result(*task)
        if task.section == "fits" and study.settings.fits[task.name].free
        else compute(task)
    )
    metrics = variant.metrics()
    assert list(metrics) == list(results.metrics)
    assert metrics["final_size"] > 2 * results.metrics["final_size"]
    assert np.isnan(metrics["restriction.cap_10.diagnosis_100"])


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(
        {
            "beta": st.floats(0, 0.15),
            "traced": st.floats(0, 1),
            "beta_quarantined": st.floats(0, 2),
            "diagnosis_quarantined": st.floats(0, 1),
        }
    )
)
def test_everyone_is_accounted_for(study, parameters):
    runs = study.simulate(200, parameters, record=list(study.settings.model.compartments))
    assert sum(runs.values())[0] == pytest.approx(24.9e6 + 10.535 + 277 + 2, rel=1e-12)
