"""Search for the posterior mode from one start or several."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from lockdownlab.calibrate.agreement import agreement
from lockdownlab.calibrate.expectation import WEEKDAYS
from lockdownlab.calibrate.mode import UNCONVERGED, Mode, search_mode
from lockdownlab.calibrate.objective import Estimate, Objective
from lockdownlab.calibrate.posterior import Posterior
from lockdownlab.calibrate.searches.likelihood import Likelihood
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit
from lockdownlab.config.values import is_of_reporting, split_name


def estimate(
    objective: Objective, fit: Fit, study: StudyBasis, rng: np.random.Generator
) -> Estimate:
    assert isinstance(fit.search, Likelihood)
    comparison, starts = objective.comparison, study.samples(fit.search.starts)
    mode = search_mode(Posterior.of(comparison, fit), starts, rng)
    prior, noise, space = mode.posterior.prior, mode.posterior.noise, mode.posterior.space
    values, changes = space.values(mode.point), np.full(len(space.names), np.nan)
    numbers = {
        "loss": float(noise.cost(mode.expected, comparison.observed)),
        "noise": float(noise.dispersion[comparison.days.argmax()]),
        "effective_parameters": float(mode.leverage.sum()),
    }
    for name, places in prior.places.items():
        changes[places] = prior.changes(name)
        parameter, _, region = split_name(name)
        numbers[_metric(f"{parameter}_change", region)] = changes[places[-1]]
    status, table = "converged" if mode.converged else "stopped", agreement(mode)
    return Estimate(
        Objective(comparison, space, fit.loss),
        values,
        mode.deviations * space.stretch(values),
        _flags(mode),
        pd.DataFrame([{"starts": starts, "status": status, **numbers}]),
        numbers | {"converged": float(mode.converged)} | dict(_of_series(mode, table)),
        {"change": changes},
        {
            "completeness": comparison.reports["completeness"].to_numpy(),
            "dispersion": noise.dispersion,
            "doubt": noise.doubt,
        },
        [
            *filter(None, table["problem"]),
            *([] if mode.converged else [f"The fit is unfinished: {UNCONVERGED}"]),
        ],
    )


def _flags(mode: Mode) -> list[str]:
    posterior, space = mode.posterior, mode.posterior.space
    vague = mode.deviations**2 * np.diagonal(posterior.precision) > 0.8
    for places in space.knots.values():
        vague[places] = False
    vague &= ~np.array([is_of_reporting(name) for name in space.names])
    doubts = np.where(vague, np.where(space.has_prior, "set by its prior", "not identified"), "")
    pairs = zip(space.bounds_reached(space.values(mode.point)), doubts.tolist(), strict=True)
    return ["; ".join(filter(None, pair)) for pair in pairs]


def _of_series(mode: Mode, table: pd.DataFrame) -> Iterator[tuple[str, float]]:
    comparison, space = mode.posterior.comparison, mode.posterior.space
    for row in table.to_dict("records"):
        region = comparison.place(row["quantity"], row["region"])
        yield _metric(f"dispersion.{row['quantity']}", region), row["dispersion"]
        yield _metric(f"misses.{row['quantity']}", region), float(bool(row["problem"]))
    weekdays: dict[tuple[str, str | None], dict[str, float]] = {}
    for name, value in space.named(space.values(mode.point)).items():
        parameter, _, region = split_name(name)
        if (pair := parameter.partition("."))[2] in WEEKDAYS:
            weekdays.setdefault((pair[0], region), {})[parameter] = value
    for (quantity, region), own in weekdays.items():
        total = len(own) if quantity in comparison.levels else 7
        yield from ((_metric(x, region), total * y / sum(own.values())) for x, y in own.items())


def _metric(name: str, region: str | None) -> str:
    return f"{name}.{region}" if region else name
