"""Small pieces of HTML, with which objects show themselves in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

ROWS = 12


def paragraph(text: str, title: str = "") -> str:
    heading = f"<b>{escape(title)}</b> " if title else ""
    return f"<p>{heading}{escape(text)}</p>"


def frame(table: "pd.DataFrame") -> str:
    """Its first and last rows."""
    return table.to_html(
        index=False, max_rows=ROWS, border=0, na_rep="", float_format="{:,.6g}".format
    )


def grid(headers: Sequence[str], cells: Iterable[Sequence[str]], right: Sequence[bool] = ()) -> str:
    """A table of words. `right` says which columns are aligned to the right."""

    def row(tag: str, texts: Sequence[str]) -> str:
        sides = ("right" if x else "left" for x in right or [False] * len(texts))
        pairs = zip(sides, map(escape, texts), strict=True)
        own = "".join(f'<{tag} style="text-align:{side}">{text}</{tag}>' for side, text in pairs)
        return f"<tr>{own}</tr>"

    body = "".join(row("td", texts) for texts in cells)
    return f"<table><thead>{row('th', headers)}</thead><tbody>{body}</tbody></table>"


def folded(title: str, content: str, *, is_open: bool = False) -> str:
    tag = "<details open>" if is_open else "<details>"
    return f"{tag}<summary>{escape(title)}</summary>{content}</details>"
