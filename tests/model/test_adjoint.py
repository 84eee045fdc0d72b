"""The adjoint, against closed forms and against differences of the compiled simulator."""

import numpy as np
import pytest
from builders import simulator, study
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab.errors import SolverError
from lockdownlab.model import tape
from lockdownlab.model.adjoint import gradient
from lockdownlab.model.graph import Graph, Level
from lockdownlab.optimize.problem import PolicyProblem
from lockdownlab.optimize.searches.first_order.linearized import Linearized
from lockdownlab.optimize.smooth import SmoothProblem
from lockdownlab.simulate.trials import trials

TOWNS = """
model:
  time: TIME
  parameters:
    people: {value: {data: towns, column: people}}
    contact: 0.6
    testing: 0.1
  compartments: {S: people - I, I: 20 + 30 * testing, R: 0}
  formulas:
    pressure: contact * I / people + 2 * mix(contact * I / people) + 0.01 * total(I) / total(people)
  flows:
    infection: {from: S, to: I, rate: S * pressure * (1 + 0.2 * sin(t))}
    recovery: {from: I, to: R, rate: (0.15 + testing) * I}
  rules:
    round_up: {every: 7, when: I > 0, set: {R: R + 0.2 * testing * I, I: I - 0.2 * testing * I}}
  observables:
    reports: {sum: infection}
solver: {tolerance: 1.0e-9}
data:
  towns: {file: towns.csv, kind: regions, region_column: town}
  trips: {file: trips.csv, kind: origin-destination}
regions: {data: towns, trips: trips, group: county}
outcomes:
  cases: {of: reports, take: sum, from: 7}
  peak: {of: I, take: max}
  local_peak: {of: I / people, take: max, over_regions: max}
  typical: {of: sqrt(I), take: median}
  work: {of: contact * (1 - I / people), take: mean, over_regions: mean}
  loss: {formula: log(cases) - 3 * work ** 2 + typical / 10 + peak / 1000}
problems:
  plan:
    runs_on: configured
    days: 16
    EXTRA
    minimize: loss
    limits: {peak: 500, local_peak: 0.05, work: {min: 0.3}}
    search: first-order
"""
WEEKLY = "contact: {by_region: true, every: 5, periods: 3}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("towns")
    (folder / "towns.csv").write_text("town,county,people\na,x,9000\nb,y,4000\nc,x,20000\n")
    # One-way trips, so that a missing transpose shows.
    (folder / "trips.csv").write_text("from,to,trips\na,b,500\nb,c,100\nc,b,30\n")
    return folder


def smooth_problem(text, folder):
    example = study(text, folder)
    problem = example.settings.problems["plan"]
    return SmoothProblem(PolicyProblem(trials(example.context, "plan", problem)[0], problem))


def differences(function, point, step=1e-5):
    steps = step * np.eye(len(point))
    return (function(point + steps) - function(point - steps)) / (2 * step)


@pytest.mark.parametrize("time", ["continuous", "daily"])
@pytest.mark.parametrize(
    "extra",
    [
        f"decide: {{{WEEKLY}, testing: {{max: 0.3}}}}",
        "decide: {contact: {by_group: true}, testing: {by_region: true, max: 0.3}}",
        "decide: {contact: {every: 4, periods: 2, from: 9}}\n    start_from: 5",
    ],
    ids=["by region and period", "by group", "from a saved state"],
)
def test_gradients_match_differences(folder, time, extra):
    text = TOWNS.replace("TIME", time).replace("EXTRA", extra)
    if time == "daily":
        text = text.replace("solver: {tolerance: 1.0e-9}", "")
    smooth = smooth_problem(text, folder)
    rng = np.random.default_rng(0)
    point = rng.uniform(0.2, 0.8, smooth.size)
    linearized = Linearized(smooth, point)
    for owner in np.unique(smooth.owners):
        weights = rng.uniform(0.5, 1, len(smooth.owners)) * (smooth.owners == owner)
        expected = differences(smooth.values, point) @ weights
        assert np.abs(expected).max() > 1e-3
        assert linearized.gradient(weights) == pytest.approx(expected, rel=1e-5, abs=1e-7)


DECAY = """
time: TIME
parameters: {rate: 0.3, start: 100}
compartments: {X: start}
flows: {loss: {from: X, rate: rate * X}}
"""


def final_slopes(time, rate, days):
    model = simulator(DECAY.replace("TIME", time)).changed({"rate": rate})
    seeds = np.zeros((days + 1, 1))
    seeds[-1] = 1
    found = gradient(model, model.run(days + 1, ["X"]), {"X": seeds}, ["rate", "start"])
    return found["rate"].item(), found["start"].item()


@settings(max_examples=15)
@given(st.floats(0.01, 6), st.integers(1, 5))
def test_continuous_decay_has_its_closed_form_however_fast(rate, days):
    left = np.exp(-rate * days)
    assert final_slopes("continuous", rate, days) == pytest.approx(
        (-100 * days * left, left), rel=1e-3, abs=0
    )


@settings(max_examples=15)
@given(st.floats(0.01, 0.9), st.integers(1, 20))
def test_daily_decay_has_its_closed_form_exactly(rate, days):
    expected = (-100 * days * (1 - rate) ** (days - 1), (1 - rate) ** days)
    assert final_slopes("daily", rate, days) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize("op", sorted(tape._PULLS))
def test_every_operation_has_the_right_derivative(op):
    graph, point = Graph(), np.array([0.7, 1.9, 0.4])[: len(tape._PULLS[op])]
    leaves = [graph.leaf("input", name) for name in "xyz"[: len(point)]]
    root = graph.apply(op, *leaves)
    recorded = tape.Tape([root], lambda _: True)
    section = recorded.section(Level.RUN)

    def forward(numbers):
        return recorded.forward(section, dict(zip(leaves, numbers, strict=True)))

    found = recorded.backward(section, forward(point), {root: 1.0})
    expected = differences(
        lambda points: np.array([float(forward(x)[root]) for x in points]), point
    )
    assert [found.get(leaf, 0.0) for leaf in leaves] == pytest.approx(expected, abs=1e-7)


ROOT = """
model:
  time: daily
  parameters: {effort: 0.5}
  compartments: {X: 100}
  flows: {loss: {from: X, rate: 0.1 * X * RATE}}
outcomes: {left: {of: X}}
problems:
  plan: {runs_on: configured, days: 2, decide: {effort: {}}, minimize: left, search: first-order}
"""


def test_an_infinite_slope_is_an_error(tmp_path):
    smooth = smooth_problem(ROOT.replace("RATE", "sqrt(effort)"), tmp_path)
    with pytest.raises(SolverError, match="derivative is infinite"):
        Linearized(smooth, np.zeros(1)).gradient(np.ones(1))


def test_an_infinite_slope_in_a_branch_not_taken_does_no_harm(tmp_path):
    text = ROOT.replace("RATE", "(sqrt(effort) if effort > 0.5 else effort)")
    slopes = Linearized(smooth_problem(text, tmp_path), np.zeros(1)).gradient(np.ones(1))
    assert slopes == pytest.approx([-10])
