"""Formulas: parsed against a short list of operators and functions, and never executed."""

import ast
import datetime as dt
import math
import re
import warnings
from collections.abc import Iterator, Mapping
from functools import lru_cache, reduce
from itertools import pairwise
from typing import NamedTuple

from lockdownlab.errors import ConfigError, suggest

MAX_LENGTH = 4000
MAX_DEPTH = 100

FUNCTIONS = {
    **dict.fromkeys(["abs", "ceil", "exp", "expm1", "floor", "log", "log1p", "sqrt"], 1),
    **dict.fromkeys(["sin", "cos", "tanh", "logistic", "mix", "total", "baseline", "date"], 1),
    **dict.fromkeys(["min", "max", "ratio", "at", "shift"], 2),
    **dict.fromkeys(["where", "clip"], 3),
    **{"sum": 1, "width": 1, "contact": 2, "of_contact": 1, "radius": 1},
}
"""How many arguments each function takes. `min` and `max` also take more, and `sum` axes."""

_BARE_DATE = re.compile(r"(?<![\w./])(\d{4}|\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d?)(?![\w./])", re.ASCII)
_OPERATORS: dict[type[ast.AST], str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div", ast.Pow: "pow"},
    **{ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge", ast.Eq: "eq", ast.NotEq: "ne"},
    **{ast.Mod: "mod", ast.USub: "neg", ast.Not: "not", ast.And: "and", ast.Or: "or"},
}


class Tree(NamedTuple):
    """An operation on its arguments, or a leaf: 'number', 'name', 'date', 'axis' or 'label'."""

    op: str
    args: tuple["Tree", ...] = ()
    leaf: float | str = ""

    def walk(self) -> Iterator["Tree"]:
        yield self
        for argument in self.args:
            yield from argument.walk()

    def names(self) -> list[str]:
        """The names that the formula uses, in order."""
        return list(dict.fromkeys(str(part.leaf) for part in self.walk() if part.op == "name"))

    def with_numbers(self, numbers: Mapping[str, float]) -> "Tree":
        """With these numbers in place of their names."""
        if self.op == "name" and self.leaf in numbers:
            return number(numbers[str(self.leaf)])
        return self._replace(args=tuple(argument.with_numbers(numbers) for argument in self.args))


def number(value: float) -> Tree:
    return Tree("number", leaf=float(value))


def name(text: str) -> Tree:
    return Tree("name", leaf=text)


def apply(op: str, *args: Tree) -> Tree:
    return Tree(op, args)


@lru_cache(maxsize=4096)
def parse(text: str) -> Tree:
    """The checked tree of a formula; anything but arithmetic raises a `ConfigError`."""
    if len(text) > MAX_LENGTH:
        raise ConfigError(
            f"a formula has at most {MAX_LENGTH:,} characters. Split it into named formulas."
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            syntax = ast.parse(" ".join(text.split()), mode="eval")
        _refuse_bare_date(text)
        return _convert(syntax.body, 0)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        problem = "it is not a formula. Check its brackets, and write * for every product."
        if re.fullmatch(r"[\d., ]+%", text):
            problem = "write a share as a number, such as 0.05 for 5%."
        elif re.fullmatch(r"\d+([/.-])\d+\1\d+", text):
            problem = "write a date with its year first, such as 2024-12-08."
    except ConfigError as error:
        problem = str(error)
    raise ConfigError(f"cannot read {text[:200]!r}: {problem}")


def _refuse_bare_date(text: str) -> None:
    """25/12/2024 and 2024-12-25 are valid arithmetic, but nobody means them so."""
    for match in _BARE_DATE.finditer(re.sub(r"'[^']*'|\"[^\"]*\"", "", text)):
        first, mark, second, third = match.groups()
        year, *rest = map(
            int, (first, second, third) if len(first) == 4 else (third, first, second)
        )
        # 1/7/24 is a weekly rate per hour.
        is_year = 1900 <= year <= 2100 or (19 <= year <= 39 and first != "1")
        if is_year and 1 <= min(rest) <= 12 and max(rest) <= 31:
            raise ConfigError(
                f"{match[0]} looks like a date. Write a date with its year first, such as "
                "2024-12-08, or within a formula as date('2024-12-08'). If it is arithmetic, add "
                f"spaces: {f' {mark} '.join((first, second, third))}."
            )


def _convert(node: ast.expr, depth: int) -> Tree:
    if depth > MAX_DEPTH:
        raise ConfigError(f"it is over {MAX_DEPTH} operations deep. Split it into named formulas.")

    def each(*nodes: ast.expr) -> list[Tree]:
        return [_convert(child, depth + max(1, len(nodes) - 2)) for child in nodes]

    match node:
        case ast.Constant(value=int() | float() as value):
            if abs(value) > 1e308 or not math.isfinite(value):
                raise ConfigError("a number in it is too large.")
            return number(value)
        case ast.Name(id=identifier):
            return name(identifier)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return each(operand)[0]
        case ast.UnaryOp(op=op, operand=operand):
            return apply(_operator(op), *each(operand))
        case ast.BinOp(left=left, op=op, right=right):
            return apply(_operator(op), *each(left, right))
        case ast.BoolOp(op=op, values=values):
            return _chain(_operator(op), each(*values))
        case ast.Compare(
            left=left, ops=[ast.Eq() | ast.NotEq() as op], comparators=[ast.Constant(str() as text)]
        ):
            return apply(_operator(op), _axis(left), Tree("label", leaf=text))
        case ast.Compare(left=left, ops=ops, comparators=rest):
            pairs = zip(ops, pairwise(each(left, *rest)), strict=True)
            return _chain("and", [apply(_operator(op), *sides) for op, sides in pairs])
        case ast.IfExp(test=test, body=body, orelse=otherwise):
            return apply("where", *each(test, body, otherwise))
        case ast.Call(func=ast.Name(id="date"), args=arguments, keywords=[]):
            return _date(arguments)
        case ast.Call(func=ast.Name(id="sum"), args=[summed, *axes], keywords=[]):
            return apply("sum", *each(summed), *map(_axis, axes))
        case ast.Call(func=ast.Name(id="width"), args=[axis], keywords=[]):
            return apply("width", _axis(axis))
        case ast.Call(func=ast.Name(id=function), args=arguments, keywords=[]):
            return _call(function, each(*arguments))
    raise ConfigError("only numbers, names, arithmetic, comparisons and functions are allowed.")


def _operator(op: ast.AST) -> str:
    if isinstance(op, ast.BitXor):
        raise ConfigError("write a power with **, not ^.")
    if type(op) not in _OPERATORS:
        raise ConfigError("the operators are + - * / ** %, comparisons, and, or, not.")
    return _OPERATORS[type(op)]


def _chain(op: str, trees: list[Tree]) -> Tree:
    return reduce(lambda left, right: apply(op, left, right), trees)


def _axis(node: ast.expr) -> Tree:
    if not isinstance(node, ast.Name):
        raise ConfigError("name an axis of the strata here, as in sum(I, age) or dose == 'none'.")
    return Tree("axis", leaf=node.id)


def _date(arguments: list[ast.expr]) -> Tree:
    match arguments:
        case [ast.Constant(value=str() as text)]:
            try:
                return Tree("date", leaf=dt.date.fromisoformat(text).isoformat())
            except ValueError:
                pass
    raise ConfigError("write a date as date('2022-04-01').")


def _call(function: str, arguments: list[Tree]) -> Tree:
    if function not in FUNCTIONS:
        raise ConfigError(f"unknown function '{function}'. {suggest(function, FUNCTIONS)}")
    if function in ("min", "max") and len(arguments) > 2:
        return _chain(function, arguments)
    if len(arguments) != FUNCTIONS[function]:
        raise ConfigError(f"{function} takes {FUNCTIONS[function]} argument(s).")
    return Tree(function, tuple(arguments))
