"""The city's fits side by side, and the districts' dates."""

import pandas as pd

from lockdownlab.report.results import StudyResults


def estimates(results: StudyResults, draws: str) -> pd.DataFrame:
    """Each parameter's configured value and stated interval, and every city fit's estimate."""
    stated = results.table(f"analyses.{draws}.summary").set_index("parameter")
    table = stated[["value", "stated_low", "stated_high"]]
    for fit in _city_fits(results):
        if results.study.fits[fit].free:
            fitted = results.table(f"fits.{fit}.parameters").set_index("parameter")
            table = table.assign(**{fit: fitted["value"]})
    return table.reset_index()


def fits(results: StudyResults, scenarios: str) -> pd.DataFrame:
    """Each city fit's errors, beside what it predicts in the scenarios' last case."""
    experiment = results.study.scenarios[scenarios]
    predicted = results.table(f"scenarios.{scenarios}.outcomes").groupby("basis").last()
    rows = []
    for fit in _city_fits(results):
        basis = fit if results.study.fits[fit].free else "configured"
        errors = {
            "sse_millions": results.metrics[f"sse.{fit}"] / 1e6,
            **{
                f"rmse_{x}": results.metrics[f"rmse.{x}.{fit}"]
                for x in results.study.fits[fit].series
            },
        }
        outcomes = predicted.reindex([basis]).iloc[0][experiment.outcomes].astype(float)
        rows.append(pd.concat([pd.Series(errors), outcomes]))
    names = pd.Index([fit.replace("_", " ") for fit in _city_fits(results)], name="fit")
    return pd.DataFrame(rows, index=names).reset_index()


def districts(results: StudyResults, analysis: str) -> pd.DataFrame:
    """When each district's outbreak faded, in the reports and in the fit."""
    table, clock = results.table(f"analyses.{analysis}.summary"), results.study.clock
    dates = {
        column: pd.DatetimeIndex(table[column].map(clock.date, na_action="ignore"))
        for column in ("reported_calm_day", "calm_day", "plain_calm_day")
    }
    return table.assign(**dates)


def _city_fits(results: StudyResults) -> list[str]:
    return [name for name, fit in results.study.fits.items() if not fit.by_region]
