"""The exact search of weekly plans, against enumeration."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from lockdownlab import load_study
from lockdownlab.optimize.problem import PolicyProblem
from lockdownlab.optimize.searches.enumeration.solve import all_plans
from lockdownlab.papers.weekly_lockdown.bound import search
from lockdownlab.papers.weekly_lockdown.structure import recognize
from lockdownlab.simulate.trials import trials

LOSS = "week * weeks + upset * distress + severe * cases"
EPIDEMICS = st.fixed_dictionaries(
    {
        "population": st.sampled_from([3e3, 1e5, 2.5e7]),
        "initial_exposed": st.floats(0, 200),
        "initial_infectious": st.floats(0.5, 50),
        "contacts_open": st.floats(1, 20),
        "contacts_locked": st.floats(0, 2),
        "onset_rate": st.floats(0.15, 1),
        "removal_rate": st.floats(0.1, 0.6),
        "distress_slope": st.floats(0.3, 3),
        "extinction_below": st.sampled_from([0, 0, 1.5, 30]),
    }
)


def weekly(weeks, search="exact", *, loss=LOSS, constants=None, problem=None, **changes):
    plan = {
        "runs_on": "configured",
        "days": 7 * weeks + 1,
        "decide": {"lockdown": {"levels": [0, 1], "every": 7, "periods": weeks}},
        "minimize": "loss",
        "record": [],
        "search": search,
    }
    outcomes = {
        "weeks": {"of": "weeks_locked"},
        "distress": {"of": "distress_so_far"},
        "cases": {"of": "severe_so_far"},
        "loss": {"formula": loss},
    }
    return load_study(
        "weekly",
        model="severe-seir",
        constants={"week": 961.52, "upset": 250_000, "severe": 5} | (constants or {}),
        outcomes=outcomes,
        problems={"plan": plan | (problem or {})},
        **changes,
    )


def answer(study):
    return study.optimize()["outcomes"].iloc[0]


@settings(max_examples=60, phases=[Phase.generate])
@given(
    epidemic=EPIDEMICS,
    week=st.floats(1e-4, 0.15),
    upset=st.floats(0, 2),
    slack=st.sampled_from([1e-6, 0.05, 3]),
)
def test_the_bound_never_cuts_off_the_enumerated_optimum(epidemic, week, upset, slack):
    everyone = 0.002 * epidemic["population"]
    constants = {"week": week * everyone, "upset": upset * everyone, "severe": 1}
    study = weekly(14, parameters=epidemic, constants=constants)
    own = study.settings.problems["plan"]
    problem = PolicyProblem(trials(study.context, "plan", own)[0], own)
    least = min(problem.score(plans).cost.min() for plans in all_plans(problem))
    # The known cost belongs to no plan, so the search must find the optimum by itself.
    proof = search(recognize(problem), least * (1 + slack), 10**7)
    assert proof.complete
    assert proof.cost == pytest.approx(least, rel=1e-9)
    assert problem.score(np.array([proof.better], float)).cost[0] == pytest.approx(least, rel=1e-9)


def test_it_proves_what_enumeration_does_from_a_small_share_of_the_plans():
    exact = weekly(18).optimize()
    assert exact["outcomes"].plan[0] == answer(weekly(18, "enumeration")).plan
    assert exact["outcomes"].quality[0] == "proved"
    assert exact["search"].nodes[0] < 2**18 / 20


WANING = {"flows": {"waning": {"from": "R", "to": "S", "rate": "R / 100"}}}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"additions": WANING}, "the equations differ"),
        ({"parameters": {"beta": "0.251 - day / 2000"}}, "'beta' changes over time"),
        ({"loss": "weeks * cases"}, "not a weighted sum"),
        ({"loss": "cases - weeks"}, "rewards"),
        ({"problem": {"limits": {"weeks": 9}}}, "has limits"),
        ({"problem": {"days": 150}}, "in each week of the run"),
    ],
)
def test_where_the_bound_is_void_the_answer_is_heuristic(changes, reason):
    found = answer(weekly(17, **changes))
    assert found.quality == "heuristic"
    assert reason in found.note


def test_a_small_problem_without_a_bound_is_still_proved():
    found, tried = (answer(weekly(10, x, additions=WANING)) for x in ("exact", "enumeration"))
    assert (found.quality, found.plan) == ("proved", tried.plan)


def test_an_addition_that_changes_no_equation_keeps_the_proof():
    extra = {"observables": {"ill": {"value": "E + infectious + H"}}}
    assert answer(weekly(30, additions=extra)).quality == "proved"


def test_running_out_of_nodes_is_no_proof():
    found = answer(weekly(52, {"method": "exact", "nodes": 10}))
    assert found.quality == "heuristic"
    assert "Raise 'nodes'" in found.note
