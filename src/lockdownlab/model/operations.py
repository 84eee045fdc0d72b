"""What the operations in formulas mean, and their evaluation with NumPy."""

import datetime as dt
from collections.abc import Callable
from typing import Any

import numpy as np

from lockdownlab.config.clock import Clock
from lockdownlab.config.formula import Tree
from lockdownlab.errors import ConfigError

DERIVED: dict[str, Callable[..., Any]] = {
    "neg": lambda op, x: op("mul", x, -1.0),
    "gt": lambda op, x, y: op("lt", y, x),
    "ge": lambda op, x, y: op("le", y, x),
    "not": lambda op, x: op("eq", x, 0.0),
    "and": lambda op, x, y: op("where", x, op("ne", y, 0.0), 0.0),
    "or": lambda op, x, y: op("where", x, 1.0, op("ne", y, 0.0)),
    "mod": lambda op, x, y: op("sub", x, op("mul", y, op("floor", op("div", x, y)))),
    "clip": lambda op, x, low, high: op("min", op("max", x, low), high),
    "ratio": lambda op, x, y: op("where", y, op("div", x, y), 0.0),
    "logistic": lambda op, x: op("div", 1.0, op("add", 1.0, op("exp", op("neg", x)))),
}
"""Operations made of others. `op(name, *arguments)` is NumPy's arithmetic or the compiler's."""

_PRIMITIVE: dict[str, Callable[..., Any]] = {
    **{"add": np.add, "sub": np.subtract, "mul": np.multiply, "div": np.divide, "pow": np.power},
    **{"lt": np.less, "le": np.less_equal, "eq": np.equal, "ne": np.not_equal},
    **{"min": np.minimum, "max": np.maximum, "where": np.where, "abs": np.abs},
    **{"floor": np.floor, "ceil": np.ceil, "sqrt": np.sqrt, "exp": np.exp, "expm1": np.expm1},
    **{"log": np.log, "log1p": np.log1p, "sin": np.sin, "cos": np.cos, "tanh": np.tanh},
}


def compute(op: str, *arguments: Any) -> Any:
    """One operation on numbers or arrays. True is 1 and false is 0."""
    if op in DERIVED:
        return DERIVED[op](compute, *arguments)
    if op not in _PRIMITIVE:
        raise ConfigError(f"{op}() cannot be used here.")
    with np.errstate(all="ignore"):
        return np.asarray(_PRIMITIVE[op](*arguments), dtype=float)


def evaluate(
    tree: Tree,
    value_of: Callable[[str], Any],
    clock: Clock | None = None,
    *,
    baseline: Callable[[Tree], Any] | None = None,
    number: Callable[[float], Any] = float,
    apply: Callable[..., Any] = compute,
) -> Any:
    """Any formula outside a model: of outcomes, metrics or columns.

    `value_of` answers for names, and `baseline` for the argument of baseline(). With another
    `number` and `apply`, the value is built as a graph instead of being computed.
    """
    if tree.op == "number":
        return number(float(tree.leaf))
    if tree.op == "name":
        return value_of(str(tree.leaf))
    if tree.op == "date" and clock:
        return number(clock.day(dt.date.fromisoformat(str(tree.leaf))))
    if tree.op == "baseline" and baseline:
        return baseline(tree.args[0])
    if tree.op not in DERIVED and tree.op not in _PRIMITIVE:
        raise ConfigError(f"{tree.op}() cannot be used here. Put it in a model's formula.")
    # Not an inner function: one that calls itself would keep the runs until garbage is collected.
    options: dict[str, Any] = {"baseline": baseline, "number": number, "apply": apply}
    return apply(tree.op, *(evaluate(part, value_of, clock, **options) for part in tree.args))
