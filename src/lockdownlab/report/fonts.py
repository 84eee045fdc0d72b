"""Draw text that the figures' own font lacks, such as Chinese, in fonts that are installed."""

import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from lockdownlab.notices import warn

_OWN_FONT = "DejaVu Sans"
_SHOWN_CHARACTERS = 12


class FigureWithFallback(Figure):
    """Each text gets its fonts as it is drawn, so they hold wherever the figure is saved."""

    uses_fallback = False
    _lacking: frozenset[str] = frozenset()

    def draw(self, renderer: RendererBase) -> None:
        for axes in self.axes:  # a tick has no text until it is asked for
            axes.get_xticklabels()
            axes.get_yticklabels()
        texts = [text for text in self.findobj(Text) if not text.get_text().isascii()]
        letters = {
            c for text in texts for c in text.get_text() if unicodedata.category(c)[0] != "C"
        }
        families, lacking = fallback_fonts(frozenset(letters - _characters(_own_file())))
        self.uses_fallback = bool(families)
        for text in texts if families else ():
            text.set_fontfamily([_OWN_FONT, *families])
        if lacking - self._lacking:
            self._lacking = lacking
            warn(
                "No installed font has these characters, so figures show boxes for them: "
                f"{''.join(sorted(lacking)[:_SHOWN_CHARACTERS])}. Install a font that has them "
                "(for Chinese, Japanese and Korean, Noto Sans CJK: fonts-noto-cjk on Debian), then "
                "delete figures/ and run again. Or rename regions with the data's 'aliases'."
            )
        super().draw(renderer)


@cache
def fallback_fonts(wanted: frozenset[str]) -> tuple[list[str], frozenset[str]]:
    """The few installed families that have the most of these characters, and what none has."""
    if not wanted:
        return [], wanted
    # Matplotlib's own list dates from its first use, and would miss a font installed since.
    files = sorted(font_manager.findSystemFonts(), key=_preference)
    has = {file: _characters(file) & wanted for file in files}
    families = []
    while wanted and (best := max(has, key=lambda x: len(has[x] & wanted), default=None)):
        if not (found := has.pop(best) & wanted):
            break
        with suppress(OSError, RuntimeError):  # a font of bitmaps, as for emoji, cannot be scaled
            font_manager.fontManager.addfont(best)
            families.append(font_manager.ttfFontProperty(FT2Font(best)).name)
            wanted -= found
    return families, wanted


def _preference(file: str) -> tuple[bool, bool, bool, str]:
    """Plain sans-serif faces come first. A font of last resort has only boxes."""
    name = Path(file).stem.lower()
    is_styled = any(word in name for word in ("bold", "italic", "light", "thin", "black", "mono"))
    return "lastresort" in name, is_styled, "serif" in name, file


@cache
def _own_file() -> str:
    return str(font_manager.findfont(_OWN_FONT))


def _characters(file: str) -> set[str]:
    try:
        codes = {} if _preference(file)[0] else FT2Font(file).get_charmap()
    except (OSError, RuntimeError):
        return set()
    return set(map(chr, codes))
