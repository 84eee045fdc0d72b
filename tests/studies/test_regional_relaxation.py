"""The regional-relaxation study, against an independent implementation and its own mathematics."""

import numpy as np
import pandas as pd
import pytest
from fairness import assert_fair
from scipy.integrate import simpson, solve_ivp
from scipy.optimize import minimize

from lockdownlab import load_study
from lockdownlab.analyses.growth.run import growth
from lockdownlab.config.project import BUNDLE
from lockdownlab.errors import ConfigError
from lockdownlab.optimize.problem import PolicyProblem
from lockdownlab.papers.regional_relaxation.frozen_lp.solve import FrozenModel
from lockdownlab.simulate.trials import trials

PROVINCES, DISTRICTS = (
    pd.read_csv(BUNDLE / f"data/sri_lanka_{name}.csv") for name in ("provinces", "districts")
)
WORTH = (PROVINCES["agriculture_contribution_pct"] + PROVINCES["industry_contribution_pct"]) / 2
TABLE_2 = np.array([0, 0, 100, 100, 100, 0, 100, 100, 57]) / 100
BEDS = range(500, 2001, 250)


@pytest.fixture(scope="module")
def study():
    return load_study("regional-relaxation")


def plan(result, case):
    return result["plans"].query("case == @case")["value"].to_numpy()


def outcome(result, case):
    return result["outcomes"].set_index("case").loc[case]


def weights(places, travel_share=0.05):
    """W, from the haversine formula."""
    people = places["population_2012"].to_numpy(float)
    lat, lon = np.radians(places[["capital_latitude", "capital_longitude"]].to_numpy()).T
    across = np.outer(np.cos(lat), np.cos(lat)) * np.sin((lon[:, None] - lon) / 2) ** 2
    distance = np.arcsin(np.sqrt(np.sin((lat[:, None] - lat) / 2) ** 2 + across))
    trips = np.outer(people, people) / np.where(distance > 0, distance, np.inf) ** 2
    return np.eye(len(people)) + travel_share * people.sum() * trips / trips.sum() / people


def patients(places, openness, r0=2.5, travel_share=0.05):
    """On day 28, by SciPy alone."""
    people, mixing = places["population_2012"].to_numpy(float), weights(places, travel_share)
    cases = 517 / 310 * places["cases_2020_05_11"].to_numpy()

    def change(_, state):
        susceptible, infectious = np.split(state, 2)
        new = r0 / 14 * susceptible / people * (mixing @ (openness * infectious))
        return np.r_[-new, new - infectious / 14]

    end = solve_ivp(change, (0, 28), np.r_[people - cases, cases], "DOP853", rtol=1e-9, atol=1e-9)
    return end.y[len(people) :, -1].sum()


@pytest.mark.parametrize(
    ("problem", "case", "expected", "tolerance"),
    [
        ("beds", "beds_500", 64.087, 0.001),
        ("beds", "beds_750", 71.857, 0.001),
        ("beds", "beds_1000", 77.068, 0.001),
        ("beds", "beds_1250", 80.814, 0.001),
        ("beds", "beds_1500", 83.668, 0.001),
        ("beds", "beds_1750", 85.909, 0.001),
        ("beds", "beds_2000", 87.699, 0.001),
        ("by_industry", "by_industry", 81.501, 0.001),
        ("uniform", "uniform.beds_1000", 50.69, 0.01),
        ("sensitivity", "r0_1.5", 97.83, 0.01),
        ("sensitivity", "r0_2", 90.01, 0.01),
        ("sensitivity", "r0_3.5", 55.18, 0.01),
        ("sensitivity", "no_travel", 80.00, 0.01),
        ("sensitivity", "much_travel", 70.59, 0.01),
        ("sensitivity", "gdp", 58.87, 0.01),
        ("sensitivity", "north_central_open", 77.07, 0.01),
        ("sensitivity", "floor_40", 70.68, 0.01),
        ("horizons", "horizon_7", 98.61, 0.01),
        ("horizons", "horizon_28", 77.068, 0.001),
        ("paper_month", "one_lp", 95.04, 0.01),
        ("paper_month", "averaged", 76.03, 0.01),
    ],
)
def test_outputs_match_an_independent_implementation(study, problem, case, expected, tolerance):
    found = study.optimize(problem).metrics[f"output.{case}"]
    assert found == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("problem", "case", "percent"),
    [
        ("beds", "beds_500", [0, 51, 93, 70, 86, 29, 88, 78, 65]),
        ("beds", "beds_1000", [2, 66, 100, 86, 100, 44, 100, 93, 81]),
        ("beds", "beds_2000", [23, 84, 100, 100, 100, 63, 100, 100, 100]),
        ("paper_week", "reconstruction.beds_500", [0, 0, 100, 0, 66, 0, 100, 0, 0]),
        ("paper_week", "reconstruction.beds_1000", 100 * TABLE_2),
        ("paper_week", "reconstruction.beds_2000", [0, 100, 100, 100, 100, 34, 100, 100, 100]),
        ("paper_week", "more_cases.beds_1000", 100 * TABLE_2),
    ],
)
def test_plans_match_an_independent_implementation(study, problem, case, percent):
    assert 100 * plan(study.optimize(problem), case) == pytest.approx(percent, abs=0.5)


