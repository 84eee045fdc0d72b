"""Posterior draws by emcee (Foreman-Mackey and others 2013), a step of all chains as one batch.

Its usual moves stall beyond a few dozen parameters. So the main move is the Crank-Nicolson proposal
(Cotter, Roberts, Stuart and White 2013) about the normal approximation, which does not.
"""

from dataclasses import dataclass
from typing import NamedTuple

import emcee
import numpy as np
from scipy.stats import norm, rankdata

from lockdownlab.analyses.mcmc import Mcmc
from lockdownlab.analyses.of_fit import draws_result, each_region
from lockdownlab.arrays import Floats
from lockdownlab.calibrate.mode import Mode, fitted_mode
from lockdownlab.notices import warn
from lockdownlab.progress import progress
from lockdownlab.simulate.context import Context
from lockdownlab.simulate.result import Part, Result

MAX_R_HAT = 1.1
_WARM_UP_ROUNDS = 10
_ACCEPTANCE = 0.3


class Chains(NamedTuple):
    """Steps × chains × coordinates, and the share of proposals accepted."""

    points: Floats
    acceptance: float

    def draws(self, count: int, rng: np.random.Generator) -> Floats:
        flat = self.points.reshape(-1, self.points.shape[2])
        return flat[rng.choice(len(flat), count, replace=count > len(flat))]


def run(context: Context, name: str, part: Part) -> Result:
    settings, samples = context.study.analyses[name], context.study.samples
    assert isinstance(settings, Mcmc)

    def analyze(region: str | None) -> Result:
        mode, rng = fitted_mode(context, settings.fit, region), context.rng(name, region)
        chains = sample(mode, settings.chains, max(20, samples(settings.steps)), rng)
        mixing, effective = r_hat(chains.points), effective_draws(chains.points)
        flags = np.where(mixing <= MAX_R_HAT, "", "not converged: raise 'steps'")
        if mixing.max() > MAX_R_HAT:
            place = f" in '{region}'" if region else ""
            warn(
                f"The chains have not converged: R-hat is {mixing.max():.2f}{place}. "
                "Raise 'steps' or the study's 'effort'."
            )
        return draws_result(
            mode,
            chains.draws(samples(settings.draws), rng),
            {"r_hat": mixing, "effective_draws": effective, "flag": flags},
            [
                (f"{name}.r_hat", mixing.max(), ""),
                (f"{name}.effective_draws", effective.min(), "draws"),
                (f"{name}.acceptance", chains.acceptance, "share"),
            ],
        )

    return each_region(context, settings, part, analyze)


@dataclass
class _CrankNicolson:
    """Leaves the standard normal unchanged. A `reach` of 1 proposes independent draws."""

    reach: float = 0.5

    def __call__(self, points: Floats, random: np.random.RandomState) -> tuple[Floats, Floats]:
        reach = np.minimum(self.reach * np.exp(random.uniform(-1, 1, (len(points), 1))), 1)
        moved = np.sqrt(1 - reach**2) * points + reach * random.standard_normal(points.shape)
        return moved, ((moved**2).sum(axis=1) - (points**2).sum(axis=1)) / 2


def sample(mode: Mode, chains: int, steps: int, rng: np.random.Generator) -> Chains:
    """The chains move where the normal approximation is standard."""
    posterior, (low, high) = mode.posterior, mode.posterior.box
    observed, size = posterior.comparison.observed, len(mode.point)

    def coordinates(standard: Floats) -> Floats:
        return np.asarray(mode.point + standard @ mode.root)

    def log_probability(standard: Floats) -> Floats:
        points = coordinates(standard)
        cost = posterior.cost(points, observed)
        return np.where(((low <= points) & (points <= high)).all(axis=1), -cost, -np.inf)

    proposal = _CrankNicolson()
    moves = [(emcee.moves.MHMove(proposal), 1.0)]
    if chains >= 3 * size:
        moves.append((emcee.moves.DEMove(), 1.0))
    sampler = emcee.EnsembleSampler(chains, size, log_probability, moves=moves, vectorize=True)
    sampler.random_state = np.random.MT19937(rng.integers(2**32)).state
    state = _starts(mode, chains, rng)
    state[np.isinf(log_probability(state))] = 0
    with np.errstate(invalid="ignore"):
        for _ in progress(range(_WARM_UP_ROUNDS), "warm-up rounds"):
            length = steps // (2 * _WARM_UP_ROUNDS)
            state = sampler.run_mcmc(state, length, skip_initial_state_check=True)
            proposal.reach *= np.exp(3 * (sampler.acceptance_fraction.mean() - _ACCEPTANCE))
            proposal.reach = min(proposal.reach, 2.0)
            sampler.reset()
        thin = max(1, steps // 300)
        kept = sampler.sample(
            state, iterations=steps // thin, thin_by=thin, skip_initial_state_check=True
        )
        for _ in progress(kept, "steps", steps // thin):
            pass
    return Chains(coordinates(sampler.get_chain()), float(sampler.acceptance_fraction.mean()))


def _starts(mode: Mode, chains: int, rng: np.random.Generator) -> Floats:
    """Draws from the normal approximation, reflected into the bounds."""
    low, high = mode.posterior.box
    points = mode.point + rng.standard_normal((chains, len(mode.point))) @ mode.root
    points = (high - abs(high - low - abs(points - low))).clip(low, high)
    return np.asarray(np.linalg.solve(mode.root.T, (points - mode.point).T).T)


def r_hat(points: Floats) -> Floats:
    """The rank-normalized split statistic of Vehtari and others (2021); near 1 if chains agree."""
    half = len(points) // 2
    split = np.concatenate([points[:half], points[-half:]], axis=1)
    ranks = rankdata(split.reshape(-1, split.shape[2]), axis=0)
    scores = norm.ppf((ranks - 3 / 8) / (len(ranks) + 1 / 4)).reshape(split.shape)
    within = np.maximum(scores.var(axis=0, ddof=1).mean(axis=0), 1e-12)
    between = scores.mean(axis=0).var(axis=0, ddof=1)
    return np.where(within > 1e-12, np.sqrt((half - 1) / half + between / within), np.inf)


def effective_draws(points: Floats) -> Floats:
    """How many independent draws would give the mean as precisely, from the chains' own means."""
    variance = points.reshape(-1, points.shape[2]).var(axis=0)
    of_means = np.maximum(points.mean(axis=0).var(axis=0, ddof=1), 1e-300)
    return np.asarray(points.shape[1] * np.minimum(variance / of_means, len(points)))
