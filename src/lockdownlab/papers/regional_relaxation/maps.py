"""Dot maps of plans, in place of maps with boundaries."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lockdownlab.config.displays import Selection
from lockdownlab.report import style
from lockdownlab.report.point_names import MAX_NAMES, name_points
from lockdownlab.report.results import StudyResults

_LARGEST_DOT = 300
"""Square points."""


def dot_maps(
    results: StudyResults, maps: Sequence[Mapping[str, Any]], columns: Mapping[str, str]
) -> Figure:
    """Each map has a `title`, its `regions` among the data, and the `rows` of a plan.

    `columns` names the regions' population, latitude and longitude.
    """
    tables = [_places(results, one, columns) for one in maps]
    every = pd.concat(tables)
    figure, all_axes = style.new_figure(len(maps), len(maps), height=4.8)
    figure.set_figwidth(1.3 * style.WIDTH)  # room for the districts' names
    for letter, axes, one, table in zip("abcdefgh", all_axes, maps, tables, strict=False):
        areas = _LARGEST_DOT * table["population"] / every["population"].max()
        places = (table["longitude"], table["latitude"])
        dots = axes.scatter(
            *places, areas, 100 * table["value"], vmin=0, vmax=100, edgecolors="#444444", lw=0.4
        )
        axes.update_datalim(every[["longitude", "latitude"]].to_numpy(float))
        axes.margins(0.2, 0.09)
        axes.set_aspect(1 / np.cos(np.radians(every["latitude"].mean())) if len(every) else 1)
        axes.grid(visible=False)
        axes.set(title=f"({letter}) {one['title']}", xlabel="Longitude (°E)")
    all_axes[0].set_ylabel("Latitude (°N)")
    figure.colorbar(dots, ax=all_axes, label="Openness (%)", shrink=0.7)
    for axes, table in zip(all_axes, tables, strict=True):
        if len(table) <= MAX_NAMES:
            names = [results.key_label("", "region", region) for region in table["region"]]
            radii = np.sqrt(_LARGEST_DOT * table["population"] / every["population"].max()) / 2
            name_points(axes, names, table[["longitude", "latitude"]].to_numpy(), radii.to_numpy())
    return figure


def _places(
    results: StudyResults, one: Mapping[str, Any], columns: Mapping[str, str]
) -> pd.DataFrame:
    """The plan's value, population and coordinates of each region, the largest first."""
    plan = results.select(Selection.parse(one["rows"]))[["region", "value"]]
    regions = results.table(f"data.{one['regions']}")
    known = pd.DataFrame({own: regions[column] for own, column in columns.items()})
    places = plan.merge(known.assign(region=regions["region"]), on="region")
    return places.sort_values("population", ascending=False, kind="stable")
