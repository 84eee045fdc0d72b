"""A genetic algorithm."""

from typing import Literal

from pydantic import Field

from lockdownlab.optimize.searches import LevelSearch


class Genetic(LevelSearch):
    """A genetic algorithm with local search, for more plans than can be tried. It is heuristic."""

    numbers = ()
    accepts_chance = True
    method: Literal["genetic"]
    """Selects this method."""
    population: int = Field(64, ge=2, le=100_000)
    """Plans bred in a generation."""
    generations: int = Field(40, ge=0, le=1_000_000)
    """How many generations are bred."""
    repeats: int = Field(1, ge=1, le=10_000)
    """Independent runs, of which the best is kept. The study's effort multiplies them."""
    parents: int | None = Field(None, ge=2)
    """Only this many of the best breed. By default parents are chosen by tournaments of three."""
    crossover: Literal["one_point", "two_point"] = "two_point"
    """Where two parents are cut and joined."""
    changes: int | None = Field(None, ge=1)
    """Change exactly this many decisions in each child. By default a random 1.5 on average."""
    elite: int = Field(8, ge=0)
    """This many plans join the next generation unchanged: each the best for its amount of
    restriction."""
    seeded: bool = True
    """Start half of the population from the best constant plans, single lockdowns and cycles."""
    local_moves: bool = True
    """Improve the best plans at the end, until no small change or shift in time helps."""
