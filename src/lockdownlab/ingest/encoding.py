"""Find the encoding of a text file."""

import codecs
import re
import unicodedata
from contextlib import suppress

from lockdownlab.config.data import option
from lockdownlab.errors import DataError
from lockdownlab.ingest.findings import Findings, quote, quote_all
from lockdownlab.ingest.vocabulary import is_familiar

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Each East Asian standard keeps its everyday characters in one range of codes.
_EVERYDAY_CODES = {
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "gb18030": (b"\xb0\xa1", b"\xd7\xfe"),
    "cp932": (b"\x82\x9f", b"\x98\x72"),
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
    "euc_jp": (b"\xa4\xa1", b"\xcf\xd3"),
}
_ALPHABETS = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850", "cp1251", "cp1253", "cp1256")
_CODE_PAGES = (*_EVERYDAY_CODES, *_ALPHABETS, "cp1255", "koi8_r", "cp874")
_SAMPLED_WORDS = 300
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]*")
# Chinese read as Korean gives doubled initials and odd finals, which Korean names seldom have.
_RARE_HANGUL = re.compile(
    "[\u1101\u1104\u1108\u110a\u110d\u11a9\u11aa\u11ac-\u11ae\u11b0-\u11b6\u11b9-\u11bb\u11bd-\u11c2]"
)
# One byte is è in Western Europe and č further east. A word keeps to the letters of one language.
_LATIN_ALPHABETS = {
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíóúñüçïàèòº ãõáàâçéêíóôúºª àèéìòù æøåéü åäöé áðéíóúýþæö",
    "cp1250": "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű ăâîşţ čćđšž äöüß",
    "cp1254": "çğıöşüâîûi̇",  # noqa: RUF001
}
_LATIN = (*_LATIN_ALPHABETS, "mac_roman", "cp850")
_NOT_WESTERN = re.compile(r"è[aeiouæ]|[ìò][aeiou]|iæ\b|\w[þ]|\bð|õ(?!e)|ù\w|ê[^\W\d_]*ê")
_ENOUGH_WORDS = 5
_PLACE_ENDING = re.compile(r"\w[県시도구군]$")


def find_encoding(content: bytes, declared: str | None, findings: Findings) -> str:
    """The encoding that the file marks, else the `declared` one, else the likeliest."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or declared or _unmarked_unicode(content) or _code_page(content, findings)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        row = content.count(b"\n", 0, error.start) + 1
        raise DataError(
            f"row {row:,} is not valid {encoding}. Save the file as UTF-8, or name its encoding "
            f"with {option('encoding')}."
        ) from None
    except (LookupError, ValueError):
        raise DataError(
            f"{quote(encoding)} is not a text encoding. Give {option('encoding')} a name such as "
            "utf-8, gbk or cp1252."
        ) from None
    _require_text(text)
    if not declared and encoding.startswith(("utf-16", "utf-32")):
        findings.note(f"The encoding is {encoding}.")
    return encoding


def _require_text(text: str) -> None:
    if "\0" in text or re.search("[\x01-\x08]", text[:4096]):
        raise DataError("this is neither text nor a format that is read. Save it as CSV or xlsx.")


def _unmarked_unicode(content: bytes) -> str | None:
    # In UTF-16, every digit and separator has a zero byte, always on the same side.
    even, odd = content[0:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) > min(len(content), 4096) / 8 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    _require_text(content[:4096].decode("latin-1"))
    try:
        content.decode()
    except UnicodeDecodeError:
        # Much UTF-8 with a stray byte is damaged UTF-8, and no code page will mend it.
        text = content[:1_000_000].decode(errors="replace")
        damaged = text.count("\ufffd")
        intact = re.findall("[^\0-\x7f\ufffd]", text)
        # East Asian code pages often pass for UTF-8 by chance, but seldom for accents alone.
        odds = 1 if max(intact, default="") < "\u0180" else 5
        return "utf-8" if len(intact) > odds * damaged else None
    return "utf-8"


def _code_page(content: bytes, findings: Findings) -> str:
    """Guess from the words outside ASCII alone, since a table's digits would drown them."""
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 20, 0) if first else 0
    found = _NON_ASCII_WORD.findall(content[start : start + 200_000])
    sample = b" ".join(
        list(dict.fromkeys(found[:-1] if len(found) > 999 else found))[:_SAMPLED_WORDS]
    )
    readings = {}
    for page in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[page] = sample.decode(page).split()
    scores = {page: _plausibility(words, page) for page, words in readings.items()}
    best = [page for page in readings if scores[page] == max(scores.values())]
    # Statistics settle a tie only where there is enough text for them to mean something. They
    # cannot tell Latin code pages apart, of which the Western one is by far the commonest.
    if len(best) > 1 and len(sample) > 200 and best[0] not in _LATIN_ALPHABETS:
        match = from_bytes(sample, cp_isolation=best).best()
        best = [match.encoding] if match else best
    page = best[0]
    words = readings[page]
    ranked = sorted(readings, key=scores.__getitem__, reverse=True)
    rival = next((other for other in ranked if readings[other] != words), page)
    telling = [word for word in words if word not in readings[rival]] or words
    # A familiar word, which lifts the score above 1, or many sound ones rule out a coincidence.
    is_sure = scores[page] > 1 and all(readings[other] == words for other in best)
    is_sure |= page in _LATIN_ALPHABETS and scores[page] > 0.99 and len(words) >= _ENOUGH_WORDS
    say = findings.note if is_sure else findings.warn
    say(
        f"The file is not UTF-8. It is read as {page}, which gives {quote_all(telling[:3])}; "
        f"if that is garbled, name its encoding, as in {option('encoding', rival)}."
    )
    return page