def test_fixed_plans_match_an_independent_implementation(study):
    metrics = study.scenarios("plans").metrics
    expected = {"published": 811, "closed": 70, "open": 13345, "corrected": 1000, "uniform": 1000}
    assert {x: round(metrics[f"month_patients.{x}"]) for x in expected} == expected


@pytest.mark.parametrize("beds", BEDS)
def test_response_curves_agree_with_direct_optimization_and_with_scipy(study, beds):
    found = plan(study.optimize("beds"), f"beds_{beds}")
    assert found == pytest.approx(plan(study.optimize("direct"), f"direct.beds_{beds}"), abs=1e-3)
    assert patients(PROVINCES, found) == pytest.approx(beds, rel=1e-5)


def test_the_adjoint_finds_the_same_optimum(study):
    changes = {"beds": {"search": "first-order", "grid": {"beds": [1000]}}}
    found = outcome(study.changed(problems=changes).optimize("beds"), "beds_1000")
    assert (found["output"], found["quality"]) == (pytest.approx(77.068, abs=0.002), "local")


@pytest.mark.parametrize("case", ["by_district", "by_province"])
def test_districts_match_an_optimum_by_scipy_alone(study, case):
    province = pd.Index(PROVINCES["province"]).get_indexer(DISTRICTS["province"])
    shares = DISTRICTS["population_2012"] / PROVINCES["population_2012"].to_numpy()[province]
    worth = WORTH.to_numpy()[province] * shares.to_numpy()
    chooser = province if case == "by_province" else np.arange(25)
    best = minimize(
        lambda x: -worth @ x[chooser] / 10,
        np.full(chooser.max() + 1, 0.5),
        method="SLSQP",
        bounds=[(0, 1)] * (chooser.max() + 1),
        constraints={
            "type": "ineq",
            "fun": lambda x: np.log(1000 / patients(DISTRICTS, x[chooser])),
        },
    )
    assert outcome(study.optimize(case), case)["output"] == pytest.approx(-10 * best.fun, abs=2e-3)


def test_a_limit_on_one_day_is_flagged_with_the_peak_that_follows(study):
    held = {"openness": plan(study.optimize("beds"), "beds_1000")[None]}
    peak = study.simulate(29 + 365, held)["patients"].sum(axis=2).max()
    assert f"reaches {peak:,.0f}," in outcome(study.optimize("beds"), "beds_1000")["note"]


def test_a_floor_that_overfills_the_beds_is_infeasible(study):
    found = outcome(study.optimize("sensitivity"), "floor_51")
    assert (found["status"], np.isnan(found["output"])) == ("infeasible", True)
    assert found["final_patients"] == pytest.approx(patients(PROVINCES, 0.51), rel=1e-5)


def frozen_problem(study, name, case):
    settings = study.settings.problems[name]
    trial = next(x for x in trials(study.context, name, settings) if x.name == case)
    return PolicyProblem(trial, settings)


def test_the_repaired_equations_are_exact_given_the_true_patient_days(study):
    problem, openness = frozen_problem(study, "paper_month", "one_lp"), np.linspace(0.2, 1, 9)
    infectious = problem.simulator(openness[None]).run(29, ["I"])["I"][0]
    implied = FrozenModel.of(problem).patients(openness, simpson(infectious, axis=0))
    assert implied == pytest.approx(patients(PROVINCES, openness), rel=1e-5)


