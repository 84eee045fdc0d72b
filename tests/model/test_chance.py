"""Runs by chance, against exact distributions."""

import numpy as np
import pytest
from builders import simulator
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from lockdownlab.errors import ConfigError, SimulationError
from lockdownlab.model.strata import StratifiedValues

SIR = """
parameters: {r0: 2, susceptible: 49, infectious: 1}
compartments: {S: susceptible, I: infectious, R: 0}
states: {cost: {change: 2 + I + 3 * infection}}
flows:
  infection: {from: S, to: I, rate: r0 / 4 * S * I / (susceptible + infectious)}
  recovery: {from: I, to: R, rate: I / 4}
observables: {cases: {sum: infection}}
"""
BIRTHS = """
parameters: {start: 0, inflow: 0, birth: 0, death: 0, other: 0}
compartments: {X: start, Y: 0}
flows:
  arrival: {to: X, rate: inflow + birth * X}
  dying: {from: X, rate: death * X}
  leaving: {from: X, to: Y, rate: other * X}
"""
AGES = """
strata: {age: {bands: [0, 20, 40], ageing: [S]}}
parameters:
  people: {value: {by_age: [14799290, 16526302, 28961159]}}
  seeds: {value: {by_age: [1, 0, 0]}}
  pair:
    value:
      contacts:
        - [4.51457468e-8, 1.60007063e-8, 0.89657699e-8]
        - [1.60007063e-8, 2.48959539e-8, 1.34605069e-8]
        - [0.89657699e-8, 1.34605069e-8, 1.46476293e-8]
compartments: {S: {by: age, initial: people - I}, I: {by: age, initial: seeds}, R: 0}
flows:
  infection: {from: S, to: I, rate: "2 / 4 * S * contact(pair, I)"}
  recovery: {from: I, to: R, rate: I / 4}
"""


def last_day(model, chance, days, runs, names, **parameters):
    batch = simulator(model, chance=chance).changed(parameters | {"replicate": np.arange(runs)})
    found = batch.run(days + 1, names, record_from=days)
    return [found.by_region(name)[:, 0, 0] for name in names]


def near(values, mean, deviation=None):
    """Within four standard errors. Without a deviation, the mean is a probability."""
    deviation = np.sqrt(mean * (1 - mean)) if deviation is None else deviation
    return abs(values.mean() - mean) < 4 * deviation / np.sqrt(len(values))


@pytest.mark.parametrize(
    ("susceptible", "r0", "first", "minor", "moments"),
    [
        (3, 2, [0.4, 0.15, 0.155556, 0.294444], (1, 0.55), (1.34444, 1.27071)),
        (49, 2, [0.337838, 0.07766, 0.036203, 0.021365], (10, 0.525968), (18.06733, 18.87526)),
        (99, 1.5, [0.402414, 0.09795, 0.047926, 0.029444], (20, 0.692743), (18.81371, 27.05715)),
        (999, 2, [0.333556, 0.074247, 0.033076, 0.01843], (100, 0.502065), (396.06623, 397.21185)),
    ],
)
def test_final_sizes_of_the_markov_sir(susceptible, r0, first, minor, moments):
    runs = 10_000 if susceptible > 99 else 40_000
    left, ill = last_day(SIR, "exact", 200, runs, ["S", "I"], r0=r0, susceptible=susceptible)
    sizes = susceptible - left
    assert not ill.any()
    assert all(near(sizes == size, chance) for size, chance in enumerate(first))
    assert near(sizes <= minor[0], minor[1])
    assert near(sizes, *moments)


