"""Regions with their own transmission, coupled by travel, against SciPy's integrator."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint

from lockdownlab import load_study

NAMES, PEOPLE, DAYS = ["east", "north [1]", "south@2"], 1e6, 56
TRIPS = np.array([[0, 3, 1], [3, 0, 1], [1, 1, 0]]) / 10
FIRST = np.array([400.0, 30, 10])


def patients(r0):
    def rates(state, time):
        susceptible, infectious = state.reshape(2, 3)
        visitors = 0.1 * 3 * TRIPS @ infectious
        new = r0(time) / 7 * susceptible / PEOPLE * (infectious + visitors)
        return np.concatenate([-new, new - infectious / 7])

    return odeint(rates, [*(PEOPLE - FIRST), *FIRST], np.arange(DAYS + 1), rtol=1e-9)[:, 3:]


def study_of(folder, values, r0):
    table = pd.DataFrame(values, pd.date_range("2020-01-01", periods=DAYS + 1, name="date"), NAMES)
    table.melt(var_name="region", ignore_index=False).to_csv(folder / "patients.csv")
    pd.DataFrame({"region": NAMES, "people": PEOPLE}).to_csv(folder / "places.csv", index=False)
    trips = [(NAMES[i], NAMES[j], 100 * TRIPS[i, j]) for i, j in np.argwhere(TRIPS)]
    columns = ["origin", "destination", "value"]
    pd.DataFrame(trips, columns=columns).to_csv(folder / "trips.csv", index=False)
    kinds = {"patients": "active", "places": "regions", "trips": "origin-destination"}
    free = {"r0": {"min": 0.1, "max": 10, "start": 1.5, "by_region": True, **r0}}
    free |= {"initial_infectious": {"min": 0.1, "max": 1e4, "by_region": True}}
    fit = {"series": {"patients": "patients"}, "loss": "poisson", "search": "likelihood"}
    return load_study(
        "own",
        folder,
        model="regional-sir",
        parameters={"recovery_rate": "1 / 7", "travel_share": 0.1},
        regions={"data": "places", "trips": "trips"},
        data={name: {"file": f"{name}.csv", "kind": kind} for name, kind in kinds.items()},
        fits={"it": fit | {"free": free}},
        outcomes={"peak": {"of": "patients", "take": "max"}},
        scenarios={
            "on": {"runs_on": "it", "days": DAYS + 1, "draws": "draws", "outcomes": ["peak"]}
        },
        analyses={
            "draws": {"method": "laplace", "fit": "it", "draws": 100},
            "profiles": {"method": "profiles", "fit": "it"},
        },
    )


def test_each_regions_own_transmission_is_told_from_what_travel_brings(tmp_path):
    truth = np.array([1.8, 0.6, 1.2])
    values = patients(lambda _: truth)
    study = study_of(tmp_path, values, {})
    found = study.fit().metrics
    assert [found[f"r0.{name}.it"] for name in NAMES] == pytest.approx(truth, abs=0.003)
    assert study.simulate(DAYS + 1, runs_on="it")["patients"][0] == pytest.approx(values, rel=0.01)
    profiles = study.analyze("profiles")["summary"].query("parameter == 'r0'")
    assert list(profiles["region"]) == NAMES
    assert ((profiles["low_95"] < truth) & (truth < profiles["high_95"])).all()
    peak = study.scenarios()["outcomes"].iloc[0]
    assert peak["peak_low"] < values.sum(axis=1).max() < peak["peak_high"]


@pytest.mark.slow
def test_each_region_has_its_own_knots(tmp_path):
    def r0(time):
        return np.array(
            [np.interp(time, [14, 28], [2, 0.8]), np.interp(time, [28, 42], [1, 2]), 1.3]
        )

    study = study_of(tmp_path, patients(r0), {"knots": {"every": 14, "change": 0.3}})
    summary = study.analyze("draws")["summary"].query("parameter == 'r0'")
    found = summary.pivot_table("median", "date", "region").to_numpy()
    assert found[1:4] == pytest.approx(np.array([r0(day) for day in (14, 28, 42)]), rel=0.06)
    study.figure("analyses.draws").savefig(tmp_path / "draws.png")
