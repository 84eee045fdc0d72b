"""Numbers and names as a reader should see them."""

import datetime as dt
import math
import re

from lockdownlab.config.clock import Clock

UNAVAILABLE = "n/a"


def format_number(value: float, digits: int = 4) -> str:
    """`digits` significant digits, but a whole number keeps all of its own."""
    if math.isnan(value):
        return UNAVAILABLE
    if 10 ** (digits - 1) <= abs(value) < 1e13:
        return f"{value:,.0f}"
    mantissa, _, exponent = f"{value + 0.0:,.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def format_date(date: dt.date) -> str:
    return f"{date.day} {date:%b %Y}"


def format_value(value: float, unit: str, clock: Clock, digits: int = 4) -> str:
    if unit == "date" and math.isfinite(value):
        return format_date(clock.date(value))
    return format_number(value, digits)


def sentence_case(name: str) -> str:
    text = name.replace("_", " ")
    return text[:1].upper() + text[1:]


def capitalized(label: str) -> str:
    """A label as it was written. Only a plain first word gains a capital, unlike mRNA or n/a."""
    is_plain = re.match(r"[^\W_]+(?:[ ,:'-]|$)", label) and label.split()[0].islower()
    return label[:1].upper() + label[1:] if is_plain else label


def escape_markdown(text: str) -> str:
    return re.sub(r"[\\`*|<>\[\]$&~#]|(?<!\w)_|_(?!\w)", r"\\\g<0>", " ".join(text.split()))


def markdown_table(headers: list[str], cells: list[list[str]], right: list[bool]) -> str:
    """`right` says which columns are aligned to the right."""
    rows = [[escape_markdown(cell) for cell in row] for row in (headers, *cells)]
    rows.insert(1, ["---:" if is_right else "---" for is_right in right])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
