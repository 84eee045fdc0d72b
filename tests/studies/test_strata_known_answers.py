"""Herd immunity, final sizes and vaccine allocation, against values computed independently."""

import numpy as np
import pytest
from builders import study

import lockdownlab

HERD = lockdownlab.load_study("herd-immunity")
# By whether age and activity matter, and R0: the best constant factor, the herd immunity level
# that Britton, Ball and Trapman print, the same to four decimals, and the unmitigated size.
LEVELS = {
    (0, 0, 2.0): (0.693147, 50.0, 50.0000, 79.6812),
    (0, 0, 2.5): (0.610860, 60.0, 60.0000, 89.2645),
    (0, 0, 3.0): (0.549306, 66.7, 66.6667, 94.0480),
    (1, 0, 2.0): (0.695598, 46.0, 45.9732, 75.1891),
    (1, 0, 2.5): (0.614504, 55.8, 55.8097, 85.6273),
    (1, 0, 3.0): (0.553924, 62.5, 62.5322, 91.2321),
    (0, 1, 2.0): (0.696372, 37.7, 37.6715, 64.2694),
    (0, 1, 2.5): (0.616029, 46.3, 46.3310, 75.4241),
    (0, 1, 3.0): (0.556197, 52.5, 52.4843, 82.3308),
    (1, 1, 2.0): (0.698822, 34.6, 34.5887, 60.2789),
    (1, 1, 2.5): (0.619624, 43.0, 43.0166, 71.7527),
    (1, 1, 3.0): (0.560701, 49.1, 49.1241, 79.0836),
}
TABLE_2 = [
    [17.597, 32.098, 53.893],
    [25.795, 44.936, 69.680],
    [31.364, 52.890, 77.807],
    [27.348, 47.216, 72.139],
    [22.742, 40.312, 64.373],
    [14.572, 27.020, 46.739],
]


def test_herd_immunity_levels_and_unmitigated_sizes():
    cases = dict(zip(("age_matters", "activity_matters", "r0"), np.array([*LEVELS]).T, strict=True))
    factor, printed, level, unmitigated = np.array([*LEVELS.values()]).T
    base = HERD.context.simulator().changed(
        cases | {"seeded": 1e-8, "after_day": 0, "until_day": 999}
    )
    names = ["infected_pct", "reproduction", "S", "people"]
    runs = base.changed({"contact_factor": factor}).run(1000, names, record_from=999)
    assert runs["infected_pct"][:, 0] == pytest.approx(level, abs=0.001)
    assert runs["infected_pct"][:, 0] == pytest.approx(printed, abs=0.06)
    assert runs["reproduction"][:, 0] == pytest.approx(1, abs=1e-5)
    infected = 100 * (1 - runs["S"] / runs["people"])
    assert infected[10, 0] == pytest.approx(np.array(TABLE_2), abs=0.001)
    free = base.changed({"contact_factor": 1}).run(1000, names, record_from=999)
    assert free["infected_pct"][:, 0] == pytest.approx(unmitigated, abs=0.001)


@pytest.mark.slow
def test_the_study_of_herd_immunity():
    metrics = HERD.metrics()
    epidemics = {
        "1": (71.7567, 9.6596, 59),
        "0.8": (60.4697, 6.2542, 66),
        "0.6": (49.2829, 2.6507, 77),
        "0.4": (67.7324, 6.6946, 179),
    }
    for factor, expected in epidemics.items():
        found = [
            metrics[f"{x}.factor_{factor}"] for x in ("ever_infected_pct", "peak_pct", "peak_day")
        ]
        assert found == pytest.approx(expected, abs=0.001)
    assert metrics["ever_infected_pct"] == pytest.approx(49.2829, abs=0.001)
    for case, key in {"alike": (0, 0), "age": (1, 0), "activity": (0, 1), "both": (1, 1)}.items():
        factor, _, level, _ = LEVELS[*key, 2.5]
        assert metrics[f"contact_factor.{case}"] == pytest.approx(factor, abs=1e-5)
        assert metrics[f"herd_immunity_pct.{case}"] == pytest.approx(level, abs=0.001)


UK = (
    [14799290, 16526302, 28961159],
    [[4.51457468, 1.60007063, 0.89657699], [2.48959539, 1.34605069], [1.46476293]],
)
SIX = (
    [10831795, 11612456, 13511496, 11499398, 8167102, 4587765],
    [
        [5.329620, 1.321156, 1.832293, 0.7743492, 0.5888440, 0.2267918],
        [4.662496, 1.574182, 1.510582, 0.7943038, 0.3324235],
        [2.331416, 1.586565, 1.146566, 0.5993247],
        [2.038011, 1.221124, 0.9049331],
        [1.545822, 0.8106812],
        [1.572736],
    ],
)


