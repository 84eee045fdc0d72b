"""Simulated outbreaks that share no code and no equations with lockdownlab's models.

Infections follow a stochastic renewal process. Transmission drifts, and sometimes rises by a
quarter. Reports come late and noisy, by weekday, and a measure misses its aim by about a quarter.
"""

from dataclasses import dataclass

import numpy as np
from scipy.stats import gamma

PEOPLE, BEDS = 5_000_000, 2_500
HISTORY, REVIEW, REVIEWS = 56, 14, 12
"""Days of reports before the first review, days between reviews, and how many there are."""
DAYS = HISTORY + REVIEW * REVIEWS
LAGS = 60
"""The longest delay. So many days also pass before the first report."""
MOST_RESTRICTION = 0.9
WEEKDAYS = np.array([1.15, 1.2, 1.1, 1.05, 1.0, 0.8, 0.7])


@dataclass(frozen=True)
class Disease:
    """Pairs are ranges, from which each outbreak draws its own value. Delays are from infection."""

    preset: str
    r0: tuple[float, float]
    first_r: tuple[float, float]
    generation: tuple[float, float]
    reported: tuple[float, float]
    admitted: tuple[float, float]
    deaths_per_admission: tuple[float, float]
    to_report: tuple[float, float]
    to_admission: tuple[float, float]
    to_death: tuple[float, float]
    stay: tuple[float, float]


DISEASES = {
    "covid": Disease(
        preset="covid-19",
        r0=(2.4, 3.2),
        first_r=(1.15, 1.5),
        generation=(4.5, 6.5),
        reported=(0.2, 0.5),
        admitted=(0.015, 0.03),
        deaths_per_admission=(0.2, 0.35),
        to_report=(7, 11),
        to_admission=(9, 13),
        to_death=(19, 26),
        stay=(7, 12),
    ),
    "influenza": Disease(
        preset="influenza-pandemic",
        r0=(1.5, 2.0),
        first_r=(1.08, 1.25),
        generation=(2.5, 3.5),
        reported=(0.1, 0.4),
        admitted=(0.007, 0.02),
        deaths_per_admission=(0.05, 0.15),
        to_report=(4, 7),
        to_admission=(4, 7),
        to_death=(10, 15),
        stay=(4, 7),
    ),
}


def _delays(means, variation):
    """Outbreaks × lags from 1 day up: a gamma distribution with this coefficient of variation."""
    edges = np.r_[0, np.arange(LAGS) + 1.5]
    shares = np.diff(gamma.cdf(edges, variation**-2, scale=means[:, None] * variation**2))
    return shares / shares.sum(axis=1, keepdims=True)


