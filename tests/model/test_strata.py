"""Models by stratum, against the same equations written out in NumPy."""

import numpy as np
import pytest
from builders import settings as plain
from builders import simulator, study
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.sparse import csr_array

from lockdownlab.config.base import dump
from lockdownlab.config.model import Model
from lockdownlab.errors import ConfigError, SimulationError
from lockdownlab.model.adjoint import gradient
from lockdownlab.model.definitions import Series
from lockdownlab.model.simulator import Simulator
from lockdownlab.model.strata import StratifiedValues

HOME = np.array([[2, 1.5, 0.2], [0.7, 1.8, 0.3], [0.3, 0.8, 1]])
AWAY = np.array([[10, 2.9, 0.2], [1.3, 5.2, 0.5], [0.2, 1.4, 1]])
PEOPLE = np.array([250e3, 550e3, 200e3])
MODEL = f"""
strata:
  age: {{bands: [0, 20, 65], ageing: [S]}}
  dose: [none, full]
  variant: [old, new]
parameters:
  population: {{value: {{by_age: {PEOPLE.tolist()}}}}}
  home: {{value: {{contacts: {HOME.tolist()}}}}}
  away: {{value: {{contacts: {AWAY.tolist()}}}}}
  r0: {{value: {{by_variant: {{old: 2.5, new: 4}}}}}}
  fatality: {{value: {{by_age: {{0-19: 2.0e-5, 20-64: 0.003, 65+: 0.05}}}}}}
  protection: {{value: {{by_dose: {{full: 0.7}}, otherwise: 0}}}}
  uptake: {{value: {{by_age: {{65+: 0.02}}, otherwise: 0.002}}}}
  restriction: {{value: [{{until: 9, value: 0}}, {{value: 0.6}}]}}
  travel: 0.1
compartments:
  S: {{by: [age, dose], initial: "population * (dose == 'none') - sum(I, variant)"}}
  I: {{by: [age, dose, variant], initial: "10 * (dose == 'none')"}}
  R: {{by: [age, dose]}}
  D: {{by: age}}
formulas:
  beta: r0 / 5 / radius(home + away)
  sick: sum(I, dose) / population
  force: beta * contact(home + (1 - restriction) * away, sick + travel * mix(sick))
flows:
  infection: {{from: S, to: I, rate: (1 - protection) * force * S}}
  recovery: {{from: I, to: R, rate: (1 - fatality) * I / 5}}
  death: {{from: I, to: D, rate: fatality * I / 5}}
  jabs: {{from: S, to: S, move: {{dose: {{none: full}}}}, rate: uptake * S}}
observables:
  reports: {{sum: infection}}
  deaths: {{sum: death, by: age}}
  reproduction: {{by: variant, value: 'radius(5 * beta * home * sum(S, dose) / population)'}}
"""
MIXING = np.array([[0, 0.7], [0.3, 0]])
SIZES = np.array([1, 0.2])


def radius(matrix):
    return np.abs(np.linalg.eigvals(matrix)).max()


@pytest.fixture(scope="module")
def regional():
    model = Model.parse(plain(MODEL))
    made = Simulator.of(model, regions=["north", "south"], mixing=csr_array(MIXING))
    people = StratifiedValues((0,), PEOPLE[:, None, None] * SIZES)
    return made.changed({"population": people})


def written_out(days):
    """S, I and D on the last day, each with regions first."""
    people, fatality = SIZES[:, None] * PEOPLE, np.array([2e-5, 0.003, 0.05])
    beta, uptake = np.array([2.5, 4]) / 5 / radius(HOME + AWAY), np.array([0.002, 0.002, 0.02])

    def parts(y):
        return y[:12].reshape(2, 3, 2), y[12:36].reshape(2, 3, 2, 2), y[36:].reshape(2, 3)

    def slopes(_, y, restriction):
        s, i, _ = parts(y)
        sick = i.sum(axis=2) / people[:, :, None]
        sick = sick + 0.1 * np.einsum("rq,qav->rav", MIXING, sick)
        force = beta * np.einsum("ab,rbv->rav", HOME + (1 - restriction) * AWAY, sick)
        new = np.einsum("d,rav,rad->radv", [1, 0.3], force, s)
        ds = -new.sum(axis=3) + (uptake * s[:, :, 0])[:, :, None] * [-1, 1]
        older = s[:, :2] / (365.25 * np.array([20, 45])[:, None])
        ds[:, :2] -= older
        ds[:, 1:] += older
        return np.concatenate([ds, new - i / 5, fatality * i.sum(axis=(2, 3)) / 5], axis=None)

    s, i, _ = parts(y := np.zeros(42))
    s[:, :, 0], i[:, :, 0] = people - 20, 10
    for span, restriction in (((0, 9), 0), ((9, days), 0.6)):
        y = solve_ivp(slopes, span, y, args=(restriction,), rtol=1e-10, atol=1e-10).y[:, -1]
    return parts(y)