@pytest.mark.parametrize(
    ("place", "r0", "susceptibility", "reproduction", "sizes"),
    [
        (([1e8], [[1]]), 1.5, 1, 1.5, [0.5828116]),
        (UK, 1.5, {"by_age": [1, 0.5, 0.5]}, 1.171758, [0.3284989, 0.1053244, 0.0699516]),
        (
            UK,
            2,
            {"by_kind": [0.1, 0.55, 1]},
            1.1,
            [
                [0.029791, 0.1532424, 0.2609855],
                [0.0227941, 0.1191063, 0.2059261],
                [0.0160377, 0.0850833, 0.1492839],
            ],
        ),
        (SIX, 1.3, 1, 1.3, [0.4656377, 0.4636757, 0.3987979, 0.3364829, 0.2469828, 0.1485668]),
    ],
)
def test_final_sizes_are_those_of_the_finalsize_package(
    place, r0, susceptibility, reproduction, sizes
):
    people, upper = place
    pair = np.array([[0] * (len(people) - len(row)) + row for row in upper]) * 1e-8
    runs = study(f"""
    model:
      strata: {{age: {[*range(len(people))]}, kind: [low, middle, high]}}
      parameters:
        r0: {r0}
        people: {{value: {{by_age: {people}}}}}
        pair: {{value: {{contacts: {np.maximum(pair, pair.T).tolist()}}}}}
        susceptibility: {{value: {susceptibility}, by: [age, kind]}}
      compartments:
        S: {{by: [age, kind], initial: people / 3 * (1 - 1.0e-9)}}
        I: {{by: age, initial: people * 1.0e-9}}
      flows:
        infection: {{from: S, to: I, rate: "susceptibility * r0 / 5 * contact(pair, I) * S"}}
        recovery: {{from: I, rate: I / 5}}
      formulas:
        infected: 1 - S / (people / 3)
        reproduction: radius(r0 * pair * sum(susceptibility, kind) * people / 3)
    """).simulate(3001, record=["infected", "reproduction"])
    assert runs["reproduction"][0, 0] == pytest.approx(reproduction, abs=1e-5)
    expected = np.reshape(sizes, (len(people), -1)) * np.ones(3)
    assert runs["infected"][0, -1] == pytest.approx(expected, abs=1e-5)


def allocation(**parameters):
    return lockdownlab.load_study("vaccine-allocation", parameters=parameters)


@pytest.mark.parametrize(
    ("r0", "first", "deaths"),
    [
        (1.3, "young", [3.196, 862.957, 305.026, 3.196, 494.293, 488.454]),
        (1.8, "young", [1015.136, 2268.211, 1391.844, 1015.136, 1496.392, 1211.147]),
        (2.0, "old", [1445.438, 2762.132, 1803.265, 1715.206, 1893.574, 1445.438]),
    ],
)
def test_vaccine_goes_to_the_young_until_r0_is_high(r0, first, deaths):
    metrics = allocation(r0=r0).metrics()
    cases = ("best", "none", "by_size", "young_only", "adult_only", "old_only")
    assert [metrics[f"deaths.{x}"] for x in cases] == pytest.approx(deaths, rel=1e-4, abs=0.001)
    assert metrics[f"given.best.{first}"] == pytest.approx(150_000, abs=1)


def fewest_deaths(r0, efficacy, doses):
    """By the final-size equation, over a grid of the plans that use every dose."""
    people = np.array([250e3, 550e3, 200e3])
    contacts = np.array([[12, 4.4, 0.4], [2, 7, 0.8], [0.5, 2.2, 2]])
    young, old = (
        x.ravel() for x in np.meshgrid(*(np.linspace(0, min(n, doses), 51) for n in people[::2]))
    )
    plans = np.column_stack([young, np.minimum(doses - young - old, people[1]), old])
    susceptible = np.maximum(1 - 1e-4 - efficacy * plans[plans[:, 1] >= 0] / people, 0)
    matrix, infected = r0 * contacts.T / np.linalg.eigvals(contacts).real.max(), susceptible
    for _ in range(1000):
        infected = 1e-4 - susceptible * np.expm1(-infected @ matrix)
    return (infected @ (people * [0.0001, 0.003, 0.03])).min()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("r0", "efficacy", "doses"),
    [(1.87, 0.9, 150e3), (1.89, 0.9, 150e3), (2.4, 0.8, 450e3), (3, 1, 560e3)],
)
def test_no_plan_on_a_grid_beats_the_allocation(r0, efficacy, doses):
    found = allocation(r0=r0, efficacy=efficacy, doses=doses).optimize().metrics["deaths.best"]
    assert 0.97 < found / fewest_deaths(r0, efficacy, doses) < 1 + 1e-5
