"""Search for the posterior mode from one start or several."""

import numpy as np

from lockdownlab.calibrate.likelihood import estimate_by_likelihood
from lockdownlab.calibrate.objective import Estimate, Objective
from lockdownlab.calibrate.searches.likelihood import Likelihood
from lockdownlab.config.basis import StudyBasis
from lockdownlab.config.fits import Fit


def estimate(
    objective: Objective, fit: Fit, study: StudyBasis, rng: np.random.Generator
) -> Estimate:
    assert isinstance(fit.search, Likelihood)
    return estimate_by_likelihood(objective.comparison, fit, study.samples(fit.search.starts), rng)
