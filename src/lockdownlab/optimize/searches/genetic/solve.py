"""A genetic algorithm on DEAP (Fortin et al., 2012), with local search (a memetic algorithm).

The repeats advance in step, so that a generation of all of them is one batch of simulations.
"""

import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter
from typing import Literal

import numpy as np
import pandas as pd
from deap import tools

from lockdownlab.arrays import Floats
from lockdownlab.optimize.moves import Digits, Found, Landscape, Merit, distinct
from lockdownlab.optimize.optima import spell
from lockdownlab.optimize.problem import PolicyProblem, Solution
from lockdownlab.optimize.searches.genetic import Genetic
from lockdownlab.progress import progress

_CROSSOVERS = {"one_point": tools.cxOnePoint, "two_point": tools.cxTwoPoint}
_FITNESS = attrgetter("fitness")
_TOURNAMENT = 3
_CLIMBERS = 8
"""How many of the last generation's best plans are improved by local moves."""


class Individual(bytearray):
    """A plan's digits. Bytes copy far faster than DEAP's usual lists with fitness objects."""

    __slots__ = ("fitness",)
    fitness: Merit


Population = list[Individual]


def solve(problem: PolicyProblem, settings: Genetic) -> Solution:
    plans, runs = repeated(problem, settings, problem.trial.context.study.samples(settings.repeats))
    cost = runs["objective"] * problem.settings.sign
    best = int(np.lexsort((cost, runs["violation"]))[0])
    status: Literal["solved", "infeasible"] = "infeasible" if runs["violation"][best] else "solved"
    return Solution(plans[best], "heuristic", status, search=runs)


def repeated(
    problem: PolicyProblem, settings: Genetic, repeats: int
) -> tuple[Floats, pd.DataFrame]:
    """The best plan of each of several independent runs, and a row on each."""
    landscape = Landscape(problem)
    with seeded_deap(problem.rng("genetic")):
        winners = _evolve(landscape, settings, repeats)
    plans = landscape.plans(np.array([winner.digits for winner in winners]))
    violation, cost = -np.array([winner.merit for winner in winners]).T
    runs = {
        "repeat": range(1, repeats + 1),
        "objective": problem.settings.sign * cost,
        "violation": violation,
        "plan": [spell(problem, plan) for plan in plans],
        "simulations": round(landscape.evaluations / repeats),
    }
    return plans, pd.DataFrame(runs)


@contextmanager
def seeded_deap(rng: np.random.Generator) -> Iterator[None]:
    """DEAP draws from Python's global generator, so seed that, and put it back afterward."""
    state = random.getstate()
    random.seed(int(rng.integers(2**63)))
    try:
        yield
    finally:
        random.setstate(state)


def digits_of(individuals: Sequence[bytearray]) -> Digits:
    return np.frombuffer(bytearray().join(individuals), np.uint8).reshape(len(individuals), -1)


def _evolve(landscape: Landscape, settings: Genetic, repeats: int) -> list[Found]:
    """The best plan that each repeat ever saw."""
    size = settings.population
    starts = landscape.random(repeats * size).reshape(repeats, size, -1)
    if settings.seeded:
        seeds = _seeds(landscape, settings)[: size // 2]
        starts[:, : len(seeds)] = seeds
    populations = _scored(landscape, starts.reshape(repeats * size, -1), size)
    champions = [tools.selBest(population, 1)[0] for population in populations]
    for _ in progress(range(settings.generations), "generations"):
        children = [child for own in populations for child in _breed(own, settings)]
        digits = _mutated(landscape, digits_of(children), settings.changes)
        for repeat, young in enumerate(_scored(landscape, digits, size)):
            if settings.elite:
                elite = _varied(young + populations[repeat], settings.elite)
                # Copies of one good plan would otherwise crowd out all the others.
                young = list({bytes(own): own for own in elite + young}.values())
            populations[repeat] = young
            champions[repeat] = max(champions[repeat], *young, key=_FITNESS)
    if not settings.local_moves:
        return [Found(own.fitness, digits_of([own])[0]) for own in champions]
    return [
        landscape.polish(landscape.climb(digits_of([champion, *population]), _CLIMBERS)[0])
        for champion, population in zip(champions, populations, strict=True)
    ]


def _varied(population: Population, count: int) -> Population:
    """The best plans that all differ in their amount of restriction."""
    niches: dict[int, Individual] = {}
    for individual in tools.selBest(population, len(population)):
        niches.setdefault(sum(individual), individual)
    return list(niches.values())[:count]


def _seeds(landscape: Landscape, settings: Genetic) -> Digits:
    """The best of each family of simple plans, in turn, so that every family has a share."""
    families = [landscape.best(own, settings.population) for own in landscape.seeds()]
    ranked = [x[rank] for rank in range(settings.population) for x in families if rank < len(x)]
    return distinct(np.array([found.digits for found in ranked]))


def _scored(landscape: Landscape, digits: Digits, size: int) -> list[Population]:
    individuals = list(map(Individual, digits))
    merits = zip(*landscape.merits(digits).T.tolist(), strict=True)
    for individual, merit in zip(individuals, merits, strict=True):
        individual.fitness = merit
    return [individuals[first : first + size] for first in range(0, len(individuals), size)]


def _breed(population: Population, settings: Genetic) -> list[bytearray]:
    size = settings.population
    if settings.parents:
        # Each parent breeds equally often, and with another one.
        parents, mates = tools.selBest(population, settings.parents), list[Individual]()
        while len(mates) < size:
            random.shuffle(parents)
            mates += parents
    else:
        mates = tools.selTournament(population, size, _TOURNAMENT)
    children = list(map(bytearray, mates[:size]))
    if len(children[0]) > 1:
        for pair in zip(children[::2], children[1::2], strict=False):
            _CROSSOVERS[settings.crossover](*pair)
    return children


def _mutated(landscape: Landscape, digits: Digits, changes: int | None) -> Digits:
    """Other levels at exactly `changes` places of each plan, or at a random 1.5 on average."""
    rng, size = landscape.rng, digits.shape[1]
    lots = rng.random(digits.shape)
    if changes is None:
        rows, places = np.nonzero(lots < min(1.5 / size, 0.5))
    else:
        rows = np.arange(len(digits))[:, None]
        places = np.argpartition(lots, min(changes, size) - 1, axis=1)[:, :changes]
    counts = landscape.counts[places]
    digits[rows, places] = (digits[rows, places] + rng.integers(1, counts)) % counts
    return digits
