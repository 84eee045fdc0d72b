"""Derivatives of simulated quantities with respect to the decisions."""

from collections.abc import Callable

import numpy as np

from lockdownlab.arrays import Floats, Integers

_STEP = 1e-6
_BLOCK = 256


class Differenced:
    """A function on the unit cube, and its Jacobian by central differences that stay inside it.

    `batch` maps points to points × values. A solver asks for the cost and the limits separately,
    but one batch gives both, so the last answers are kept.
    """

    def __init__(self, batch: Callable[[Floats], Floats]) -> None:
        self._batch = batch
        self._values: dict[bytes, Floats] = {}
        self._jacobian_at, self._jacobian, self._known = b"", np.empty(0), np.empty(0, dtype=bool)

    def values(self, point: Floats) -> Floats:
        if (key := point.tobytes()) not in self._values:
            self._keep(key, self._batch(point[None])[0])
        return self._values[key]

    def jacobian(self, point: Floats, coordinates: Integers | None = None) -> Floats:
        """Values × coordinates, by default all. The same batch gives the values."""
        wanted = np.arange(len(point)) if coordinates is None else coordinates
        if (key := point.tobytes()) != self._jacobian_at:
            self._jacobian_at, self._known = key, np.zeros(len(point), dtype=bool)
        missing = wanted[~self._known[wanted]]
        for first in range(0, len(missing), _BLOCK):
            moved = missing[first : first + _BLOCK]
            found = self._differences(point, moved)
            if not self._known.any():
                self._jacobian = np.empty((len(point), found.shape[1]))
            self._jacobian[moved], self._known[moved] = found, True
        return self._jacobian[wanted].T

    def _differences(self, point: Floats, moved: Integers) -> Floats:
        above, below = np.minimum(point[moved] + _STEP, 1), np.maximum(point[moved] - _STEP, 0)
        # Each pair sits side by side in the batch.
        pairs, each = np.tile(point, (len(moved), 2, 1)), np.arange(len(moved))
        pairs[each, 0, moved], pairs[each, 1, moved] = above, below
        values = self._batch(np.vstack([pairs.reshape(-1, len(point)), point]))
        self._keep(point.tobytes(), values[-1])
        return np.asarray((values[0:-1:2] - values[1::2]) / (above - below)[:, None])

    def _keep(self, key: bytes, values: Floats) -> None:
        self._values = dict([*self._values.items(), (key, values)][-2:])
