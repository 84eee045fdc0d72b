"""Labels and names are shown as they were written, in any script."""

import io
import warnings

import pytest
from builders import study
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

from lockdownlab.notices import gathering
from lockdownlab.report import fonts
from lockdownlab.report.html.brief import brief_of
from lockdownlab.report.results import StudyResults
from lockdownlab.report.style import house_style, new_figure

LABELS = ["_lifted", "n/a", "mRNA first", "open_early"]


def test_a_label_keeps_its_underscores_and_its_case():
    cases = {f"c{number}": {"label": label} for number, label in enumerate([*LABELS, "no change"])}
    example = study(
        "model: sir\noutcomes: {peak: {of: I, take: max}}\n"
        f"scenarios: {{s: {{runs_on: configured, days: 3, outcomes: [peak], cases: {cases}}}}}"
    )
    shown = [*LABELS, "No change"]
    assert [row[1] for row in example.table("scenarios.s").cells] == shown
    (legend,) = example.figure("scenarios.s").legends
    assert [text.get_text() for text in legend.get_texts()] == shown


def test_a_quoted_word_is_not_taken_for_a_missing_number(monkeypatch):
    example = study(
        "model: sir\nsummary: {question: q, best_policy: 'Take {plan.p}', gain: g, certainty: c, "
        "no_policy: None is safe}"
    )
    monkeypatch.setattr(
        "lockdownlab.report.html.quoting.problem_words", lambda _: {"plan.p": "n/a"}
    )
    answers = brief_of(StudyResults(example.context)).answers
    assert "".join(words.text for words in answers["Best policy found"]) == "Take n/a"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Make the only installed font one that draws these characters as triangles."""

    def only(characters):
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0))
        pen.lineTo((500, 900))
        pen.lineTo((900, 0))
        pen.closePath()
        font = FontBuilder(1000, isTTF=True)
        font.setupGlyphOrder([".notdef", "mark"])
        font.setupCharacterMap(dict.fromkeys(map(ord, characters), "mark"))
        font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "mark": pen.glyph()})
        font.setupHorizontalMetrics(dict.fromkeys([".notdef", "mark"], (1000, 0)))
        font.setupHorizontalHeader(ascent=900, descent=-100)
        font.setupNameTable({"familyName": f"Triangles {len(characters)}", "styleName": "Regular"})
        font.setupOS2()
        font.setupPost()
        font.save(tmp_path / "triangles.ttf")
        monkeypatch.setattr(
            font_manager, "findSystemFonts", lambda: [str(tmp_path / "triangles.ttf")]
        )

    fonts.fallback_fonts.cache_clear()
    yield only
    fonts.fallback_fonts.cache_clear()


def figure_of_regions():
    with house_style():
        figure, (axes,) = new_figure()
        axes.bar(["東京", "Liège"], [1, 2])
        axes.set_title("浦东")
    return figure


@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_an_installed_font_draws_what_the_usual_one_lacks(kind, install):
    install("東京浦东")
    # Matplotlib itself warns of each character that it cannot draw.
    with gathering("test") as said, warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        figure_of_regions().savefig(io.BytesIO(), format=kind)
    assert said == []


def test_characters_that_no_font_has_draw_a_warning_with_a_remedy(install):
    install("東京")
    with gathering("test") as said, house_style():
        figure_of_regions().savefig(io.BytesIO())
    (warning,) = said
    assert "for them: 东浦. Install a font" in warning