@pytest.mark.parametrize(
    ("parameters", "means", "deviations"),
    [
        (
            {"start": 100, "birth": 0.1, "death": 0.11},
            [90.48374, 77.88008, 60.65307],
            [13.44708, 19.02018, 22.38677],
        ),
        (
            {"start": 100, "birth": 1, "death": 1.1},
            [36.78794, 8.2085, 0.67379],
            [22.09848, 12.5789, 3.74891],
        ),
        ({"inflow": 1, "death": 0.1}, [6.32121, 9.17915, 9.93262], [2.51420, 3.02971, 3.15161]),
    ],
)
def test_birth_and_death_as_in_the_sbml_stochastic_test_suite(parameters, means, deviations):
    batch = simulator(BIRTHS, chance="exact").changed(parameters | {"replicate": np.arange(10_000)})
    sizes = batch.run(51, ["X"])["X"][:, [10, 25, 50]]
    # Four standard errors, since the suite's own three allow for an odd miss.
    assert all(map(near, sizes.T, means, deviations))
    # Its variance test assumes a normal size, which a nearly extinct process is far from.
    normal = np.array(means) > 5
    assert (abs(np.sqrt(5000) * (sizes.var(axis=0) / np.square(deviations) - 1))[normal] < 5).all()


def fits(counts, distribution):
    edges = np.unique(distribution.ppf(np.linspace(0.001, 0.999, 40)))
    expected = np.diff([0, *distribution.cdf(edges), 1]) * len(counts)
    found = np.bincount(np.searchsorted(edges, counts), minlength=len(expected))
    return stats.chisquare(found[expected > 0], expected[expected > 0]).pvalue > 1e-3


@pytest.mark.parametrize(
    ("people", "share"), [(5, 0.2), (60, 0.2), (80, 0.2), (4e3, 0.1), (1e9, 1e-3)]
)
def test_a_step_draws_multinomial_exits_and_poisson_arrivals(people, share):
    one_step = {"method": "stepped", "steps_per_day": 1}
    exits = {"start": people, "death": share, "other": 1.4 * share}
    stay, moved = last_day(BIRTHS, one_step, 1, 100_000, ["X", "Y"], **exits)
    assert fits(moved, stats.binom(int(people), 1.4 * share))
    assert fits(people - stay, stats.binom(int(people), 2.4 * share))
    (arrived,) = last_day(BIRTHS, one_step, 1, 100_000, ["X"], inflow=people * share)
    assert fits(arrived, stats.poisson(people * share))


def test_steps_leave_r0_and_the_length_of_short_stays_unbiased():
    # Each case has R0 offspring on average, so 1,000 have 1000 R0 / (1 - R0) descendants.
    large = {"r0": 0.8, "susceptible": 1e9, "infectious": 1000}
    (left,) = last_day(SIR, "stepped", 400, 500, ["S"], **large)
    assert near(1e9 - left, 4000, np.std(left))
    (waiting,) = last_day(BIRTHS, "stepped", 3, 5000, ["X"], start=50, inflow=1000, death=20)
    assert near(waiting, 50, np.std(waiting))


@pytest.mark.parametrize(("steps", "chance"), [(1, 0.4324), (None, 0.4840)])
def test_extinction_in_steps_is_that_of_their_branching_process(steps, chance):
    method = {"method": "stepped", "steps_per_day": steps}
    (ill,) = last_day(SIR, method, 45, 40_000, ["I"], susceptible=1e9)
    assert near(ill == 0, chance)


def test_extinction_depends_on_the_age_of_the_first_case():
    model = AGES.replace(", ageing: [S]", "").replace("2 / 4 * S", "(sum(I) < 40) * 2 / 4 * S")
    model = model.replace("rate: I / 4", "rate: (sum(I) < 40) * I / 4")
    for age, chance in enumerate([0.451374, 0.500394, 0.579968]):
        seeds = StratifiedValues((0,), np.eye(3)[age].reshape(3, 1, 1))
        (ill,) = last_day(model, "exact", 80, 10_000, ["I"], seeds=seeds)
        assert near(ill == 0, chance)


