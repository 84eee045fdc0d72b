"""Where strata sit in arrays, and the operations across them.

Each axis has a twin, along which a matrix holds the stratum of the contact. An array that differs
by stratum has a leading dimension for every axis and twin, of length 1 where it does not differ.
Any other array has none of them, and so broadcasts against it unchanged.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import product
from typing import Any

import numpy as np

from lockdownlab.arrays import Floats
from lockdownlab.config.model import Axis
from lockdownlab.errors import ConfigError, require_known

MAX_CELLS = 1_000_000
"""The most numbers in one quantity: regions × strata, where a matrix counts each entry."""

Axes = tuple[int, ...]
"""Rising positions among the leading dimensions."""
Move = tuple[int, tuple[int, ...]]
"""An axis, and the stratum that each of its strata goes to."""


@dataclass(frozen=True, eq=False)
class StratifiedValues:
    """A parameter's numbers: strata × runs × regions, with the strata flat and `axes` in order."""

    axes: Axes
    values: Floats


@dataclass(frozen=True, eq=False)
class Strata:
    """A model's axes."""

    axes: Mapping[str, Axis] = field(default_factory=dict)

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(axis.names) for axis in self.axes.values()) * 2

    def positions(self, names: Iterable[str]) -> Axes:
        known = list(self.axes)
        for name in (names := list(names)):
            require_known(name, known, "axis of the strata")
        return tuple(sorted(set(map(known.index, names))))

    def twins(self, axes: Axes) -> Axes:
        return tuple(axis + len(self.axes) for axis in axes)

    def paired(self, axes: Axes) -> Axes:
        """The axes whose twins are among `axes`."""
        return tuple(axis - len(self.axes) for axis in axes if axis >= len(self.axes))

    def name(self, axis: int) -> str:
        names = list(self.axes)
        return names[axis] if axis < len(names) else f"contact_{names[axis - len(names)]}"

    def words(self, axes: Iterable[int]) -> str:
        return " and ".join(map(self.name, axes))

    def labels(self, axes: Axes) -> list[tuple[str, ...]]:
        """Each stratum's label on each of the axes, in the order of flat arrays."""
        own = list(self.axes.values()) * 2
        return list(product(*(own[axis].names for axis in axes)))

    def size(self, axes: Axes) -> int:
        return math.prod(self.sizes[axis] for axis in axes)

    def shape(self, axes: Axes) -> tuple[int, ...]:
        """The leading dimensions."""
        return tuple(n if axis in axes else 1 for axis, n in enumerate(self.sizes)) if axes else ()

    def require_room(self, axes: Axes, regions: int) -> None:
        if (cells := regions * self.size(axes)) > MAX_CELLS:
            counts = [f"{self.sizes[axis]} ({self.name(axis)})" for axis in axes]
            counts += [f"{regions:,} (region)"] if regions > 1 else []
            raise ConfigError(
                f"one quantity has {' × '.join(counts)} = {cells:,} cells, but the limit is "
                f"{MAX_CELLS:,}. Merge some strata or regions."
            )

    def filled(self, value: Any, axes: Axes, trailing: int) -> Any:
        """With a number for each stratum, before `trailing` dimensions such as regions."""
        shape = np.broadcast_shapes(np.shape(value), self.shape(axes) + (1,) * trailing)
        return np.broadcast_to(value, shape)

    def flat(self, value: Any, axes: Axes, trailing: int) -> Floats:
        """With the strata in one leading dimension."""
        filled = self.filled(value, axes, trailing)
        return np.reshape(filled, (self.size(axes), *filled.shape[filled.ndim - trailing :]))

    def nested(self, flat: Floats, axes: Axes) -> Floats:
        """The reverse of `flat`."""
        return flat.reshape(self.shape(axes) + flat.shape[1:])

    def summed(self, value: Any, axes: Axes, kept: Axes, trailing: int) -> Any:
        """Summed over its `axes` but those `kept`, in an order that no batch's size changes."""
        total = self.filled(value, axes, trailing)
        for axis in without(axes, kept):
            total = np.expand_dims(reduce(np.add, np.moveaxis(total, axis, 0)), axis)
        return total if kept or not axes else total.reshape(total.shape[len(self.sizes) :])

    def swapped(self, value: Any, axes: Axes, trailing: int) -> Any:
        """With each of these axes and its twin exchanged."""
        for axis, twin in zip(axes, self.twins(axes), strict=True):
            value = np.swapaxes(value, axis, twin) if np.ndim(value) > trailing else value
        return value

    def moved(self, value: Any, axes: Axes, move: Move, trailing: int) -> Floats:
        axis, targets = move
        filled = self.filled(value, axes, trailing)
        result = np.zeros(filled.shape)
        np.add.at(np.moveaxis(result, axis, 0), list(targets), np.moveaxis(filled, axis, 0))
        return result

    def radius(self, value: Any, axes: Axes, trailing: int) -> tuple[Floats, Floats]:
        """The spectral radius of matrices without negative entries, and its derivative by them."""
        rows = self.paired(axes)
        inner, size = (*rows, *self.twins(rows)), self.size(rows)
        last = range(-len(inner), 0)
        spread = np.moveaxis(self.filled(value, joined(axes, rows), trailing), inner, last)
        matrices = spread.reshape(*spread.shape[: -len(inner)], size, size)
        valid = (np.isfinite(matrices) & (matrices >= 0)).all(axis=(-2, -1), keepdims=True)
        matrices = np.where(valid, matrices, 0.0)
        (root, right), (_, left) = _perron(matrices), _perron(matrices.swapaxes(-2, -1))
        with np.errstate(all="ignore"):
            slope = left * right.swapaxes(-2, -1) / (left * right).sum(axis=-2, keepdims=True)
        roots = np.where(valid, root, np.nan).reshape(matrices.shape[:-2] + (1,) * len(inner))
        roots = np.moveaxis(roots, last, inner)
        if not without(axes, inner):
            roots = roots.reshape(roots.shape[len(self.sizes) :])
        return roots, np.moveaxis(slope.reshape(spread.shape), last, inner)


def _perron(matrices: Floats) -> tuple[Floats, Floats]:
    """The greatest real eigenvalue, and its eigenvector as a column."""
    values, vectors = np.linalg.eig(matrices)
    first = values.real.argmax(axis=-1)[..., None, None]
    root = np.take_along_axis(values.real[..., None, :], first, axis=-1)
    return root, np.abs(np.take_along_axis(vectors, first, axis=-1))


def joined(*several: Axes) -> Axes:
    return tuple(sorted({axis for axes in several for axis in axes}))


def without(axes: Axes, removed: Axes) -> Axes:
    return tuple(axis for axis in axes if axis not in removed)
