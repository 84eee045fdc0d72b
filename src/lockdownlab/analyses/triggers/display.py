"""The rule beside the calendar, in each epidemic."""

from lockdownlab.analyses.triggers import Triggers
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import MAX_SERIES, Written


def panels(results: StudyResults, reference: Reference, rule: Triggers) -> Written:
    source = f"{reference}.details"
    table, decided = results.table(source), rule.series(results.study)[0]
    region = table["region"].iloc[0]
    place = f", {results.key_label(source, 'region', region)}" if region else ""
    return [
        {
            "title": results.key_label(source, "epidemic", epidemic) + place,
            "layers": {
                "from": source,
                "where": {"epidemic": epidemic, "region": region},
                "y": name,
                "by": "policy",
            },
        }
        for epidemic in table["epidemic"].unique()[:MAX_SERIES]
        for name in (decided, rule.watch)
    ]
