"""How often 90% intervals hold for each of four signals that are fitted together.

The outbreaks are made here with NumPy and SciPy alone, from ten weeks before the model's start.
Each signal has its own delay, noise, period and last date, and the fit is told no dispersion,
weekday factor, share or drift.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import integrate, signal, stats

from lockdownlab import Study, load_study
from lockdownlab.calibrate.mode import fitted_mode
from lockdownlab.calibrate.predictive import all_draws, simulated_reports

EARLIER, FITTED, AHEAD, PARTS = 70, 112, 14, 10
START = pd.Timestamp("2021-01-03")
WEEKDAYS = np.array([0.6, 1.3, 1.25, 1.15, 1.1, 0.95, 0.65])
COMPLETENESS = [0.8, 0.5, 0.2]
DISPERSIONS = {"cases": 0.3, "patients": 0.05, "deaths": 0.15}
LAST_DAYS = {
    "cases": FITTED,
    "admissions": FITTED - 7,
    "patients": FITTED - 1,
    "deaths": FITTED - 3,
}
MODEL = {
    "parameters": {"growth": 0, "first": 500, "admitted": 0.05, "fatal": 0.02, "in_bed": 0.4},
    "compartments": {"X": "first"},
    "flows": {"rise": {"to": "X", "rate": "growth * X"}},
    "observables": {
        "cases": {"sum": "X"},
        "admissions": {"sum": "admitted * X"},
        "patients": {"sum": "in_bed * X"},
        "deaths": {"sum": "fatal * X"},
    },
}
SERIES = {
    "cases": {"delay": {"mean": 5, "sd": 3}, "weekday": True, "completeness": COMPLETENESS},
    "admissions": {"delay": {"mean": 9, "sd": 4}, "family": "poisson"},
    "patients": {"delay": {"mean": 14, "sd": 7}},
    "deaths": {"delay": {"mean": 20, "sd": 8}, "ascertainment": {"change": 0.05, "every": 7}},
}
KINDS = {"cases": "daily", "admissions": "weekly", "patients": "active", "deaths": "daily"}


def outbreak(rng: np.random.Generator) -> tuple[dict[str, float], dict[str, np.ndarray]]:
    """The truth, and each signal's complete daily values from day 1 to the last forecast."""
    weeks, days = (FITTED + AHEAD) // 7, np.arange(1, FITTED + AHEAD + 1)
    growth = signal.lfilter([1], [1, -np.exp(-7 / 20)], rng.normal(0, 0.025, weeks + 1))
    times = np.arange(-EARLIER * PARTS, (FITTED + AHEAD) * PARTS + 1) / PARTS
    rates = np.interp(times, 7 * np.arange(weeks + 1), growth)
    logs = integrate.cumulative_trapezoid(rates, times, initial=0)
    level = rng.uniform(300, 3000) * np.exp(logs - logs[EARLIER * PARTS])
    events = (level[1:] + level[:-1]) / (2 * PARTS)
    shares = {"cases": 1.0, "admissions": 0.05, "patients": 0.4, "deaths": 0.02}
    shares |= {name: shares[name] * rng.lognormal(0, 0.3) for name in list(shares)[1:]}
    drift = np.interp(days, 7 * np.arange(weeks + 1), rng.normal(0, 0.05, weeks + 1).cumsum())
    factors = {
        "cases": WEEKDAYS[(START + pd.to_timedelta(days, "D")).day_of_week],
        "deaths": np.exp(drift - drift[FITTED - 1]),
    }
    counts = {}
    for name, share in shares.items():
        mean, sd = SERIES[name]["delay"].values()
        edges = (np.arange(EARLIER * PARTS + 1) - 0.5) / PARTS
        lags = np.diff(stats.gamma.cdf(edges, (mean / sd) ** 2, scale=sd**2 / mean))
        due = np.convolve(events, lags)[: len(events)].reshape(-1, PARTS).sum(axis=1)[EARLIER:]
        due *= share * factors.get(name, 1)
        size = DISPERSIONS.get(name, 1e-4) ** -2
        counts[name] = rng.negative_binomial(size, size / (size + due))
    truth = {"admitted": shares["admissions"], "in_bed": shares["patients"]}
    truth |= {"fatal": shares["deaths"], f"growth[{FITTED}]": growth[FITTED // 7]}
    return truth, counts


def as_reported(name: str, counts: np.ndarray, rng: np.random.Generator) -> pd.DataFrame:
    values = counts[: LAST_DAYS[name]].copy()
    days = np.arange(1, len(values) + 1)
    if name == "cases":
        values[-len(COMPLETENESS) :] = rng.binomial(values[-len(COMPLETENESS) :], COMPLETENESS)
    if name == "admissions":
        days, values = days[6::7], values.reshape(-1, 7).sum(axis=1)
    return pd.DataFrame({"date": START + pd.to_timedelta(days, "D"), "value": values})


def study_of(counts: dict[str, dict[str, np.ndarray]], folder: Path, sampler: dict) -> Study:
    """Each outbreak is a region."""
    rng = np.random.default_rng(1)
    for name in SERIES:
        tables = [as_reported(name, own[name], rng).assign(region=x) for x, own in counts.items()]
        pd.concat(tables).to_csv(folder / f"{name}.csv", index=False)
    knots = {"every": 7, "change": 0.025, "memory": 20}
    free = {"growth": {"min": -1, "max": 1, "knots": knots}}
    free |= {x: {"min": 1e-4, "max": 1e6, "prior_sd": 1} for x in list(MODEL["parameters"])[1:]}
    fit = {"series": {x: {"data": x, **own} for x, own in SERIES.items()}, "free": free}
    return load_study(
        "own",
        folder,
        model=MODEL,
        clock={"start": START.date()},
        data={x: {"file": f"{x}.csv", "kind": kind} for x, kind in KINDS.items()},
        fits={
            "all": fit | {"loss": "negative_binomial", "search": "likelihood", "by_region": True}
        },
        analyses={"draws": {"fit": "all", **sampler}},
    )


def coverage(count: int, sampler: dict) -> pd.DataFrame:
    """For each outbreak, the share of intervals that hold, and estimates relative to the truth."""
    rng, rows = np.random.default_rng(2021), []
    outbreaks = {f"outbreak-{number}": outbreak(rng) for number in range(count)}
    periods = [
        (name, day - (0 if name == "patients" else 6), day)
        for name in SERIES
        for day in range(FITTED + 7, FITTED + AHEAD + 1, 7)
    ]
    wanted = pd.DataFrame(periods, columns=["quantity", "first_day", "day"])
    with tempfile.TemporaryDirectory() as folder:
        study = study_of({x: own for x, (_, own) in outbreaks.items()}, Path(folder), sampler)
        metrics = study.fit().metrics
        study.analyze()
    for region, (truth, counts) in outbreaks.items():
        mode = fitted_mode(study.context, "all", region)
        draws, fitted = all_draws(study.context, "draws", region), mode.posterior.comparison
        row = {f"parameter: {x}": _holds(draws[x], value) for x, value in truth.items()}
        for what, own in (("past", fitted), ("next weeks", fitted.periods(wanted))):
            own = own.periods(own.reports.assign(region=region))
            spans = own.reports[["quantity", "first_day", "day"]].itertuples(index=False)
            actual = np.array([counts[name][first - 1 : last].sum() for name, first, last in spans])
            holds = _holds(simulated_reports(mode, draws, own, rng), actual)
            row |= {f"{what}: {x}": holds[y].mean() for (x, _), y in own.series.items()}
        for name, dispersion in DISPERSIONS.items():
            row[f"estimate ÷ truth: dispersion of {name}"] = (
                metrics[f"dispersion.{name}.all.{region}"] / dispersion
            )
        row["estimate ÷ truth: Monday"] = metrics[f"cases.monday.all.{region}"] / WEEKDAYS[0]
        rows.append(row | {"misses": sum(metrics[f"misses.{x}.all.{region}"] for x in SERIES)})
    return pd.DataFrame(rows)


def _holds(draws: np.ndarray, actual: np.ndarray | float) -> np.ndarray:
    """Draws that equal a small count hold it in part, as a randomized interval does."""
    below, upto = (draws < actual).mean(axis=0), (draws <= actual).mean(axis=0) + 1e-9
    return (np.minimum(upto, 0.95) - np.maximum(below, 0.05)).clip(0) / (upto - below)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", choices=["laplace", "mcmc", "bootstrap"], default="laplace")
    parser.add_argument("--outbreaks", type=int, default=200)
    given = parser.parse_args()
    print(f"Chance alone moves a share by up to {np.sqrt(0.09 / given.outbreaks):.1%}.")
    for name, value in coverage(given.outbreaks, {"method": given.method}).mean().items():
        print(f"{name:<45}{value:>7.3f}")


if __name__ == "__main__":
    main()
