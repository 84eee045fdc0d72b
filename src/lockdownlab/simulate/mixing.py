"""Travel between regions, as each pair's share of all trips.

Entry (i, j) is the share that goes from j to i, so mix(x) in i weighs x at the visitors' origins.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, vstack

from lockdownlab.arrays import Floats
from lockdownlab.config.basis import Gravity
from lockdownlab.errors import DataError, suggest
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.simulate.inputs import column_values

_ROWS = 128
"""Regions whose links are weighed at a time, so that memory does not grow with their square."""
_SAME_PLACE = 1e-12


def from_trips(trips: Dataset, regions: Sequence[str]) -> csr_array:
    if trips.kind != "origin-destination":
        raise DataError(f"the trips are read as {trips.kind}. Set 'kind: origin-destination'.")
    index = {region: position for position, region in enumerate(regions)}
    if unmatched := [region for region in trips.regions if region not in index]:
        raise DataError(
            f"the table of regions lacks {', '.join(map(repr, unmatched[:10]))} of the trips. "
            f"{suggest(unmatched[0], regions)} Add them, or match their spelling with 'aliases'."
        )
    between = trips.table[trips.table["origin"] != trips.table["destination"]]
    pairs = (between["destination"].map(index).to_numpy(), between["origin"].map(index).to_numpy())
    return _shares(csr_array((between["value"].to_numpy(float), pairs), shape=(len(index),) * 2))


def from_gravity(gravity: Gravity, table: Dataset) -> csr_array:
    regions = table.regions
    people = _column(table, gravity.population, 0, np.inf)
    latitude = np.radians(_column(table, gravity.latitude, -90, 90))
    longitude = np.radians(_column(table, gravity.longitude, -180, 360))
    cosine = np.cos(latitude)
    axes = (cosine * np.cos(longitude), cosine * np.sin(longitude), np.sin(latitude))
    blocks = []
    for first in range(0, len(regions), _ROWS):
        rows = np.arange(first, min(first + _ROWS, len(regions)))
        # The chord through the unit sphere gives half the angle between two places.
        chord = np.sqrt(sum((x[rows, None] - x) ** 2 for x in axes))
        angle = np.arcsin(np.minimum(chord / 2, 1))
        angle[rows - first, rows] = 1
        if len(same := np.argwhere(angle < _SAME_PLACE)):
            one, other = regions[first + same[0, 0]], regions[same[0, 1]]
            raise DataError(f"'{one}' and '{other}' have the same coordinates. Correct one.")
        trips = np.outer(people[rows], people) / angle**gravity.exponent
        trips[rows - first, rows] = 0
        if gravity.nearest and gravity.nearest < len(regions) - 1:
            trips *= trips >= np.partition(trips, -gravity.nearest)[:, -gravity.nearest, None]
        blocks.append(csr_array(trips))
    kept = csr_array(vstack(blocks))
    return _shares(csr_array(kept.maximum(kept.T)))


def _column(table: Dataset, column: str, least: float, most: float) -> Floats:
    values = column_values(table, column, table.regions)
    for index in np.flatnonzero((values < least) | (values > most))[:1]:
        raise DataError(
            f"'{column}' is {values[index]:g} for '{table.regions[index]}', outside {least:g} to "
            f"{most:g}. Correct it, or name another column under 'gravity'."
        )
    return values


def _shares(trips: csr_array) -> csr_array:
    return csr_array(trips / (trips.sum() or 1.0))