def test_ages_doses_variants_and_regions_follow_their_equations(regional):
    runs = regional.run(81, ["S", "I", "R", "D", "deaths", "reports", "reproduction"])
    s, i, d = written_out(80)
    for name, expected in {"S": s, "I": i, "D": d}.items():
        assert runs[name][0, -1] == pytest.approx(expected, rel=2e-6)
    assert runs["deaths"][0].sum(axis=0) == pytest.approx(d, rel=2e-6)
    everyone = sum(runs.by_region(name) for name in "SIRD")
    assert everyone[0] == pytest.approx(np.tile(1e6 * SIZES, (81, 1)), rel=1e-12)
    left = (s[0].sum(axis=1) / PEOPLE)[:, None]
    expected = np.array([2.5, 4]) * radius(left * HOME) / radius(HOME + AWAY)
    assert runs["reproduction"][0, -1, 0] == pytest.approx(expected, rel=2e-6)
    assert runs.axes("I")["age"] == ["0-19", "20-64", "65+"]


def test_a_run_has_the_same_bits_in_any_batch_and_from_a_saved_state(regional):
    home = HOME.reshape(9, 1, 1) ** np.linspace(0.1, 3, 11)[:, None]
    batch = regional.changed({"home": StratifiedValues((0, 3), home)})
    alone = regional.changed({"home": StratifiedValues((0, 3), home[:, 9:10])})
    assert np.array_equal(batch.run(30, ["I"], threads=2)["I"][9], alone.run(30, ["I"])["I"][0])
    resumed = batch.starting_from(batch.state_on(12)).run(18, ["I"])["I"]
    assert resumed[:, -1] == pytest.approx(batch.run(30, ["I"])["I"][:, -1], rel=1e-6)


def test_the_adjoint_agrees_with_differences(regional):
    rng = np.random.default_rng(1)
    points = {
        "home": (StratifiedValues, (0, 3), HOME.reshape(9, 1, 1) * np.ones(2)),
        "uptake": (StratifiedValues, (0,), np.full((3, 1, 2), 0.01)),
        "population": (StratifiedValues, (0,), PEOPLE[:, None, None] * SIZES),
    }
    values = {name: kind(axes, x) for name, (kind, axes, x) in points.items()}
    periods = rng.random((3, 1, 2, 2))
    base = regional.changed(values | {"restriction": Series(periods, 1, 6, axes=(0,))})
    series = [key for key in base.definitions.inputs if base.definitions.is_series(key)][-1]
    seeds = {name: rng.random((13, 2)) for name in ("deaths", "reports", "jabs")}

    def total(changed):
        runs = changed.run(13, list(seeds))
        return sum((runs.by_region(name)[0] * seed).sum() for name, seed in seeds.items())

    found = gradient(base, base.run(13, base.program.states), seeds, [*points, series])
    for name, (kind, axes, x) in points.items():
        step = 1e-5 * x * rng.normal(size=x.shape)
        above, below = (total(base.changed({name: kind(axes, x + s)})) for s in (step, -step))
        assert found[name].ravel() @ step.ravel() == pytest.approx((above - below) / 2, rel=1e-3)
    step = 1e-5 * rng.normal(size=periods.shape)
    moved = (values | {"restriction": Series(periods + s, 1, 6, axes=(0,))} for s in (step, -step))
    above, below = (total(regional.changed(x)) for x in moved)
    assert found[series].ravel() @ step.ravel() == pytest.approx((above - below) / 2, rel=1e-3)


