"""One least-squares search on Shanghai's 2022 reports, against lmfit on SciPy's odeint.

Both start at the published values, search the logarithms of 15 parameters within the published
intervals, and stop at the same tolerance. Imports and compilation are not timed.
"""

import lmfit
import numpy as np

from benchmarks.peers import city
from benchmarks.timing import cores, race, show, show_ratio
from lockdownlab import load_study
from lockdownlab.calibrate.objective import Objective
from lockdownlab.calibrate.searches.least_squares import LeastSquares
from lockdownlab.calibrate.searches.least_squares.solve import solve

INTERVALS = {
    "contacts_1": (31.072, 32.732),
    "contacts_2": (15.939, 17.011),
    "contacts_3": (6.659, 6.936),
    "contacts_4": (8.012, 8.387),
    "contacts_slope": (0.147, 0.154),
    "beta": (0.082, 0.087),
    "beta_quarantined": (0.783, 0.824),
    "traced_1": (0.604, 0.629),
    "traced_2": (0.734, 0.769),
    "traced_3": (0.779, 0.817),
    "diagnosis_1": (0.214, 0.228),
    "diagnosis_2": (0.267, 0.279),
    "diagnosis_3": (0.366, 0.382),
    "diagnosis_quarantined": (0.622, 0.659),
    "initial_exposed": (10.335, 10.794),
}
LAST_DAY = 92


def by_lmfit(observed):
    parameters = lmfit.Parameters()
    for name, start in city.City()._asdict().items():
        low, high = np.log(INTERVALS[name])
        parameters.add(name, np.log(start), min=low, max=high)

    def residuals(trial):
        values = city.City(*np.exp(list(trial.valuesdict().values())).tolist())
        return city.reports(values, LAST_DAY, city.by_odeint).ravel() - observed

    tolerance = LeastSquares().tolerance
    return lmfit.minimize(residuals, parameters, "least_squares", ftol=tolerance).chisqr


def main():
    fit = {
        "series": {"reports_free": "free", "reports_quarantined": "quarantined"},
        "until": LAST_DAY,
        "free": {name: {"min": low, "max": high} for name, (low, high) in INTERVALS.items()},
    }
    objective = Objective.of(load_study("staged-release", fits={"timed": fit}).context, "timed")
    contenders = {
        "lockdownlab": lambda: solve(objective, objective.space.start).loss,
        "lmfit on odeint": lambda: by_lmfit(objective.observed),
    }
    with cores(1):
        for name, search in contenders.items():
            show(name, f"squared error {search() / 1e6:.4f} million")
        best = race(contenders)
    show_ratio("lmfit on odeint", best["lmfit on odeint"], best["lockdownlab"], 100)


if __name__ == "__main__":
    main()
