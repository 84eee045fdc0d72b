"""The mobility-restriction study, against an independent implementation.

Its optima came from multiple shooting with exact derivatives and IPOPT.
"""

import numpy as np
import pytest
from fairness import assert_fair
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab import load_study

BURDEN = ("consumption_pct", "peak_pct", "attack_pct", "deaths_pct")


@pytest.fixture(scope="module")
def study():
    return load_study("mobility-restriction")


@pytest.fixture(scope="module")
def metrics(study):
    return study.metrics()


def assert_printed(metrics, outcomes, case, printed):
    """Each value is within one in the last printed digit."""
    for outcome, text in zip(outcomes, printed.split(), strict=True):
        last_digit = 10.0 ** -len(text.partition(".")[2])
        assert metrics[f"{outcome}.{case}"] == pytest.approx(float(text), abs=last_digit), outcome


@pytest.mark.parametrize(
    ("metric", "expected", "tolerance"),
    [
        ("output.none", 39325.9, 0.2),
        ("output.constant", 16606.2, 0.2),
        ("peak_pct.none", 30.853, 0.005),
        ("output.death_cap", 39092.9, 2),
        ("peak_pct.constant", 1.500e-4, 1e-7),
        ("final_deaths_pct.constant.long_run", 0.389, 0.001),
        ("final_deaths_pct.cap_0.25.long_run", 0.2507, 0.0001),
        ("output.best_late_start", 39280, 1),
        ("rho.shanghai_open", 1.643, 0.001),
        ("rho.france_open", 0.831, 0.001),
        ("rho.wuhan_open", 0.349, 0.001),
        ("deaths_pct.france_untested_open", 13.96, 0.01),
        ("peak_pct.wuhan_untested_open", 0.0265, 0.0001),
    ],
)
def test_reference_values(metrics, metric, expected, tolerance):
    assert metrics[metric] == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("case", "printed"),
    [
        ("stated", "39526 0.3145 23.79 83.7 1.0"),
        ("stated_ceiling", "39485 0.3049 23.79 60.0 2.0"),
        ("no_cap", "39426 0.3200 24.08 32.6 7.0"),
        ("cap_0.30", "39400 0.3000 23.07 35.7 8.0"),
        ("cap_0.28", "39321 0.2800 22.63 47.0 9.0"),
        ("death_cap", "39093 0.2600 22.24 57.8 11.0"),
        ("priced", "39098 0.2603 22.24 57.5 11.0"),
        ("cap_0.25", "38777 0.2500 22.07 60.0 13.0"),
        ("mild_abrupt", "39082 0.2600 22.25 40.0 9.0"),
    ],
)
def test_optima(metrics, case, printed):
    outcomes = ("output", "final_deaths_pct", "peak_pct", "strongest_pct", "restricted_days")
    assert_printed(metrics, outcomes, case, printed)
    assert metrics[f"optimality_residual.{case}"] < 1e-4


@pytest.mark.parametrize(
    ("case", "printed"),
    [
        ("none", "646.78 39326 62.52 0.389"),
        ("priced_early_exit", "646.27 39371 45.53 0.284"),
        ("priced_late_start", "645.50 39121 58.77 0.366"),
    ],
)
def test_fixed_and_mistimed_policies(metrics, case, printed):
    assert_printed(metrics, ("welfare", "output", "attack_pct", "deaths_pct"), case, printed)


@pytest.mark.parametrize(
    ("case", "printed"),
    [
        ("priced", "-5.81 22.24 41.60 0.259"),
        ("france", "-0.71 0.137 0.37 0.069"),
        ("wuhan", "-0.02 0.0154 0.023 0.0237"),
        ("more_tests", "-5.60 21.19 40.22 0.250"),
        ("more_sick_pay", "-5.73 22.17 41.66 0.259"),
        ("higher_income", "-5.81 22.23 41.60 0.259"),
        ("spread_by_consumption", "-4.16 20.02 40.31 0.251"),
        ("spread_by_work", "-6.15 22.23 42.00 0.261"),
        ("deadlier", "-6.42 22.13 40.22 0.491"),
        ("faster", "-6.65 29.95 51.73 0.322"),
    ],
)
def test_other_outbreaks_and_inputs(metrics, case, printed):
    assert_printed(metrics, BURDEN, case, printed)


def test_the_frontier_ends_near_the_herd_immunity_floor_and_its_prices_are_its_slopes(study):
    rows = study.analyze("frontier")["summary"]
    deaths = rows["final_deaths_pct"].to_numpy()
    assert deaths[-1] - 0.01 * (deaths[0] - deaths[-1]) / 0.99 == pytest.approx(0.2438, abs=1e-4)
    slopes = np.diff(rows["output_with_tail"]) / np.diff(deaths)
    prices = rows["shadow_price_final_deaths_pct"].fillna(0).to_numpy()
    assert ((prices[:-1] < slopes) & (slopes < prices[1:])).all()


