"""A fit's estimates, which are named by day and region, as values of parameters."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from lockdownlab.config.values import split_name
from lockdownlab.errors import ConfigError
from lockdownlab.model.definitions import Series


def join_knots(values: Mapping[str, Any], regions: Sequence[str] | None) -> Mapping[str, Any]:
    """The values, with each parameter's evenly spaced knots, and its regions' own, as one."""
    merged: dict[str, Any] = {}
    parts: dict[str, dict[tuple[Any, str | None], Any]] = {}
    for key, value in values.items():
        parameter, day, region = split_name(key)
        if day is None and region is None:
            merged[key] = value
        else:
            parts.setdefault(parameter, {})[day, region] = value
    for parameter, own in parts.items():
        days, named = sorted({day for day, _ in own}), {region for _, region in own}
        places: Sequence[str | None] = [None] if named == {None} else regions or ()
        if named != set(places):
            raise ConfigError(
                f"'{parameter}' was estimated for other regions than those simulated. Keep the "
                "fit's 'regions'."
            )
        gaps = {later - day for day, later in pairwise(days)} or {1}
        if len(gaps) > 1 or len(own) < len(days) * len(places):
            raise ConfigError(f"the knots of '{parameter}' must be evenly spaced. Give them all.")
        columns = np.broadcast_arrays(*(own[day, place] for day in days for place in places))
        table = np.array(columns, dtype=float).reshape(len(days), len(places), -1).T
        if days == [None]:
            merged[parameter] = table[:, :, 0]
        else:
            merged[parameter] = Series(table, days[0], gaps.pop(), hold_ends=True, linear=True)
    return merged