def test_a_frame_has_a_column_for_each_axis_and_counts_nobody_twice(regional):
    runs = regional.run(5, ["reports", "deaths", "S"])
    frame = runs.to_frame()
    assert list(frame.columns[:6]) == ["run", "day", "date", "region", "age", "dose"]
    for name in runs:
        assert frame[name].sum() == pytest.approx(runs.by_region(name).sum())
    last = runs.to_frame(totals=True).query("day == 4 and region == 'south'")
    by_age = last[(last["age"] == "65+") & (last["dose"] == "all")]
    assert by_age["S"].item() == pytest.approx(runs["S"][0, 4, 1, 2].sum())
    with pytest.raises(ConfigError, match="'force' differs by age and variant"):
        runs.by_region("force")


def test_a_failure_names_its_stratum(regional):
    with pytest.raises(SimulationError, match=r"'S' \(0-19, none\) in north is negative"):
        regional.changed({"population": StratifiedValues((0,), np.ones((3, 1, 1)))}).run(2)


SQUARE = simulator("""
strata: {age: [a, b, c, d]}
parameters: {m: {value: {contacts: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}}}
compartments: {X: 0}
formulas: {root: radius(m)}
""")


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 0, 0, 1e-3, 0.5, 1, 7]), min_size=16, max_size=16))
def test_the_spectral_radius_of_cyclic_and_reducible_matrices_too(entries):
    changed = SQUARE.changed({"m": StratifiedValues((0, 1), np.reshape(entries, (16, 1, 1)))})
    expected = pytest.approx(radius(np.reshape(entries, (4, 4))), rel=1e-4, abs=1e-6)
    assert changed.run(1, ["root"])["root"].item() == expected
    assert changed.constant("root").item() == expected


def test_values_by_stratum_nest_hold_formulas_and_survive_being_written_out():
    model = Model.parse(
        plain("""
        strata: {age: {bands: [0, 1, 60]}, dose: [0, 1]}
        parameters:
          low: 3
          x: {value: {by_age: {0: 2 * low, 60+: {by_dose: [4, 5]}}, otherwise: 1}}
          old: x * (age >= 60)
        compartments: {X: 0}
        """)
    )
    assert Model.parse(dump(model)) == model
    made = Simulator.of(model)
    assert made.constant_by_stratum("x").ravel().tolist() == [6, 6, 1, 1, 4, 5]
    assert made.changed({"x": 9.0}).constant_by_stratum("old").ravel().tolist() == [0] * 4 + [9] * 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sum(I, variant)", "I", "count some once for each variant"),
        ("population * (dose == 'none') -", "population -", "count some once for each dose"),
        ("'none')\"}\n  R", "'nil')\"}\n  R", "unknown dose 'nil'"),
        ("20-64: 0.003", "20-59: 0.003", "fatality: by_age: the model has no '20-59'"),
        (", 65+: 0.05", "", r"no value for 65\+"),
        ("by_variant", "by_strain", "unknown axis of the strata 'strain'"),
        (", 200000.0]", "]", "lists 2 values"),
        ("[0, 20, 65]", "[0, 65, 20]", "must rise"),
        (", [0.3, 0.8, 1.0]]", "]", "a matrix is square"),
        (str(HOME.tolist()), "[[1, 2], [3, 4]]", "home: the matrix has 2 rows.*age has 3"),
        ("uptake * S", "100", "'S' differs by age, but this rate does not"),
        ("uptake * S", "home * S", "its rate is a matrix"),
        ("uptake * S", "(age >= 60) * S", "cuts through a band"),
        ("none: full", "none: both", "unknown dose 'both'"),
        ("sum(I, dose)", "sum(D, dose)", "does not differ by dose"),
        ("radius(home + away)", "radius(fatality)", "needs a matrix"),
        ("{sum: infection}", "sick", "in 'reports': it differs by age and variant"),
        ("D: {by: age}", "D: {initial: population}", "'D' does not. Add age"),
        ("travel: 0.1", "age: 0.1", "'age' is in both strata and parameters"),
        ("[old, new]", str([*range(200)]), "no 'old'"),
    ],
)
def test_mismatches_are_refused_by_name(old, new, message):
    assert old in MODEL
    with pytest.raises(ConfigError, match=message):
        study(f"model: {plain(MODEL.replace(old, new))}")


def test_too_many_cells_are_refused_before_any_is_made():
    axes = {name: [*range(200)] for name in "abcde"}
    with pytest.raises(ConfigError, match=r"200 \(e\) = 320,000,000,000 cells.*limit is 1,000,000"):
        study(f"model: {{strata: {axes}, compartments: {{X: {{by: [a, b, c, d, e]}}}}}}")