@pytest.mark.parametrize("method", ["exact", "stepped"])
def test_a_replicate_is_the_same_in_any_batch_and_on_any_threads(method):
    base, names = simulator(SIR, chance=method).changed({"infectious": 3}), ["S", "cases", "cost"]
    r0 = np.linspace(0.5, 30, 21)
    batch = base.changed({"r0": r0, "replicate": np.arange(21)}).run(30, names, threads=3)
    alone = base.changed({"r0": r0[10], "replicate": 10})
    resumed = alone.starting_from(alone.state_on(2)).run(28, names)
    for name in names:
        assert np.array_equal(batch[name][10], alone.run(30, names)[name][0])
        assert np.array_equal(batch[name][10, 2:], resumed[name][0])
    assert np.array_equal(batch["cases"].cumsum(axis=1), 49 - batch["S"])
    everyone = base.changed({"r0": 30, "replicate": np.arange(2000)}).run(91, ["cost", "S"])
    assert near(everyone["cost"][:, -1] - 7 * (49 - everyone["S"][:, -1]), 180 + 12, 4 * 52**0.5)


@pytest.mark.parametrize("method", ["exact", "stepped"])
def test_scenarios_with_the_same_replicates_are_paired(method):
    usual, milder = (
        last_day(SIR, method, 40, 2000, ["S"], r0=r0, susceptible=500, infectious=5)[0]
        for r0 in (2, 1.95)
    )
    assert np.std(usual - milder) < 0.5 * np.std(usual - milder[::-1])


REGIONAL = simulator(AGES, chance="stepped")


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.floats(1, 3e8), min_size=3, max_size=3), st.floats(0, 1))
def test_people_stay_whole_conserved_and_never_negative(people, seeds):
    values = {"people": StratifiedValues((0,), np.reshape(people, (3, 1, 1))), "seeds": seeds}
    runs = REGIONAL.changed(values | {"replicate": np.arange(3)}).run(30)
    assert all(((x >= 0) & (x % 1 == 0)).all() for x in runs.values())
    everyone = sum(runs.by_region(name) for name in runs)
    assert (everyone == everyone[:, :1]).all()
    assert abs(everyone - sum(people)).max() < 1


def test_a_daily_model_is_a_chain_of_binomials_and_rules_keep_people_whole():
    model = """
    time: daily
    compartments: {X: 40, Y: 0, Z: 0}
    flows: {leaving: {from: X, to: Y, rate: 0.7 * X}}
    observables: {left: {sum: leaving}}
    rules: {halve: {every: 3, set: {Z: Z + Y / 2, Y: Y / 2}}}
    """
    batch = simulator(model, chance="stepped").changed({"replicate": np.arange(20_000)})
    runs = batch.run(4, ["X", "Y", "Z", "left"])
    assert fits(runs["X"][:, 2], stats.binom(40, 0.3**2))
    assert np.array_equal(runs["left"][:, :-1], -np.diff(runs["X"]))
    assert not (runs["Z"] % 1).any()
    assert (runs["X"] + runs["Y"] + runs["Z"] == 40).all()
    assert near(runs["Z"][:, 3] - runs["Y"][:, 3], 0, 1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("rate: I / 4", "rate: I / (4 + t)", "'recovery' changes between events.*uses t"),
        ("rate: I / 4", "rate: I / (4 + cost)", "the state 'cost'"),
        ("parameters:", "time: daily\nparameters:", "a daily model takes one step"),
        ("r0", "replicate", "needs the name 'replicate'"),
    ],
)
def test_what_cannot_be_exact_is_refused(old, new, message):
    with pytest.raises(ConfigError, match=message):
        _ = simulator(SIR.replace(old, new), chance="exact").program


def test_a_negative_rate_and_a_method_that_names_no_replicates_are_errors():
    base = simulator(SIR, chance="stepped")
    with pytest.raises(
        SimulationError, match=r"flow 'infection' has the rate -0\.245.*replicate=7"
    ):
        base.changed({"r0": -1, "replicate": 7}).run(3)
    with pytest.raises(ConfigError, match="the solver is by chance"):
        base.run(3)
