"""Which formulas count people, and so can be added up over strata.

The sum of a share or of a rate per person over ages means nothing, so it is never taken unasked.
"""

from collections.abc import Callable, Mapping

from lockdownlab.config.formula import Tree, number
from lockdownlab.config.model import Model


class Counts:
    """Judges formulas by their form. `trees` holds the named ones."""

    def __init__(self, model: Model, trees: Mapping[str, Tree]) -> None:
        self._trees = trees
        self._stocks = dict.fromkeys(model.compartments, True)
        sums = [name for name, observable in model.observables.items() if observable.sum]
        self._additive = self._stocks | dict.fromkeys([*model.all_flows, *sums], True)

    def is_stock(self, tree: Tree) -> bool:
        """Whether it is a compartment, or sums and differences of them."""
        if tree.op == "name":
            return self._named(str(tree.leaf), self._stocks, self.is_stock)
        if tree.op == "sum":
            return self.is_stock(tree.args[0])
        return tree.op in ("add", "sub") and all(map(self.is_stock, tree.args))

    def is_additive(self, tree: Tree, differs: Callable[[Tree], bool]) -> bool:
        """Whether it is people, weighted or not. `differs` tells if a part differs by stratum."""

        def additive(part: Tree) -> bool:
            match part.op, part.args:
                case "name", _:
                    return self._named(str(part.leaf), self._additive, additive)
                case "sum", _:
                    return True
                case "add" | "sub", sides:
                    return any(map(additive, sides)) and all(map(differs, sides))
                case "mul", sides:
                    return any(map(additive, sides))
                case "div" | "ratio", (above, below):
                    return additive(above) and not differs(below)
                case "where", (_, *branches):
                    return all(x == number(0) or additive(x) for x in branches)
                case "neg" | "total" | "mix", (inner,):
                    return additive(inner)
            return False

        return additive(tree)

    def _named(self, name: str, known: dict[str, bool], judge: Callable[[Tree], bool]) -> bool:
        if name not in known:
            known[name] = name in self._trees and judge(self._trees[name])
        return known[name]