def test_the_tuned_rate_is_the_one_at_which_table_2_fills_the_beds():
    spread = weights(PROVINCES) @ (7 * TABLE_2 * PROVINCES["cases_2020_05_11"].to_numpy())
    tuned = load_study("regional-relaxation").settings.problems["paper_week"].cases
    beta = tuned["reconstruction"].parameters["beta"]
    assert beta == pytest.approx((1000 - 310) / spread.sum(), abs=0.005)


@pytest.mark.parametrize("beds", BEDS)
def test_the_papers_program_is_a_fractional_knapsack(study, beds):
    costs = 3.79 * 7 * PROVINCES["cases_2020_05_11"].to_numpy() * weights(PROVINCES).sum(axis=0)
    order, expected = np.argsort(costs / WORTH.to_numpy()), np.empty(9)
    expected[order] = np.clip((beds - 310 - costs[order].cumsum()) / costs[order] + 1, 0, 1)
    found = plan(study.optimize("paper_week"), f"reconstruction.beds_{beds}")
    assert found == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize(("case", "end"), [("no_adjacency", 1), ("wide_grid", 0.1)])
def test_a_wide_grid_undercounts_infections_by_the_slope_of_its_chord(study, case, end):
    left = 517 * (1 - 28 / 14)
    expected = left + (1000 - left) * end / -np.expm1(-end)
    found = outcome(study.optimize("paper_month"), case)
    assert found["implied_patients"] == pytest.approx(expected, abs=0.5)


def test_the_papers_program_owns_up_to_its_failures(study):
    once = outcome(study.optimize("paper_month"), "one_lp")
    assert once["status"] == "breaks limits"
    assert once["final_patients"] == pytest.approx(4593, abs=1)
    assert outcome(study.optimize("paper_week"), "more_cases.beds_500")["status"] == "infeasible"
    hurried = study.changed(problems={"paper_month": {"search": {"time_limit": 1e-9}}})
    assert set(hurried.optimize("paper_month")["outcomes"]["status"]) == {"time limit"}


def test_the_papers_program_refuses_other_problems(study):
    with pytest.raises(ConfigError, match="Use 'response-curves'"):
        study.changed(problems={"by_industry": {"search": "frozen-lp"}})


def test_steady_growth_has_its_doubling_time_and_none_has_none():
    dates = pd.date_range("2020-03-01", periods=30, name="date")
    table = growth(pd.Series(2 ** (np.minimum(np.arange(30), 20) / 5), dates), window=7)
    assert table["doubling_days"][7:21].to_numpy() == pytest.approx(5)
    assert table["doubling_days"].drop(range(7, 27)).isna().all()


def test_doubling_times_stay_below_70_days_only_when_smoothed(study):
    assert study.analyze("growth").metrics["growth.longest_doubling"] == pytest.approx(33, abs=0.5)
    rates = study.analyze("growth")["details"]["daily_rate"]
    assert ((rates < np.log(2) / 70).sum(), len(rates)) == (6, 59)


def test_a_variant_has_its_parents_metrics_and_its_own_optimum(study):
    changes = {"r0": 3.1, "travel_share": 0.12}
    variant = load_study("faster", extends="regional-relaxation", parameters=changes)
    assert list(variant.metrics()) == list(study.metrics())
    found = plan(variant.optimize("beds"), "beds_1000")
    assert patients(PROVINCES, found, **changes) == pytest.approx(1000, rel=1e-5)
    assert variant.metrics()["gap_to_direct"] < 1e-4


def test_the_like_for_like_plan_has_the_published_plan_s_patients(study):
    metrics = study.metrics()
    assert metrics["final_patients.same_patients"] == pytest.approx(
        metrics["month_patients.published"], abs=0.5
    )
    assert metrics["output.published"] < metrics["output.same_patients"]


@pytest.mark.parametrize("column", ["agriculture_contribution_pct", "industry_contribution_pct"])
def test_the_provinces_kept_shut_come_last_on_either_column_of_table_1(study, column):
    table = study.data("provinces").table.set_index("region")
    last = (table[column] / table["cases_2020_05_11"]).nsmallest(3).index
    assert set(last) == {"western", "central", "north_western"}


def test_the_ledger_is_fair(study):
    assert_fair(study)
