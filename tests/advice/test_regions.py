import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from lockdownlab import load_study
from lockdownlab.cli import main

pytestmark = pytest.mark.slow
# The last day's cases, their growth, and the population.
REGIONS = {"rising": (300, 0.06, 1e6), "falling": (10, -0.05, 3e6), "quiet": (0.1, 0, 1e5)}
TOGETHER = {"extends": "outbreak-regions"}


@pytest.fixture(scope="module")
def advise(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("regions"), np.random.default_rng(1)
    pd.concat(
        pd.DataFrame({"date": pd.date_range("2030-01-01", periods=42), "region": region}).assign(
            cases=rng.poisson(last * np.exp(growth * np.arange(-41, 1))), population=people
        )
        for region, (last, growth, people) in REGIONS.items()
    ).to_csv(folder / "cases.csv", index=False)
    facts = ["--population=population", "--disease=covid-19", "--beds=4100", "--gdp-per-person=9"]
    done = CliRunner().invoke(
        main, ["init", str(folder / "p"), f"--cases={folder}/cases.csv", *facts]
    )
    assert done.exit_code == 0, done.output
    trips = "origin,destination,trips\nrising,falling,1\nfalling,rising,1\n"
    (folder / "p/data/trips.csv").write_text(trips)

    def advise(settings=(), **changes):
        analyses = {"advice": {"other_prices": [], "rebound": None, **dict(settings)}}
        return load_study("p", folder / "p", effort=0.2, analyses=analyses, **changes).advice()

    return advise


def test_each_region_has_its_own_advice_and_the_totals_add_up(advise):
    advice = advise()
    rising, falling, quiet = (advice["regions"][name] for name in REGIONS)
    assert (rising["action"], falling["action"]) == ("tighten", "loosen")
    assert (quiet["status"], quiet["transmission"]) == ("unreliable", None)
    assert "quiet" in advice["headline"][-1]
    assert rising.keys() == advice.keys()
    assert (rising["now"]["beds"], falling["now"]["beds"]) == (1000, 3000)
    unchanged = advice["options"]["unchanged"]
    assert unchanged["overflow_region"] == "rising"
    assert (
        unchanged["overflow_probability"] == rising["options"]["unchanged"]["overflow_probability"]
    )
    parts = sum(own["now"]["patients"]["median"] for own in (rising, falling))
    assert advice["now"]["patients"]["median"] == pytest.approx(parts, rel=0.1)


def test_shared_beds_give_a_crowded_region_room(advise):
    scarce = {"constants": {"beds": 1200}}
    assert not advise(**scarce)["regions"]["rising"]["keeps_beds"]
    shared = advise({"shared_beds": True}, **scarce)
    assert shared["keeps_beds"]
    assert shared["options"]["advised"]["overflow_probability"] <= 0.05


def test_travel_carries_an_outbreak_and_a_national_policy_is_one(advise):
    trips = {"trips": {"file": "data/trips.csv", "kind": "origin-destination"}}
    apart, coupled = (
        advise({"policy": "national"}, data=trips, parameters={"travelers": x}, **TOGETHER)
        for x in (0, 20_000)
    )
    deaths = [x["regions"]["falling"]["options"]["unchanged"]["deaths"] for x in (apart, coupled)]
    assert deaths[1]["low"] > 2 * deaths[0]["low"]
    advised = [coupled["regions"][name]["transmission"] for name in REGIONS]
    assert advised == [coupled["transmission"], coupled["transmission"], None]
    assert coupled["action"] == "tighten"
