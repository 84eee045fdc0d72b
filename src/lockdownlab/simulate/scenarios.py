"""Simulate a set of scenarios, on point values and on shared parameter draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from lockdownlab.arrays import Floats
from lockdownlab.config.basis import Outcome
from lockdownlab.config.experiments import Scenarios
from lockdownlab.errors import SimulationError, located
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.draws import Draws, draws_of, with_replicates
from lockdownlab.simulate.ensemble import Ensemble
from lockdownlab.simulate.outcomes import Outcomes
from lockdownlab.simulate.result import Part, Result, metric_table
from lockdownlab.simulate.trials import Trial, trials

Place = tuple[str, str | None]
"""A basis, and a region unless there is none or they are pooled."""
Group = Sequence[Trial]
"""The trials behind one row of results: one, or one for each pooled region."""


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.scenarios[name]
    places = cases_by_place(context, name)
    results, current = [], None
    for place, case in progress(
        part.of([(key, case) for key, named in places.items() for case in named]), "cases"
    ):
        cases = places[place]
        if current is None or current[0] != place:
            current = (place, _paired(context, settings, cases))
        with located(str(replace(cases[case][0], region=place[1]))):
            results.append(_result(settings, cases[case], *current[1]))
    return Result.joined(results)


def cases_by_place(context: Context, name: str) -> dict[Place, dict[str, list[Trial]]]:
    """The trials behind each case, by basis and region."""
    settings, places = context.study.scenarios[name], dict[Place, dict[str, list[Trial]]]()
    for trial in trials(context, name, settings):
        place = (trial.basis, None if settings.pool else trial.region)
        places.setdefault(place, {}).setdefault(trial.name, []).append(trial)
    return places


@dataclass(frozen=True, eq=False)
class PairedCases:
    """Cases that share parameter values, draw by draw, with each other and their baseline."""

    settings: Scenarios
    draws: Sequence[Draws]
    baseline_trials: Group | None

    def ensemble(self, group: Group) -> Ensemble:
        ensemble = Ensemble(group, self.draws)
        if group is self.baseline_trials or not self.settings.from_baseline:
            return ensemble
        return ensemble.with_values(self._from_baseline)

    def outcomes(self, group: Group) -> Outcomes:
        if self.baseline is not None and group is self.baseline_trials:
            return self.baseline
        return self.ensemble(group).outcomes(self.settings.outcomes, self.baseline)

    @cached_property
    def baseline(self) -> Outcomes | None:
        if self.baseline_trials is None:
            return None
        with located(f"its baseline '{self.settings.baseline}'"):
            return self.ensemble(self.baseline_trials).outcomes(self.settings.outcomes)

    @cached_property
    def _from_baseline(self) -> list[Draws]:
        taken, values = self.settings.from_baseline, []
        for trial, draws in zip(self.baseline_trials or (), self.draws, strict=True):
            found = Ensemble([trial], [draws]).outcomes(list(taken.values()))
            for outcome in taken.values():
                if np.isnan(found[outcome]).any():
                    raise SimulationError(
                        f"from_baseline: '{outcome}' is unavailable in {trial}. Run more 'days'."
                    )
            values.append({parameter: found[outcome] for parameter, outcome in taken.items()})
        return values


def _paired(
    context: Context, settings: Scenarios, cases: dict[str, list[Trial]]
) -> tuple[PairedCases | None, PairedCases | None]:
    """On the point values and, if their basis has any, on the draws. Chance has only draws."""
    group = next(iter(cases.values()))
    baseline = None if settings.baseline is None else cases[settings.baseline]
    point = PairedCases(settings, [{} for _ in group], baseline)
    analysis, chance = settings.draws_by_basis.get(group[0].basis), settings.chance(context.study)
    if not (analysis or chance):
        return point, None
    with located("draws"):
        draws = [draws_of(context, analysis, x.region) if analysis else {} for x in group]
    if chance:
        draws = [with_replicates(own, context.study.samples(chance.replicates)) for own in draws]
        return None, PairedCases(settings, draws, baseline)
    return point, PairedCases(settings, draws, baseline)


def _result(
    settings: Scenarios, group: Group, point: PairedCases | None, drawn: PairedCases | None
) -> Result:
    trial = replace(group[0], region=None) if settings.pool else group[0]
    tables = {}
    # First, so that bands too large for memory are refused before any draw is run.
    if settings.record != []:
        ensembles = (cases.ensemble(group) if cases else None for cases in (point, drawn))
        tables["trajectories"] = _trajectories(settings, trial, *ensembles)
    central = point.outcomes(group) if point else {}
    spread = drawn.outcomes(group) if drawn else None
    row, metrics = {**trial.keys, **trial.point}, []
    for name, whole in trial.context.study.with_strata(settings.outcomes).items():
        outcome = trial.context.study.outcomes[whole]
        numbers = {"": (float(central[name][0]), outcome.unit)} if point else {}
        if drawn and spread:
            open_ended = outcome.may_never_come
            low, high = interval(spread[name], settings.interval, open_ended=open_ended)
            summary = {"_mean": float(spread[name].mean()), "_low": low, "_high": high}
            numbers |= {suffix: (value, outcome.unit) for suffix, value in summary.items()}
            if outcome.take in ("first_day_above", "day_of_extinction"):
                numbers["_median"] = (interval(spread[name], 0, open_ended=True)[0], outcome.unit)
                numbers["_probability"] = (float(np.isfinite(spread[name]).mean()), "probability")
            if not point:
                numbers = _by_chance(spread[name], outcome) | numbers
            if drawn.baseline is not None:
                below = share_below(spread[name], drawn.baseline[name], open_ended=open_ended)
                numbers["_below_baseline"] = (below, "probability")
        metric = settings.metric(name, trial.name, trial.basis, trial.region)
        stem = settings.reported_as(name)
        for suffix, (value, unit) in numbers.items():
            row[name + suffix] = value
            metrics.append((stem + suffix + metric.removeprefix(stem), value, unit))
    tables["outcomes"] = pd.DataFrame([row])
    if settings.metrics:
        tables["metrics"] = metric_table(metrics)
    return Result(tables)


def _by_chance(values: Floats, outcome: Outcome) -> dict[str, tuple[float, str]]:
    """No one run is central, so the mean stands for them, or the median of a day."""
    if outcome.may_never_come:
        return {"": (interval(values, 0, open_ended=True)[0], outcome.unit)}
    error = float(values.std(ddof=1) / np.sqrt(len(values))) if len(values) > 1 else np.nan
    return {"": (float(values.mean()), outcome.unit), "_standard_error": (error, outcome.unit)}


def _trajectories(
    settings: Scenarios, trial: Trial, point: Ensemble | None, drawn: Ensemble | None
) -> pd.DataFrame:
    study = trial.context.study
    names = settings.record or study.model.usual_series
    places = next(filter(None, (point, drawn))).places(names)
    regions = places["region"] = [region or trial.region or "" for region in places["region"]]
    days = np.repeat(trial.days, len(regions))
    columns = trial.keys | {
        **{key: labels * len(trial.days) for key, labels in places.items()},
        **trial.point,
        "day": days,
        "date": pd.DatetimeIndex([study.clock.date(day) for day in trial.days]).repeat(
            len(regions)
        ),
    }
    spread = drawn.series(names, by_place=True) if drawn else {}
    if point:
        central = point.series(names, by_place=True)
    else:
        central = {name: values.mean(axis=0, keepdims=True) for name, values in spread.items()}
    for name in names:
        columns |= _with_band(name, central[name], spread.get(name), settings.interval)
        if settings.running_totals:
            totals = np.cumsum(spread[name], axis=1, out=spread[name]) if spread else None
            total = central[name].cumsum(axis=1)
            columns |= _with_band(f"{name}_total", total, totals, settings.interval)
    return pd.DataFrame(columns)


def _with_band(
    name: str, central: Floats, spread: Floats | None, share: float
) -> dict[str, Floats]:
    if spread is None:
        return {name: central.ravel()}
    low, high = np.quantile(spread, _tails(share), axis=0)
    return {name: central.ravel(), f"{name}_low": low.ravel(), f"{name}_high": high.ravel()}


def interval(values: Floats, share: float, *, open_ended: bool = False) -> tuple[float, float]:
    """The central interval. If `open_ended`, NaN is a day that has not come: later than all."""
    if open_ended:
        later = np.nan_to_num(values, nan=np.inf)
        ends = np.quantile(later, _tails(share), method="inverted_cdf")
        low, high = np.where(np.isinf(ends), np.nan, ends)
    else:
        low, high = np.quantile(values, _tails(share))
    return float(low), float(high)


def share_below(values: Floats, baseline: Floats, *, open_ended: bool = False) -> float:
    """The share of draws in which a case is below its baseline in the same draw."""
    if open_ended:
        values, baseline = (np.nan_to_num(x, nan=np.inf) for x in (values, baseline))
    unavailable = np.isnan(values).any() or np.isnan(baseline).any()
    return np.nan if unavailable else float(np.mean(values < baseline))


def _tails(share: float) -> list[float]:
    return [(1 - share) / 2, (1 + share) / 2]
