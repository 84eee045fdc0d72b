"""Write names beside points, where they cover least."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lockdownlab.arrays import Floats

MAX_NAMES = 40
_SIZE = 6.0
_LETTER_WIDTH = 0.6 * _SIZE
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def name_points(
    axes: Axes, names: Sequence[str], places: Floats, radii: Floats | float = 2.5
) -> None:
    """`places` are in the axes' units, and `radii` in points. Call it once the figure is whole."""
    figure = axes.figure
    assert isinstance(figure, Figure)
    figure.draw_without_rendering()
    to_points = 72 / figure.dpi
    centers = axes.transData.transform(places) * to_points
    reach = np.broadcast_to(radii, len(names))[:, None]
    low, high = axes.bbox.get_points() * to_points
    taken = [np.array([x - r, x + r]) for x, r in zip(centers, reach, strict=True)]
    for name, place, center, radius in zip(names, places, centers, reach, strict=True):
        if not np.isfinite(center).all():
            continue
        half = np.array([_LETTER_WIDTH * len(name), _SIZE]) / 2
        gaps = (radius + 1.5) / np.linalg.norm(_SIDES, axis=1, keepdims=True)
        offsets = _SIDES * (half + gaps)
        boxes = np.stack([center + offsets - half, center + offsets + half], axis=1)
        outside = 4 * half.prod() - _overlap(boxes, np.array([low, high]))
        covered = sum(np.nan_to_num(_overlap(boxes, other)) for other in taken)
        best = int(np.argmin(np.round(covered + outside / 2, 6)))
        taken.append(boxes[best])
        axes.annotate(
            name,
            tuple(place),
            tuple(_SIDES[best] * gaps[best]),
            textcoords="offset points",
            ha=("center", "left", "right")[_SIDES[best, 0]],
            va=("center", "bottom", "top")[_SIDES[best, 1]],
            size=_SIZE,
            in_layout=False,
        )


def _overlap(boxes: Floats, other: Floats) -> Floats:
    """The area that each box shares with another. A box is its two corners."""
    sides = np.minimum(boxes[:, 1], other[1]) - np.maximum(boxes[:, 0], other[0])
    return np.asarray(sides.clip(0).prod(axis=1))