class Outbreaks:
    """`count` outbreaks, each under `policies` policies that meet the same drift and misses.

    Series are arrays of policies × outbreaks × days.
    """

    def __init__(self, disease, count, seed, policies=1):
        rng = self.rng = np.random.default_rng(seed)
        own = {x: rng.uniform(*y, count) for x, y in vars(disease).items() if x != "preset"}
        self.generation = _delays(own["generation"], 0.5)
        admitted = _delays(own["to_admission"], 0.45) * own["admitted"][:, None]
        fatal = own["admitted"] * own["deaths_per_admission"]
        self.signals = {
            "cases": _delays(own["to_report"], 0.45) * own["reported"][:, None],
            "admissions": admitted,
            "deaths": _delays(own["to_death"], 0.4) * fatal[:, None],
        }
        staying = 1 - _delays(own["stay"], 0.7).cumsum(axis=1)
        self.in_bed = np.array(
            [np.convolve(x, np.r_[1, y])[:LAGS] for x, y in zip(admitted, staying, strict=True)]
        )
        self.fatal, self.open_r = fatal, own["r0"][:, None] * self._drift(count)
        self.aims = np.exp(rng.normal(0, 0.25, (REVIEWS, count)))
        self.testing = np.exp(rng.normal(0, 0.01, (count, LAGS + DAYS)).cumsum(axis=1))
        self.level = np.tile(own["first_r"] / self.open_r[:, LAGS + HISTORY], (policies, 1))
        """The share of transmission that the measures leave."""
        self.infections = self._history(rng.uniform(0.1, 0.3, count) * BEDS, policies)
        self.day, self.levels = LAGS + HISTORY, []
        self.reports = {x: self._reported(x, range(LAGS, self.day)) for x in self.signals}

    def _drift(self, count):
        """About 4% a week at random, and a lasting rise of a quarter in half of the outbreaks."""
        walk, shocks = np.zeros((count, LAGS + DAYS)), self.rng.normal(0, 0.015, (count, DAYS))
        for day in range(LAGS, LAGS + DAYS):
            walk[:, day] = 0.985 * walk[:, day - 1] + shocks[:, day - LAGS]
        rises = LAGS + HISTORY + self.rng.integers(2 * REVIEW * REVIEWS, size=(count, 1))
        return np.exp(walk) * np.where(np.arange(LAGS + DAYS) >= rises, 1.25, 1)

    def _history(self, patients, policies):
        """The days before the first review, scaled to end with this many in hospital."""
        now = LAGS + HISTORY
        past = np.ones((len(patients), LAGS + DAYS))
        for day in range(LAGS, now):
            past[:, day] = self.open_r[:, day] * self.level[0] * _sum(past, day, self.generation)
        past *= (patients / _sum(past, now, self.in_bed))[:, None]
        past[:, now:] = 0
        return np.tile(past, (policies, 1, 1))

    def _reported(self, signal, days):
        expected = np.stack([_sum(self.infections, x, self.signals[signal]) for x in days], axis=-1)
        if signal == "cases":
            expected = expected * self.testing[:, days] * WEEKDAYS[np.array(days) % 7]
        size = 100 if signal == "cases" else 200
        return self.rng.poisson(expected * self.rng.gamma(size, 1 / size, expected.shape))

    @property
    def susceptible(self):
        """As a share of those who were at the first review."""
        return 1 - self.infections[..., LAGS + HISTORY :].sum(axis=-1) / PEOPLE

    @property
    def reproduction(self):
        return self.open_r[:, self.day - 1] * self.level * self.susceptible

    def advance(self, multiple, start=None):
        """Aim at this multiple of the level, or of `start`, and go on to the next review."""
        missed = multiple ** self.aims[len(self.levels)]
        self.level = np.clip(
            (self.level if start is None else start) * missed, 1 - MOST_RESTRICTION, 1
        )
        self.levels.append(self.level)
        days = range(self.day, self.day + REVIEW)
        susceptible = self.susceptible
        for day in days:
            pressure = _sum(self.infections, day, self.generation) + 1
            expected = self.open_r[:, day] * self.level * susceptible * pressure
            clustered = self.rng.gamma(0.5 * expected + 1e-9, 2)
            self.infections[..., day] = self.rng.poisson(clustered)
            susceptible = np.maximum(susceptible - self.infections[..., day] / PEOPLE, 0)
        self.day = days.stop
        for signal, known in self.reports.items():
            self.reports[signal] = np.concatenate([known, self._reported(signal, days)], axis=-1)

    def outcomes(self):
        """Policies × outbreaks. Deaths are of those infected since the first review, and of those
        infected before who had not yet died."""
        first = LAGS + HISTORY
        patients = [_sum(self.infections, x, self.in_bed) for x in range(first, self.day)]
        due = self.signals["deaths"][:, ::-1].cumsum(axis=1)[:, ::-1]
        deaths = self.infections[..., first:].sum(axis=-1) * self.fatal
        return {
            "overflow": np.max(patients, axis=0) > BEDS,
            "deaths": deaths + _sum(self.infections, first, due),
            "cost": ((1 - np.array(self.levels)) ** 2).mean(axis=0),
        }


def _sum(infections, day, weights):
    """The infections of the days before `day`, weighted by how long ago they were."""
    return np.einsum("...ol,ol->...o", infections[..., day - LAGS : day], weights[:, ::-1])
