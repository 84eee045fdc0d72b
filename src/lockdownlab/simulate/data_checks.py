"""Find what is wrong between a study's data and its model, without simulating."""

from itertools import combinations

from lockdownlab.errors import located
from lockdownlab.ingest.regions import describe_unmatched
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.layers import check_initial_state
from lockdownlab.simulate.strata_inputs import strata_warnings


def check_data(context: Context) -> list[str]:
    """Raises for what would stop a run, and returns warnings for the rest."""
    study, warnings = context.study, []
    for name, source in study.data.items():
        with located(f"data.{name}"):
            warnings += [f"{source.file}: {text}" for text in context.dataset(name).warnings]
    keys = {study.data[name].file: set(context.dataset(name).regions) for name in study.data}
    for (one, ours), (other, theirs) in combinations(keys.items(), 2):
        # Files that mostly differ are about other things, such as provinces and districts.
        alike = len(ours & theirs) > max(len(ours), len(theirs)) / 2
        if alike and (unmatched := describe_unmatched(one, ours, other, theirs)):
            warnings.append(unmatched)
    split = (region for fit in study.fits for region in context.regions_of(fit))
    for region in dict.fromkeys(split) or [None]:
        with located(f"parameters, region '{region}'" if region else "parameters"):
            check_initial_state(context.simulator(region=region))
            warnings += strata_warnings(context.simulator(region=region))
    return list(dict.fromkeys(warnings))
