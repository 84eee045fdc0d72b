"""Keeps the modules that format 1 named for contributors importable under those names."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_ANALYSES = ["growth", "paper", "frontier", "intervals", "pareto", "reproduction", "shortfall"]
_ANALYSES += ["triggers", "backtest", "bands", "bootstrap", "mcmc", "profiles", "sobol"]
_SEARCHES = ("enumeration", "genetic", "control", "response_curves", "first_order")

MOVED = {
    "config.analyses": ["config.study", *(f"analyses.{name}" for name in _ANALYSES)],
    "config.searches": [
        "config.problems",
        "optimize.searches",
        *(f"optimize.searches.{name}" for name in _SEARCHES),
        "papers.weekly_lockdown.exact",
        "papers.regional_relaxation.frozen_lp",
    ],
    "calibrate.growth": ["analyses.growth.run"],
    "optimize.enumeration": ["optimize.searches.enumeration.solve"],
}
"""For each old module, where its names are now."""


class _Finder(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and module in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for home in MOVED[module.__name__.partition(".")[2]]:
            names = vars(import_module(f"{__package__}.{home}"))
            vars(module).update({x: y for x, y in names.items() if not x.startswith("_")})


def keep_old_names() -> None:
    sys.meta_path.append(_Finder())
