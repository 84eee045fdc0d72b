"""When not to advise: a fit that cannot be believed, and placeholders that decide the answer."""

from collections.abc import Iterator

import numpy as np

from lockdownlab.analyses.advice import Advice
from lockdownlab.analyses.advice.futures import Place, drifts
from lockdownlab.analyses.advice.wording import listed
from lockdownlab.calibrate.agreement import agreement
from lockdownlab.calibrate.mode import Mode, fitted_mode
from lockdownlab.calibrate.predictive import normal_draws, of_model
from lockdownlab.config.study import StudySettings
from lockdownlab.errors import ConfigError
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.draws import Draws, count_of, draws_of, rows_of

_DRAWS, _FEWEST_DRAWS = 1000, 200
_FEWEST_EVENTS, _FEWEST_DAYS = 30, 10
_STALE_DAYS = 14
_MOST_FAILED = 0.05


def present(
    context: Context, name: str, settings: Advice
) -> tuple[list[Place], dict[str, list[str]]]:
    """The places that can be advised and, by region, the reasons why others cannot.

    The region of a study that has none is ''.
    """
    places, doubts = [], dict[str, list[str]]()
    for region in context.regions_of(settings.fit):
        base, rng = context.simulator(settings.fit, region), context.rng(name, region)
        mode, regions = fitted_mode(context, settings.fit, region), base.regions or [region or ""]
        if not (reasons := list(dict.fromkeys(_doubts(mode)))):
            draws = _draws(context, settings, mode, region, rng)
            shape = (count_of(draws), len(regions), settings.days // 7 + 1)
            place = Place(base, list(regions), draws, drifts(settings.drift, shape, rng))
            is_sound = np.isfinite(list(place.today.values.values())).all(axis=(0, 2))
            if is_sound.mean() < 1 - _MOST_FAILED:
                reasons = ["The reports leave the present too uncertain to simulate."]
            else:
                # A rare draw from far in a tail is replaced by a sound one.
                rows = np.where(is_sound, np.arange(len(is_sound)), is_sound.argmax())
                places.append(place if is_sound.all() else place.rows(rows))
        doubts |= dict.fromkeys(regions, reasons)
    return places, doubts


def _draws(
    context: Context, settings: Advice, mode: Mode, region: str | None, rng: np.random.Generator
) -> Draws:
    if settings.draws is None:
        return of_model(normal_draws(mode, max(context.study.samples(_DRAWS), _FEWEST_DRAWS), rng))
    draws = draws_of(context, settings.draws, region)
    if count_of(draws) < _FEWEST_DRAWS:
        raise ConfigError(
            f"draws: {count_of(draws)} cannot show that beds are safe. Raise the draws of "
            f"'{settings.draws}' or the study's 'effort', to get at least {_FEWEST_DRAWS}."
        )
    # They may come chain by chain, and both parts must have some of each.
    return rows_of(draws, rng.permutation(count_of(draws)))


def _doubts(mode: Mode) -> Iterator[str]:
    comparison = mode.posterior.comparison
    reports = comparison.reports[np.isfinite(comparison.doubt)]
    events = reports["observed"].clip(lower=0).groupby(reports["quantity"]).sum().max()
    days = reports["day"].max() - reports["first_day"].min() + 1
    if not (events >= _FEWEST_EVENTS and days >= _FEWEST_DAYS):
        yield (
            f"There are too few reports to tell a trend from chance: {np.nan_to_num(events):,.0f} "
            f"in {np.nan_to_num(days):,.0f} days. Advice needs at least {_FEWEST_EVENTS} over "
            f"{_FEWEST_DAYS} days."
        )
        return
    if (silence := -reports["day"].max()) > _STALE_DAYS:
        yield f"The last report that can be used is {silence:,} days old. Add newer ones."
    if not mode.converged:
        yield "The fit did not converge. Check the data and the disease."
    yield from filter(None, agreement(mode)["problem"])


def placeholders(study: StudySettings, settings: Advice) -> dict[str, str]:
    """The values that decide the answer and that nobody has set, each with a sentence on it."""
    found: dict[str, str] = {}
    for fact in settings.facts.values():
        names = [name for name in fact.values if study.origins.get(name) == "placeholder"]
        what = fact.what
        if len(names) < len(fact.values):
            what = listed([_meaning(study, name) for name in names], most=len(names))
        found |= dict.fromkeys(names, f"A placeholder stands in for {what}. {fact.remedy}")
    return found


def _meaning(study: StudySettings, name: str) -> str:
    meaning = study.model.parameters[name].meaning if name in study.model.parameters else ""
    return f"the {meaning[0].lower()}{meaning[1:]} ({name})" if meaning else name
