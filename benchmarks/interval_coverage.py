"""How often 90% intervals hold the truth, on synthetic outbreaks with known parameters.

The outbreaks are made here with SciPy and NumPy alone, and each is fitted as a region of one study.
The size of the noise and of the changes in growth differ between them, and the fit is not told.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid, odeint

from lockdownlab import Study, load_study

FITTED, AHEAD = 70, 14
START = pd.Timestamp("2020-01-01")
LAST = (START + pd.Timedelta(days=FITTED)).date()
ANALYSES = {
    "posterior": {"method": "mcmc", "fit": "cases", "steps": 150},
    "refits": {"method": "bootstrap", "fit": "cases", "draws": 200},
    "forecast": {"method": "bands", "fit": "cases", "draws": "posterior", "ahead": AHEAD},
}
PARAMETERS = {
    "sir": {"population": 1e5, "reporting_share": 0.5},
    "seir-hospital": {"population": 1e12, "last_report": LAST},
}
FREE = {
    "sir": {
        "r0": {"min": 1, "max": 10},
        "infectious_days": {"min": 1, "max": 30},
        "initial_infectious": {"min": 0.1, "max": 1000},
    },
    "seir-hospital": {
        "growth": {"min": -1, "max": 1, "start": 0, "knots": {"change": 0.06, "memory": 16}},
        "initial_reports": {"min": 0.001, "max": 1e6, "start": 30, "prior_sd": 2},
    },
}

Truth = dict[str, float]


def sir_outbreak(rng: np.random.Generator) -> tuple[Truth, np.ndarray]:
    r0, days, first = rng.uniform(1.8, 3), rng.uniform(4, 8), np.exp(rng.uniform(2, 4))

    def rates(state: np.ndarray, _: float) -> list[float]:
        new = r0 / days * state[0] * state[1] / 1e5
        return [-new, new - state[1] / days]

    susceptible = odeint(rates, [1e5 - first, first], np.arange(FITTED + AHEAD + 1), rtol=1e-9)
    truth = {"r0": r0, "infectious_days": days, "initial_infectious": first}
    return truth, -np.diff(susceptible[:, 0]) / 2


def wandering_outbreak(rng: np.random.Generator) -> tuple[Truth, np.ndarray]:
    """Cases follow a growth rate that changes at random every week."""
    change, kept = np.exp(rng.uniform(np.log(0.03), np.log(0.09))), rng.uniform(0.55, 0.75)
    first, growth = np.exp(rng.uniform(2, 5)), [rng.normal(0.05, 0.08)]
    while len(growth) <= (FITTED + AHEAD) / 7:
        growth.append(kept * growth[-1] + change * rng.normal())
    times = np.arange(20 * (FITTED + AHEAD) + 1) / 20
    rates = np.interp(times, 7 * np.arange(len(growth)), growth)
    cases = first * np.exp(cumulative_trapezoid(rates, times, initial=0))
    truth = {"initial_reports": first, "growth[35]": growth[5], "growth[70]": growth[10]}
    return truth, np.diff(cumulative_trapezoid(cases, times, initial=0)[::20])


def synthetic_study(model: str, count: int, folder: Path) -> tuple[Study, dict[str, Truth]]:
    rng, truths, tables = np.random.default_rng(2020), {}, []
    for region in (f"outbreak-{number}" for number in range(count)):
        truths[region], means = (sir_outbreak if model == "sir" else wandering_outbreak)(rng)
        size = rng.uniform(0.1, 0.4) ** -2
        dates = START + pd.to_timedelta(np.arange(1, len(means) + 1), unit="D")
        counts = rng.negative_binomial(size, size / (size + means))
        tables.append(pd.DataFrame({"date": dates, "region": region, "value": counts}))
    pd.concat(tables).to_csv(folder / "cases.csv", index=False)
    fit = {"series": {"reports": "cases"}, "until": LAST, "free": FREE[model], "by_region": True}
    study = load_study(
        "own",
        folder,
        model=model,
        parameters=PARAMETERS[model],
        data={"cases": {"file": "cases.csv", "kind": "daily"}},
        fits={"cases": fit | {"loss": "negative_binomial", "search": "likelihood"}},
        analyses=ANALYSES,
    )
    return study, truths


def coverage(model: str, count: int) -> dict[str, float]:
    """The share of outbreaks whose interval holds the truth, by method and quantity."""
    with tempfile.TemporaryDirectory() as folder:
        study, truths = synthetic_study(model, count, Path(folder))
        shares, truth = {}, pd.DataFrame(truths).T
        for name, method in (("posterior", "MCMC"), ("refits", "bootstrap")):
            draws = study.analyze(name)["details"].groupby("region")[list(truth)]
            low, high = (draws.quantile(x).loc[truth.index] for x in (0.05, 0.95))
            inside = (low <= truth) & (truth <= high)
            shares |= {f"{method}: {x}": float(share) for x, share in inside.mean().items()}
        rows = study.analyze("forecast")["summary"]
    inside = rows["observed"].between(rows["predicted_low"], rows["predicted_high"])
    return shares | {f"bands: reports of the next {AHEAD} days": float(inside.mean())}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=["sir", "seir-hospital"])
    parser.add_argument("--outbreaks", type=int, default=200)
    given = parser.parse_args()
    print(f"Chance alone moves a share by about {np.sqrt(0.09 / given.outbreaks):.1%}.")
    for name, share in coverage(given.model, given.outbreaks).items():
        print(f"{name:<40}{share:>7.1%}", "" if 0.85 <= share <= 0.95 else "outside 85 to 95%")


if __name__ == "__main__":
    main()
