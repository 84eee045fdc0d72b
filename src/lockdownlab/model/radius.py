"""The spectral radius inside a kernel, by squaring a matrix until it shows its leading vector."""

from typing import Any

from numba.extending import register_jitable

from lockdownlab.model.lanes import absolute, any_lane, le, lt, maximum, splat, where

_MOST_SQUARINGS = 60


def _spectral_radius(w: Any, first: int, stride: int, n: int) -> Any:
    """The matrix is at w[first + stride * entry], followed by room for two more.

    It is not a number if an entry is negative. A lane that has settled keeps its value, so that
    the other lanes do not change its bits.
    """
    power, square = first + stride * n * n, first + 2 * stride * n * n
    total, valid = splat(w, 0.0), splat(w, 1.0)
    for entry in range(n * n):
        total += w[first + stride * entry]
        valid = valid * le(0.0, w[first + stride * entry])
    for entry in range(n * n):
        w[power + stride * entry] = w[first + stride * entry] / maximum(total, 1e-300)
    # The shift keeps the powers of a cyclic matrix from turning forever.
    for i in range(n):
        w[power + stride * (n + 1) * i] += 0.25 / n
    radius, unsettled = splat(w, 0.0), valid
    for _ in range(_MOST_SQUARINGS):
        size, change, grown = splat(w, 0.0), splat(w, 0.0), splat(w, 0.0)
        for i in range(n):
            for j in range(n):
                a = splat(w, 0.0)
                for k in range(n):
                    a += w[power + stride * (i * n + k)] * w[power + stride * (k * n + j)]
                w[square + stride * (i * n + j)] = a
                size += a
        for j in range(n):
            vector, column = splat(w, 0.0), splat(w, 0.0)
            for k in range(n):
                a = w[square + stride * (j * n + k)] / size
                change += absolute(a - w[power + stride * (j * n + k)])
                w[power + stride * (j * n + k)] = a
                vector += a
                column += w[first + stride * (k * n + j)]
            grown += column * vector
        radius = where(unsettled, grown, radius)
        unsettled = unsettled * lt(1e-13, change)
        if not any_lane(unsettled):
            break
    return radius / valid


spectral_radius = register_jitable(_spectral_radius)
