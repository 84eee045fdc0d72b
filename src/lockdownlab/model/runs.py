"""The result of a simulation."""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from typing import TYPE_CHECKING, Self

import numpy as np

from lockdownlab.arrays import Floats, Integers
from lockdownlab.config.clock import Clock
from lockdownlab.config.model import EVERYONE
from lockdownlab.errors import ConfigError
from lockdownlab.model.program import Program
from lockdownlab.previews import grid, paragraph

if TYPE_CHECKING:
    import pandas as pd

Labels = Mapping[str, Sequence[str]]
"""Axes, each with the labels of its strata."""
Stratum = tuple[tuple[str, str], ...]
"""Axes, each with one label."""


@dataclass(frozen=True, eq=False)
class SavedState:
    """Where runs stand on one day: an array of runs × regions for each state.

    A state that differs by stratum has its strata before these.
    """

    day: int
    values: dict[str, Floats]


@dataclass(eq=False, repr=False)
class Runs(Mapping[str, Floats]):
    """Series by name, each an array of runs × days, or runs × days × regions.

    A series that differs by stratum has a further dimension for each of its `axes`, at the end.
    Any other name in the model can be asked for too, and is then computed.
    """

    clock: Clock
    days: Integers
    """The day numbers."""
    regions: Sequence[str] | None
    count: int
    """How many runs."""
    _recorded: dict[str, Floats]
    _record: Callable[[str], "Runs"]
    _program: Program | None = None

    def __getitem__(self, name: str) -> Floats:
        values = np.moveaxis(self.by_stratum(name), 0, -1)
        values = values.reshape(*values.shape[:3], *map(len, self.axes(name).values()))
        return values if self.regions else values[:, :, 0]

    def by_region(self, name: str) -> Floats:
        """Always runs × days × regions. People by stratum are added up."""
        values = self._series(name)
        return values if values.ndim == 3 else self.summed_by(name, [])[0]

    def summed_by(self, name: str, kept: Sequence[str]) -> Floats:
        """Like `by_stratum`, with people added up along all axes but those `kept`."""
        values, axes = self.by_stratum(name), self.axes(name)
        if not (summed := [place for place, axis in enumerate(axes) if axis not in kept]):
            return values
        if self._program and (reason := self._program.why_no_total(name)):
            raise ConfigError(reason)
        nested = values.reshape(*map(len, axes.values()), *values.shape[1:])
        for place in reversed(summed):  # one by one, so that no batch's size changes the bits
            nested = reduce(np.add, np.moveaxis(nested, place, 0))
        return nested.reshape(-1, *values.shape[1:])

    def by_stratum(self, name: str) -> Floats:
        """Always strata × runs × days × regions, with the last of its axes changing fastest."""
        values = self._series(name)
        return values if values.ndim == 4 else values[None]

    def split(self, axis: str) -> dict[str, Self]:
        """For each label of an axis, the runs with that stratum's part of the series by it."""
        series = {name: self.summed_by(name, [axis]) for name in self if axis in self.axes(name)}
        labels = next((self.axes(name)[axis] for name in series), [])
        return {
            label: replace(self, _recorded=self._recorded | {x: series[x][place] for x in series})
            for place, label in enumerate(labels)
        }

    def axes(self, name: str) -> dict[str, list[str]]:
        """The axes along which a series differs, each with the labels of its strata."""
        return self._program.axes(name) if self._program else {}

    def _series(self, name: str) -> Floats:
        return (self._recorded if name in self._recorded else self._record(name)._recorded)[name]

    def __contains__(self, name: object) -> bool:
        return name in self._recorded

    def __iter__(self) -> Iterator[str]:
        return iter(self._recorded)

    def __len__(self) -> int:
        return len(self._recorded)

    def __repr__(self) -> str:
        return f"<Runs: {self._extent()}; {', '.join(self)}>"

    def _repr_html_(self) -> str:
        rows = (
            [name, *(f"{x:,.6g}" for x in (values.min(), values.max(), values[:, -1].mean()))]
            for name, values in self.items()
        )
        headers = ["Series", "Least", "Greatest", "Mean on the last day"]
        return paragraph(self._extent(), "Runs") + grid(headers, rows, [False, True, True, True])

    def _extent(self) -> str:
        size = f"{self.count:,} run{'s' if self.count != 1 else ''} × {len(self.days):,} days"
        size += f" × {len(self.regions):,} regions" if self.regions else ""
        return f"{size} from {self.clock.date(self.days[0])}"

    @property
    def dates(self) -> list[dt.date]:
        return [self.clock.date(day) for day in self.days.tolist()]

    def to_frame(
        self, names: Sequence[str] | None = None, *, totals: bool = False
    ) -> "pd.DataFrame":
        """A row for each run, day, region and stratum; a column for each series.

        Each axis has a column too. A series fills the rows of its own strata, which say 'all' for
        the axes that it lacks, and is empty in the others, so that no sum counts anyone twice.
        With `totals`, people are also added up: in all, and by each single axis.
        """
        import pandas as pd  # slow to import, and most simulations never need it

        names = list(self if names is None else names)
        places = self.places(names, totals=totals)
        shape = (self.count, len(self.days), len(places["region"]))
        run, row, place = np.indices(shape).reshape(3, -1)
        columns = {"run": run, "day": self.days[row], "date": pd.DatetimeIndex(self.dates)[row]}
        columns |= {x: np.array(places[x])[place] for x in places if x != "region" or self.regions}
        series = self.by_place(names, totals=totals)
        return pd.DataFrame(columns | {name: values.ravel() for name, values in series.items()})

    def places(self, names: Sequence[str], *, totals: bool = True) -> dict[str, list[str]]:
        """The rows that a table of these series has for a day: their region, and each axis."""
        rows = list(product(self.regions or [""], map(dict, self._strata(names, totals))))
        axes = dict.fromkeys(axis for name in names for axis in self.axes(name))
        columns = {axis: [stratum.get(axis, EVERYONE) for _, stratum in rows] for axis in axes}
        return {"region": [region for region, _ in rows], **columns}

    def by_place(self, names: Sequence[str], *, totals: bool = True) -> dict[str, Floats]:
        """Each series as runs × days × `places`."""
        if list(strata := self._strata(names, totals)) == [()]:
            return {name: self.by_region(name) for name in names}
        found = {}
        for name in names:
            table = np.full((*self.by_stratum(name).shape[1:], len(strata)), np.nan)
            for axes in self._groupings(name, totals):
                rows = [strata[stratum] for stratum in _strata_of(axes)]
                table[..., rows] = np.moveaxis(self.summed_by(name, list(axes)), 0, -1)
            found[name] = table.reshape(self.count, len(self.days), -1)
        return found

    def _groupings(self, name: str, totals: bool) -> list[Labels]:
        axes = self.axes(name)
        if totals and self._program and name in self._program.additive:
            return [{}, *({axis: axes[axis]} for axis in axes), axes]
        return [axes]

    def _strata(self, names: Sequence[str], totals: bool) -> dict[Stratum, int]:
        """The position of each stratum that any of the series has, coarser ones first."""
        groupings = [axes for name in names for axes in self._groupings(name, totals)]
        strata = (x for axes in sorted(groupings or [{}], key=len) for x in _strata_of(axes))
        return {stratum: position for position, stratum in enumerate(dict.fromkeys(strata))}


def _strata_of(axes: Labels) -> list[Stratum]:
    return [tuple(zip(axes, labels, strict=True)) for labels in product(*axes.values())]
