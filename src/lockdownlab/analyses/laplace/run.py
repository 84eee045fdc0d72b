"""Draw from the Laplace approximation."""

from lockdownlab.analyses.laplace import Laplace
from lockdownlab.analyses.of_fit import draws_result, each_region
from lockdownlab.calibrate.mode import fitted_mode
from lockdownlab.calibrate.predictive import normal_points
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result


def run(context: Context, name: str, part: Part) -> Result:
    settings = context.study.analyses[name]
    assert isinstance(settings, Laplace)
    count = context.study.samples(settings.draws)

    def analyze(region: str | None) -> Result:
        mode = fitted_mode(context, settings.fit, region)
        return draws_result(mode, normal_points(mode, count, context.rng(name, region)), {}, [])

    return each_region(context, settings, part, analyze)