def test_without_tail_and_herd_immunity_the_wave_is_only_postponed(study):
    shortsighted = {
        "days": 111,
        "constants": {"value_of_life": 20_000},
        "limits": {"final_reproduction": None},
        "decide": {"restriction": {"every": 3, "periods": 37, "max_change": 1, "from": 1}},
    }
    row = study.changed(problems={"late": shortsighted}).optimize("late")["outcomes"].iloc[0]
    assert row.deaths_pct < 0.02
    assert row.note.startswith("Pushes the wave past the horizon")


@pytest.mark.parametrize(
    ("parameters", "output", "peak"),
    [
        ({"consumption": "income * (1 - restriction)"}, 39_042, 36.44),
        ({"pi_work": "pi_consumption"}, 40_309, 10.17),
        ({"pi_work": 0.005}, 39_368, 29.68),
    ],
)
def test_other_readings_of_the_paper_miss_its_table(study, parameters, output, peak):
    section = "observables" if "consumption" in parameters else "formulas"
    additions = {section: {name: {"value": value} for name, value in parameters.items()}}
    runs = study.changed(additions=additions).simulate(111)
    assert (runs["weight"] * runs["production"]).sum() == pytest.approx(output, abs=1)
    assert 100 * runs["I"].max() == pytest.approx(peak, abs=0.01)


@settings(max_examples=10)
@given(cost=st.floats(0, 1000), restriction=st.floats(0, 0.6))
def test_costs_of_tests_and_treatment_only_move_the_tax(study, cost, restriction):
    costs = {"test_cost": [cost, cost + 1], "treatment_cost": [cost, cost + 1]}
    runs = study.simulate(111, {"restriction": restriction, **costs})
    assert np.array_equal(*runs["consumption"])
    assert (runs["tax"][1] > runs["tax"][0]).all()


def test_a_variant_has_the_same_metrics_although_its_cap_is_out_of_reach(study, metrics):
    variant = study.changed(parameters={"r0": 11, "test_coverage": 0.4}).metrics()
    assert variant.keys() == metrics.keys()
    assert variant["peak_pct.none"] > metrics["peak_pct.none"]
    assert variant["final_deaths_pct.death_cap"] > 0.26
    assert np.isnan(variant["output.death_cap"])
    assert variant["output.cap_0.30"] < metrics["output.cap_0.30"]


def test_a_bell_shaped_path_gives_the_independent_values(study):
    bell = "0.3922 * exp(-((day - 32) / where(day < 32, 5.24, 8.63))**2)"
    runs = study.simulate(111, {"restriction": bell})
    assert (runs["weight"] * runs["production"]).sum() == pytest.approx(38_513, abs=1)
    assert 100 * runs["D"].max() == pytest.approx(0.262, abs=0.001)


def test_the_stand_in_has_one_peak_of_restriction_and_one_wave(study):
    rows = study.scenarios("policies")["trajectories"].query("case == 'benchmark'").set_index("day")
    assert (rows["restriction"].idxmax(), rows["restriction"].max()) == (32, pytest.approx(0.3922))
    for name in ("restriction", "I"):
        assert rows[name].loc[rows[name].idxmax() :].is_monotonic_decreasing
    assert rows["I"].loc[90] < 0.01 * rows["I"].max()


def test_long_covid_breaks_even_where_the_two_outputs_meet(study, metrics):
    changes = {"long_covid": metrics["long_covid_break_even_pct"] / 100}
    stand_in = study.settings.scenarios["policies"].cases["benchmark"].parameters["restriction"]
    paths = (0, [piece.model_dump(exclude_none=True) for piece in stand_in])
    runs = [study.simulate(111, changes | {"restriction": path}) for path in paths]
    outputs = [(run["weight"] * run["production"]).sum() for run in runs]
    assert outputs[0] == pytest.approx(outputs[1], abs=1)


def test_dearer_tests_are_used_less_and_never_make_the_best_plan_worse_than_none(metrics):
    cases = [*(f"price_{x}" for x in (8, 20, 40, 60, 80, 120)), "no_tests"]
    assert (np.diff([metrics[f"total_loss.testing.{x}"] for x in cases]) > 0).all()
    assert (np.diff([metrics[f"tests.testing.{x}"] for x in cases]) < 1e-6).all()


def test_at_the_break_even_price_tests_and_restriction_cut_transmission_alike(study, metrics):
    step = 1e-6
    before, after = study.simulate(1, {"test_coverage": [0.37, 0.37 + step]})["reproduction"][:, 0]
    price = metrics["break_even_test_price.shanghai_open"]
    assert price * step == pytest.approx(376.35 * (1 - after / before), rel=1e-4)


def test_the_ledger_is_fair(study):
    assert_fair(study)
    verdicts = study.claims().set_index("claim")["verdict"]
    assert verdicts["No restriction: output"] == "reproduced"
    assert verdicts["The benchmark maximizes output"] == "differs"
