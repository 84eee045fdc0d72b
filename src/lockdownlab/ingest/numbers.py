"""Numbers as people write them. The decimal mark is decided for a whole column."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

_DECORATION = re.compile(r"""^(?:'|=?"|[$€£¥]\s*)|(?:"|\s*[%$€£¥])$""")
_SIGN, _EXPONENT = "[+-]?", r"(?:[eE][+-]?\d{1,3})?"


def _pattern(mark: str, thousands: str) -> re.Pattern[str]:
    group = rf"[{thousands} '’]"  # noqa: RUF001
    western = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}})+"
    indian = rf"[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    number = rf"(?:{western}|{indian}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"{_SIGN}(?:{number}){_EXPONENT}", re.ASCII)


_WRITTEN_WITH = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_LARGEST = 1e100


def _bare(text: str) -> str:
    return _DECORATION.sub("", unicodedata.normalize("NFKC", text)).replace("−", "-")


def looks_like_number(text: str) -> bool:
    """Whether `text` is meant as a number, even an unusable one such as '<5' or '12*'."""
    bare = _bare(text).lstrip("<>~≤= ").rstrip("*")
    return any(pattern.fullmatch(bare) for pattern in _WRITTEN_WITH.values())


def parse_number(text: str, mark: str) -> float:
    """The value of `text` with this decimal mark, or NaN if it has none."""
    if text.isdecimal() or (mark == "." and text.replace(".", "", 1).isdecimal()):
        value = float(text)
    elif _WRITTEN_WITH[mark].fullmatch(bare := _bare(text)):
        value = float(re.sub(rf"[^\d{mark}eE+-]", "", bare).replace(",", "."))
    else:
        return math.nan
    return value if abs(value) < _LARGEST else math.nan


def parse_numbers(texts: Sequence[str], mark: str) -> NDArray[np.float64]:
    """`parse_number` of each text."""
    return np.array([parse_number(text, mark) for text in texts], dtype=np.float64)


def spell_float(value: float) -> str:
    """A number from a typed file as text that reads back as it, whatever else its column holds."""
    if value.is_integer():
        return str(int(value))
    text = repr(value)
    # A fourth decimal keeps 1.234 from being taken for thousands.
    return f"{text}0" if text[-4:-3] == "." else text


def proven_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that some number leaves no doubt about: '0,5' does, '1,234' does not."""
    for text in texts:
        if "." in text or "," in text:
            bare = _bare(text)
            fitting = [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(bare)]
            if len(fitting) == 1:
                return fitting[0]
    return None
