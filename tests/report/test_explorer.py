import numpy as np
import pytest
from builders import study

from lockdownlab.report.html import explorer
from lockdownlab.report.results import StudyResults

ISLANDS = """
model: regional-sir
clock: {start: 2024-01-01}
data:
  islands: {file: islands.csv, kind: regions}
  trips: {file: trips.csv, kind: origin-destination}
regions: {data: islands, trips: trips}
parameters: {initial_infectious: {by_region: {north: 10, south: 300}}}
outcomes:
  output: {of: production}
  ill: {of: I}
problems:
  plan:
    runs_on: configured
    days: 20
    decide: {openness: {by_region: true, levels: [0, 0.5, 1]}}
    maximize: output
    search: enumeration
analyses:
  front: {method: pareto, problem: plan, maximize: output, minimize: ill}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("islands")
    (folder / "islands.csv").write_text("region,people\nnorth,1\nsouth,1\n")
    (folder / "trips.csv").write_text("origin,destination,value\nnorth,south,1\nsouth,north,1\n")
    return StudyResults(study(ISLANDS, folder).context)


def front_of(results):
    return explorer.explorer_of(results, "front", results.study.analyses["front"])


def test_each_point_has_its_own_curves_region_by_region(results):
    front = front_of(results)
    assert [aim["sign"] for aim in front["aims"]] == [1, -1]
    assert front["regions"] == ["north", "south"]
    assert len(front["points"]) == front["front_size"] > 2
    for point in front["points"]:
        openness, patients = np.array(point["curves"])[:, :, -1].sum(axis=1)
        assert [patients, openness] == pytest.approx(point["values"], rel=1e-3)


def test_without_weights_of_its_own_each_range_counts_the_same(results):
    front = front_of(results)
    spans = np.ptp([point["values"] for point in front["points"]], axis=0)
    ill, output = spans * [aim["weight"] for aim in front["aims"]]
    assert not front["own_weights"]
    assert ill == pytest.approx(output, rel=1e-5)


def test_a_large_front_is_thinned_and_keeps_its_ends(results, monkeypatch):
    monkeypatch.setattr(explorer, "_MOST_VALUES", 200)
    front = front_of(results)
    assert [point["number"] for point in front["points"]] == [1, front["front_size"]]


def test_a_limit_that_the_front_ignores_is_shown_and_longer_periods_give_fewer_steps():
    own = study("""
    model: sir
    constants: {beds: 900}
    outcomes: {cost: {of: restriction, take: sum}, peak: {of: active, take: max}}
    problems:
      plan:
        runs_on: configured
        days: 37
        decide: {restriction: {levels: [0, 0.3, 0.6], every: 6, periods: 6}}
        minimize: cost
        limits: {peak: 2 * beds}
        search: enumeration
    analyses:
      front: {method: pareto, problem: plan, minimize: [cost, peak], ignore_limits: peak, every: 12}
    """)
    front = front_of(StudyResults(own.context))
    assert front["limits"] == [None, 1800]
    assert [series["limit"] for series in front["series"]] == [None, None, 1800]
    within = [point["within"] for point in front["points"]]
    assert within == [point["values"][1] <= 1800 for point in front["points"]]
    assert set(within) == {True, False}
    assert {len(plan) for plan in own.analyze()["summary"]["plan"]} == {3}
