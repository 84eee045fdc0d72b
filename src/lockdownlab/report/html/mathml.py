"""Formula trees as MathML Core, which browsers typeset without scripts or fonts of ours."""

import datetime as dt
import re
import unicodedata

from markupsafe import Markup

from lockdownlab.config.formula import Tree
from lockdownlab.report.words import format_date

_GREEK = {
    unicodedata.name(letter).split()[-1].lower(): letter
    for letter in map(chr, range(0x3B1, 0x3CA))
    if "FINAL" not in unicodedata.name(letter)
}
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = 3, 4, 5, 6, 7
_INFIX = {
    **{"or": ("or", 0), "and": ("and", 1)},
    **{"lt": ("<", _COMPARISON), "le": ("≤", _COMPARISON), "eq": ("=", _COMPARISON)},
    **{"gt": (">", _COMPARISON), "ge": ("≥", _COMPARISON), "ne": ("≠", _COMPARISON)},
    **{"add": ("+", _SUM), "sub": ("−", _SUM), "mul": ("·", _PRODUCT), "mod": ("mod", _PRODUCT)},
}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}


def element(tag: str, *children: str) -> Markup:
    """Children that are not markup already are escaped."""
    return Markup("<{0}>{1}</{0}>").format(tag, Markup().join(children))


def operator(sign: str) -> Markup:
    return Markup('<mo form="infix">{}</mo>').format(sign)


def symbol(name: str) -> Markup:
    """Greek names become letters, and the tail of Sq, r0, beta_free or contacts_1 a subscript."""
    head, _, tail = name.partition("_")
    if short := re.fullmatch(r"([A-Z])([a-z])|([A-Za-z])(\d+)", name):
        head, tail = filter(None, short.groups())
    elif tail and re.fullmatch(r"[A-Z][a-z]", head):
        head, tail = head[0], f"{head[1]}, {tail}"
    elif not (len(head) == 1 or head in _GREEK or tail.isdigit()) or not (head and tail):
        head, tail = name, ""
    base = element("mi", _GREEK.get(head, head))
    return element("msub", base, element("mtext", tail)) if tail else base


def typeset(tree: Tree) -> Markup:
    return element("mrow", *pieces(tree))


def pieces(tree: Tree) -> list[Markup]:
    """The formula, cut before each outermost operator, where a long line may break."""
    if tree.op not in _INFIX:
        return [_unbroken(tree)]
    (sign, level), (left, right) = _INFIX[tree.op], tree.args
    regroups = tree.op == "add" or (tree.op == "mul" and not _has_remainder(right))
    first = _operand(left, level + (level == _COMPARISON))
    second = _operand(right, max(level + (not regroups), _PRODUCT * _is_negative(right)))
    return [*first, operator(sign) + second[0], *second[1:]]


def fenced(inner: str, fences: str = "()") -> Markup:
    return element("mrow", element("mo", fences[0]), inner, element("mo", fences[1]))


def _operand(tree: Tree, needed: int) -> list[Markup]:
    """A comparison that is used as a number, 1 or 0, stands in Iverson's square brackets."""
    if (level := _level(tree)) >= needed:
        return pieces(tree)
    return [fenced(typeset(tree), "[]" if level <= _COMPARISON < needed else "()")]


def _level(tree: Tree) -> int:
    if tree.op in _INFIX:
        return _INFIX[tree.op][1]
    if tree.op == "number" and "e" in _digits(tree):
        return _PRODUCT
    unary = {"not": 2, "neg": _SUM, "where": _SUM, "div": _POWER, "ratio": _POWER, "pow": _POWER}
    return unary.get(tree.op, _ATOM)


def _is_negative(tree: Tree) -> bool:
    return tree.op == "neg" or (tree.op in ("add", "sub") and _is_negative(tree.args[0]))


def _has_remainder(tree: Tree) -> bool:
    return tree.op == "mod" or (tree.op == "mul" and _has_remainder(tree.args[0]))


def _digits(tree: Tree) -> str:
    return f"{tree.leaf:.12g}"


def _unbroken(tree: Tree) -> Markup:
    match tree.op, tree.args:
        case "number", _:
            mantissa, _, exponent = _digits(tree).partition("e")
            if not exponent:
                return element("mn", mantissa)
            power = element("mn", str(int(exponent)).replace("-", "−"))
            factor = Markup() if mantissa == "1" else element("mn", mantissa) + operator("×")
            return factor + element("msup", element("mn", "10"), power)
        case "name" | "axis", _:
            return symbol(str(tree.leaf))
        case "label", _:
            return element("mtext", str(tree.leaf))
        case "date", _:
            return element("mtext", format_date(dt.date.fromisoformat(str(tree.leaf))))
        case "neg", (value,):
            return element("mrow", element("mo", "−"), *_operand(value, _PRODUCT))
        case "not", (value,):
            return element("mrow", element("mo", "¬"), fenced(typeset(value)))
        case "div" | "ratio", arguments:
            return element("mfrac", *map(typeset, arguments))
        case "pow", (base, power_of):
            return element("msup", element("mrow", *_operand(base, _ATOM)), typeset(power_of))
        case "sqrt", (value,):
            return element("msqrt", typeset(value))
        case "where", (test, then, otherwise):
            rows = (
                (typeset(then), element("mtext", "if\u00a0") + typeset(test)),
                (typeset(otherwise), element("mtext", "otherwise")),
            )
            table = (element("mtr", *(element("mtd", cell) for cell in row)) for row in rows)
            return element("mrow", element("mo", "{"), element("mtable", *table))
        case function, (value,) if function in _FENCES:
            return fenced(typeset(value), _FENCES[function])
    listed = element("mo", ",").join(map(typeset, tree.args))
    return element("mrow", element("mi", tree.op), fenced(listed))