def _plausibility(words: list[str], page: str) -> float:
    """The share of well-formed words, and a bonus for any that tables commonly have."""
    sound = [word for word in words if _is_well_formed(word, page)]
    familiar = any(
        _PLACE_ENDING.search(word) or is_familiar(re.sub(r"^[A-Za-z]+[\W_]", "", word))
        for word in sound
    )
    share = round(len(sound) / max(len(words), 1), 1)
    # Too small to outweigh the share, this decides between code pages that all give letters.
    alphabets = _LATIN_ALPHABETS.get(page, _LATIN_ALPHABETS["cp1252"])
    foreign = sum(not _keeps_to_one(word, alphabets, page) for word in sound if page in _LATIN)
    return share + 0.3 * familiar - 0.05 * foreign / max(len(words), 1)


def _keeps_to_one(word: str, alphabets: str, page: str) -> bool:
    letters = {c for c in word.lower() if c.isalpha() and not c.isascii()}
    is_misplaced = page == "cp1252" and _NOT_WESTERN.search(word.lower())
    return not is_misplaced and any(letters <= set(alphabet) for alphabet in alphabets.split())


def _is_well_formed(word: str, page: str) -> bool:
    foreign = [c for c in word if not c.isascii() and c not in "\xa0\u3000’–—°€，。、（）："]  # noqa: RUF001
    if not all(unicodedata.category(c)[0] in "LM" for c in foreign):
        return False
    if not foreign:
        return page not in _EVERYDAY_CODES or len(word) > 1
    latin = re.search("[A-Za-z]", word) is not None
    if page in _EVERYDAY_CODES:
        low, high = _EVERYDAY_CODES[page]
        codes = [c.encode(page) for c in foreign]
        extension = page in ("cp949", "gb18030") and any(code[-1] < 0xA1 for code in codes)
        everyday = all(len(code) == 2 and low <= code <= high for code in codes)
        if page == "cp949" and _RARE_HANGUL.search(unicodedata.normalize("NFD", word)):
            return False
        return everyday and not extension and not (latin and len(foreign) == 1)
    if not (word.istitle() or word.isupper() or word == word.lower()):
        return False
    # Accents decorate a Latin word; other alphabets replace its letters.
    return latin == all(unicodedata.name(c).startswith("LATIN") for c in foreign)
