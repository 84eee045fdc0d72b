"""Each parameter's deviance."""

from lockdownlab.analyses.profiles import Profiles
from lockdownlab.config.task import Reference
from lockdownlab.report.results import StudyResults
from lockdownlab.report.standard import Written


def panels(results: StudyResults, reference: Reference, profiles: Profiles) -> Written:
    source, free = f"{reference}.details", results.study.fits[profiles.fit].free
    several = results.table(source)["region"].nunique() > 1
    layer = {"from": source, "x": "value", "y": "deviance", "by": "region" if several else None}
    return [
        {
            "layers": {**layer, "where": {"parameter": name}},
            "x_label": results.heading(name) + (", last knot" if own.knots else ""),
            "y_label": "Deviance",
            "y_range": (-0.3, 8),
            "log_x": own.is_log and own.prior_sd is not None and own.prior_sd >= 1,
            "levels": {"95% limit": 3.84},
        }
        for name, own in free.items()
    ]
