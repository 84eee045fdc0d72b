"""The work-resumption study, against an independent implementation and the laws of its model."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from fairness import assert_fair
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab import load_study
from lockdownlab.config.project import BUNDLE
from lockdownlab.report.results import StudyResults


@pytest.fixture(scope="module")
def study():
    return load_study("work-resumption")


@pytest.fixture(scope="module")
def results(study):
    return StudyResults(study.context)


def on(runs, name, month, day):
    return runs[name][0, runs.dates.index(dt.date(2020, month, day))]


@pytest.mark.parametrize(
    ("metric", "expected", "tolerance"),
    [
        ("rmse.new_cases", 3.04, 0.01),
        ("rmse.hospital", 5.98, 0.01),
        ("mape.new_cases.baseline", 46.3, 0.1),
        ("mape.hospital.baseline", 14.9, 0.1),
        ("cases.policy_1", 239.3, 0.2),
        ("cases.policy_4", 69.0, 0.1),
        ("prevalence_scale.baseline", 1.482, 0.002),
        ("discharge_day.baseline", 33.7, 0.05),
        ("peak.actual", 22.0, 0.05),
        ("hospital_peak.actual", 261.9, 0.1),
        ("reported_late.actual", 43, 0),
        ("leavers.actual", 21.6, 0.05),
        ("net_leavers.actual", 12.9, 0.05),
        ("rmse.hospital.constant_discharge", 17.4, 0.05),
        ("excess_pct.lunar.policy_1", 272, 1),
        ("excess_pct.lunar.policy_2", 62, 1),
        ("rebound.lunar.policy_1", 0, 0),
        ("imported_pct.policy_4.infectivity_0.25", 51, 0.5),
        ("imported_pct.policy_4.infectivity_0.7", 21, 0.5),
    ],
)
def test_reference_values(results, metric, expected, tolerance):
    assert results.metrics[metric] == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("fit", "excess", "zero_days"),
    [
        ("baseline", [247, 46, 33], [74, 49, 60, 50]),
        ("infectivity_0.25", [231, 90, 21], [69, 49, 54, 48]),
        ("infectivity_0.7", [324, 19, 53], [89, 49, 73, 52]),
        ("infectivity_1", [890, -11, 205], [np.nan, 50, np.nan, 55]),
        ("tracing_0.5", [506, 36, 79], [112, 49, 90, 52]),
        ("tracing_0.95", [177, 59, 20], [61, 49, 53, 49]),
    ],
)
def test_policies_under_each_assumption(study, fit, excess, zero_days):
    outcomes = study.scenarios("policies")["outcomes"]
    rows = outcomes[outcomes["basis"] == fit]
    assert rows["excess_pct"].tolist() == pytest.approx([*excess, 0], abs=0.6, rel=0.005)
    assert rows["zero_date"].tolist() == pytest.approx(zero_days, nan_ok=True)


def test_the_ledger_is_fair(study):
    assert_fair(study)


def test_arrivals_by_origin_weigh_hubei_by_its_share(study):
    runs = study.simulate(122, record=["origin_today"])
    china = pd.read_csv(BUNDLE / "data/china_2020_cases.csv", index_col="date").loc["2020-02-08"]
    travel = pd.read_csv(BUNDLE / "data/shanghai_migration_index.csv", index_col="date")
    share = travel.loc["2020-02-08", "hubei_percent_of_move_in"] / 100
    hubei = (china["hubei_confirmed"] - china["wuhan_confirmed"]) / (59.27e6 - 11.08e6)
    rest = (china["mainland_confirmed"] - china["hubei_confirmed"] - 292) / (1.4e9 - 83.55e6)
    assert on(runs, "origin_today", 2, 8) == pytest.approx(share * hubei + (1 - share) * rest)


def test_full_compliance_is_the_policy_itself_and_less_gives_more_cases(results):
    for policy in ("policy_1", "policy_2", "policy_3", "policy_4"):
        cases = [results.metrics[f"cases.costs.{policy}.compliance_{x}"] for x in (100, 50, 0)]
        assert cases[0] == pytest.approx(results.metrics[f"cases.{policy}.by_origin"], rel=1e-6)
        assert cases == sorted(cases)
    # Closed from 10 to 23 February, and open from the 24th.
    closure = results.metrics["closure_cost.costs.policy_2.compliance_100"]
    assert closure == pytest.approx(14 * 0.25 * 376.35 * 24.28e6 / 1e9)


def test_the_index_becomes_people_and_2019_is_matched_by_date(study):
    runs = study.simulate(122, {"usual_travel": 1}, record=["arrivals", "departures"])
    assert on(runs, "arrivals", 1, 10) == pytest.approx(0.75e6, rel=1e-3)
    assert on(runs, "departures", 1, 10) == pytest.approx(0.98e6, rel=1e-3)
    last_week = [10.2716424, 16.2705996, 19.0956852, 10.87506, 9.1971612, 8.7545448, 8.6268564]
    index = {(2, 6): 3.721788, (2, 7): 7.4600676, (3, 1): 7.6527828, (5, 9): np.mean(last_week)}
    for date, points in index.items():
        assert on(runs, "arrivals", *date) == pytest.approx(97_500 * points)


def test_arrivals_carry_the_coming_days_cases_at_their_origin(study):
    runs = study.simulate(122, record=["arriving_symptomatic", "arriving_exposed"])
    outside = 1.4e9 - 24.28e6
    with_wuhan = (5974 - 80) - (830 - 20)
    assert on(runs, "arriving_symptomatic", 1, 23) * outside == pytest.approx(with_wuhan)
    without = (20_438 - 6384 - 208) - (7711 - 2261 - 101)
    assert on(runs, "arriving_symptomatic", 1, 29) * (outside - 11.08e6) == pytest.approx(without)
    assert on(runs, "arriving_exposed", 3, 15) == 0
    assert min(runs[name].min() for name in runs) == 0


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(
        {
            **dict.fromkeys(["quarantine", "usual_travel", "exposed_infectivity"], st.floats(0, 1)),
            "death_rate": st.floats(0, 0.05),
            "beta": st.floats(0, 0.1),
        }
    )
)
def test_everyone_is_accounted_for_by_migration(study, parameters):
    runs = study.simulate(122, parameters, record=list(study.settings.model.compartments))
    net = np.cumsum((runs["arrivals"] - runs["departures"])[0, 1:])
    assert sum(runs.values())[0, 1:] == pytest.approx(24.28e6 + net, rel=1e-10)


def test_without_transmission_every_quarantined_infected_arrival_is_confirmed(study):
    runs = study.simulate(300, {"beta": 0, "quarantine_day": -1})
    assert runs["infected_arrivals"].sum() > 50
    assert runs["new_cases"].sum() == pytest.approx(runs["infected_arrivals"].sum(), rel=1e-6)
