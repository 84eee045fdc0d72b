"""Linearized standard errors, and flags for the estimates that should not be trusted."""

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.calibrate.objective import Objective

# Finite differences of an integrator's output cannot tell smaller singular values from zero.
_SINGULAR = 1e-7
_WIDTH_95 = 2 * 1.96


def standard_errors(objective: Objective, values: Floats) -> tuple[Floats, list[str]]:
    """From s²(JᵀJ)⁻¹, which takes residuals to be independent and of equal variance.

    Parameters at a bound stay in J, since fixing them would make the others look certain.
    """
    space = objective.space
    residuals, jacobian = objective.linearized(values)
    freedom = objective.count - np.count_nonzero(~space.has_prior)
    noise = np.sqrt(residuals @ residuals / freedom) if freedom > 0 else 1.0
    priors = np.diag(noise / space.prior_sd)[space.has_prior]
    in_coordinates = noise * _unit_errors(np.vstack([jacobian, priors]))
    errors = in_coordinates * space.stretch(values) if freedom > 0 else values * np.nan

    vague = ~(_WIDTH_95 * errors <= space.high - space.low) | (space.is_log & (errors > values))
    doubts = np.where(vague, "not identified", "")
    doubts = np.where(in_coordinates > 0.9 * space.prior_sd, "set by its prior", doubts)
    bounds = space.bounds_reached(values)
    flags = ["; ".join(filter(None, pair)) for pair in zip(bounds, doubts.tolist(), strict=True)]
    return np.where(np.array(bounds) == "", errors, np.nan), flags


def _unit_errors(jacobian: Floats) -> Floats:
    """The root of the diagonal of (JᵀJ)⁻¹; NaN for a parameter that others can stand in for."""
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths = np.where(lengths > 1e-12 * lengths.max(), lengths, np.inf)
    padded = np.vstack([jacobian / lengths, np.zeros((len(lengths),) * 2)])
    _, singular, directions = np.linalg.svd(padded, full_matrices=False)
    seen = singular > _SINGULAR
    variance = ((directions[seen] / singular[seen, None]) ** 2).sum(axis=0)
    unseen_share = (directions[~seen] ** 2).sum(axis=0)
    return np.where(unseen_share > 1e-6, np.nan, np.sqrt(variance) / lengths)
