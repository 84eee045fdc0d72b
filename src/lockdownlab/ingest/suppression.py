"""Cells that hide a small count, such as '<5'. They are kept as ranges."""

import re
import unicodedata

from lockdownlab.config.data import DataSource, option
from lockdownlab.ingest.findings import Findings, quote

_NUMBER = r"(\d{1,6}(?:[.,]\d{1,2})?)"
_BELOW = re.compile(
    rf"(?:<|less than|fewer than|under|moins de|menos de|unter) ?{_NUMBER}%?|{_NUMBER} ?未[満满]",
    re.IGNORECASE,
)
_AT_MOST = re.compile(rf"(?:<=|=<|≤|≦) ?{_NUMBER}%?|{_NUMBER} ?(?:以下|or (?:less|fewer))")
_BETWEEN = re.compile(r"(\d{1,3}) ?(?:[-–]|to|\.\.) ?(\d{1,3})")


def range_of(text: str, counts: bool = True) -> tuple[float, float] | None:
    """The lowest and highest value that `text` stands for, if it is a range.

    A suppressed count starts at 1, since publishers that hide small counts show their zeros.
    """
    text = unicodedata.normalize("NFKC", text)
    if between := _BETWEEN.fullmatch(text):
        low, high = map(float, between.groups())
        return (low, high) if low < high else None
    below = _BELOW.fullmatch(text)
    if not (match := below or _AT_MOST.fullmatch(text)):
        return None
    limit = float((match[1] or match[2]).replace(",", "."))
    if not counts or limit <= 1 or not limit.is_integer():
        return 0.0, limit
    return 1.0, limit - 1 if below else limit


def find_ranges(
    texts: list[str], source: DataSource, findings: Findings, counts: bool
) -> dict[int, tuple[float, float]]:
    """The ranges among a column's distinct `texts`, by position."""
    ranges = {}
    for position, text in enumerate(texts):
        if text in source.suppressed:
            low, high = sorted(source.suppressed[text])
            ranges[position] = low, high
        elif text.replace(".", "", 1).isdigit() or text in source.missing_values:
            continue
        elif found := range_of(text, counts):
            ranges[position] = found
            if len(ranges) == 1 and not _BETWEEN.fullmatch(text):
                wider = option("suppressed", {text: ["0", f"{found[1]:g}"]})
                zero = f"; if it may also hide a 0, use {wider}" if found[0] else ""
                findings.note(f"{quote(text)} stands for {found[0]:g} to {found[1]:g}{zero}.")
    return ranges
