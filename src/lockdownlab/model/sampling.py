"""Random whole numbers that are a pure function of a key, so no batch or thread changes them.

The generator is SplitMix64 (Steele, Lea and Flood, 2014, Fast splittable pseudorandom number
generators). Large counts use the transformed rejection of Hörmann (1993): The generation of
binomial random variates, and The transformed rejection method for generating Poisson random
variables. Small ones use inversion. Both mostly rise with the mean, which pairs scenarios closely.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lockdownlab.arrays import Integers
from lockdownlab.model.compiling import compiled

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_INVERT_BELOW = 14.0


def keys_of(seed: Sequence[int], replicates: Integers) -> NDArray[np.uint64]:
    """Each replicate's key."""
    root = np.random.SeedSequence(seed).generate_state(1, np.uint64)
    return np.asarray(subkey(root, replicates))


@compiled
def subkey(key: Any, counter: Any) -> Any:
    """The key of one of a key's parts, such as a replicate or a day."""
    bits = key + (np.uint64(counter) + np.uint64(1)) * _GOLDEN
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return bits ^ (bits >> np.uint64(31))


@compiled
def uniform(key: Any, counter: int) -> float:
    """Strictly between 0 and 1."""
    return (float(np.int64(subkey(key, counter) >> np.uint64(12))) + 0.5) * 2.0**-52


@compiled
def binomial(key: Any, n: float, p: float) -> float:
    if p >= 1:
        return n
    rare = min(p, 1 - p)
    count = _by_inversion(key, n, rare) if n * rare < _INVERT_BELOW else _by_rejection(key, n, rare)
    return count if p <= 0.5 else n - count


@compiled
def _by_inversion(key: Any, n: float, p: float) -> float:
    left = uniform(key, 0)
    if left < 1 - n * p:  # no more than the chance of none, and far cheaper
        return 0.0
    count, odds, chance = 0.0, p / (1 - p), math.exp(n * math.log1p(-p))
    while left > chance > 0 and count < n:
        left -= chance
        chance *= odds * (n - count) / (count + 1)
        count += 1
    return count


@compiled
def _by_rejection(key: Any, n: float, p: float) -> float:
    deviation = math.sqrt(n * p * (1 - p))
    b = 1.15 + 2.53 * deviation
    a, counter = -0.0873 + 0.0248 * b + 0.01 * p, 0
    while True:
        u, v = uniform(key, counter) - 0.5, uniform(key, counter + 1)
        edge, counter = 0.5 - abs(u), counter + 2
        count = float(np.floor((2 * a / edge + b) * u + n * p + 0.5))
        if count < 0 or count > n:
            continue
        if edge >= 0.07 and v <= 0.92 - 4.2 / b:
            return count
        height = v * (2.83 + 5.1 / b) * deviation / (a / edge**2 + b)
        if height <= _beside_the_mode(count, n, p):
            return count


@compiled
def _beside_the_mode(count: float, n: float, p: float) -> float:
    """The chance of a binomial count, divided by that of the likeliest."""
    mode, odds = float(np.floor((n + 1) * p)), p / (1 - p)
    if abs(count - mode) > 16:
        above = math.lgamma(mode + 1) + math.lgamma(n - mode + 1) + (count - mode) * math.log(odds)
        return math.exp(above - math.lgamma(count + 1) - math.lgamma(n - count + 1))
    rising, falling = 1.0, 1.0
    for k in range(int(min(count, mode)), int(max(count, mode))):
        rising, falling = rising * odds * (n - k), falling * (k + 1)
    return rising / falling if count > mode else falling / rising


@compiled
def poisson(key: Any, mean: float) -> float:
    if mean < _INVERT_BELOW:
        count, left, chance = 0.0, uniform(key, 0), math.exp(-mean)
        while left > chance > 0:
            left -= chance
            count += 1
            chance *= mean / count
        return count
    b = 0.931 + 2.53 * math.sqrt(mean)
    a, counter = -0.059 + 0.02483 * b, 0
    while True:
        u, v = uniform(key, counter) - 0.5, uniform(key, counter + 1)
        edge, counter = 0.5 - abs(u), counter + 2
        count = float(np.floor((2 * a / edge + b) * u + mean + 0.43))
        if edge >= 0.07 and v <= 0.9277 - 3.6224 / (b - 2):
            return count
        if count < 0 or (edge < 0.013 and v > edge):
            continue
        height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / edge**2 + b)
        if math.log(height) <= count * math.log(mean) - mean - math.lgamma(count + 1):
            return count
