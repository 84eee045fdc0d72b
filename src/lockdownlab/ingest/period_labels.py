"""Weeks and months as people write them, with a year or without."""

import re
from calendar import monthrange
from contextlib import suppress
from datetime import date, datetime
from typing import Literal

from lockdownlab.ingest.vocabulary import WEEK, normalize
from lockdownlab.ingest.weeks import Week, week_by_format

Unit = Literal["week", "month"]

_MONTH_NAMES = (
    "january januar janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei maj",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus augusti",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # juin or juillet
}
_WEEK_MARK = "(?:[ke]?w|(?:epi ?)?week|wk|se?|sem|semana|semaine|woche|第|(?<=年))"
_WEEK = re.compile(
    rf"(?P<year>\d{{4}})[-/ _,年]*{_WEEK_MARK}[ ._-]?(?P<week>\d\d?)[周週]?(?:-?(?P<day>[1-7]))?"
    rf"|{_WEEK_MARK}[ ._-]?(?P<week_first>\d\d?)(?:[-/ _,]+| of | de )(?P<year_last>\d{{4}})",
    re.IGNORECASE | re.ASCII,
)
_BARE_WEEK = re.compile(r"(\D*?) ?([0-9][0-9]?)(?: 0)? ?(\D*)")
_MONTH = re.compile(r"(\d{4})(?:-?M|年|년 ?)(\d\d?)[月월]?", re.IGNORECASE | re.ASCII)
YEARS = range(1800, 2200)
_LONGEST = 40


def looks_like_period(text: str) -> bool:
    """Whether `text` has the form of a week, a day of one, or a month."""
    return bool(_WEEK.fullmatch(text) or month_of(text))


def unit_of(text: str, date_format: str | None = None) -> Unit | None:
    """Whether `text` names a whole week or a whole month."""
    return (
        "week" if week_of(text, date_format) else "month" if month_of(text, date_format) else None
    )


def week_of(text: str, date_format: str | None = None) -> Week | None:
    """The year and week that `text` names, whether or not there is such a week."""
    if date_format and "%V" in date_format and (week := week_by_format(text, date_format)):
        return week
    match = _WEEK.fullmatch(text)
    if match is None or match["day"]:
        return None
    return int(match["year"] or match["year_last"]), int(match["week"] or match["week_first"])


def week_number(text: str) -> int | None:
    """The number in a week without a year, such as 7, 'W07' or 'Semana 7'."""
    match = _BARE_WEEK.fullmatch(normalize(text[:_LONGEST]))
    if match is None or not 1 <= int(match[2]) <= 53:
        return None
    rest = re.sub(r"\b(?:w|s|epi\w*|iso|mmwr|no|n)\b|第", "", f"{match[1]} {match[3]}").strip()
    return int(match[2]) if not rest or WEEK.make_up(rest) else None


def month_number(text: str) -> int | None:
    """The number of a month without a year, such as 3, 'M03' or 'March'."""
    word = normalize(text[:_LONGEST])
    if match := re.fullmatch(r"m?(0?[1-9]|1[0-2])(?: 0|月|월)?", word):
        return int(match[1])
    return MONTHS.get(word)


def month_of(text: str, date_format: str | None = None) -> tuple[int, int] | None:
    if date_format and is_monthly(date_format):
        with suppress(ValueError, re.error):
            day = datetime.strptime(text, date_format)
            return day.year, day.month
    if match := _MONTH.fullmatch(text):
        return int(match[1]), int(match[2])
    if len(text) > 20 or text.isdigit():
        return None
    # 'Jan-24' could be a day without a year, so two digits need a format.
    words = sorted(re.findall(r"[0-9]+|[^\s0-9]+", normalize(text).replace(" de ", " ")))
    if len(words) == 2 and re.fullmatch("(?:19|20)[0-9][0-9]", words[0]) and words[1] in MONTHS:
        return int(words[0]), MONTHS[words[1]]
    return None


def is_monthly(date_format: str) -> bool:
    return bool(re.search("%[mbB]", date_format)) and not re.search("%[djVUW]", date_format)


def month_end(year: int, month: int) -> date | None:
    is_valid = year in YEARS and 1 <= month <= 12
    return date(year, month, monthrange(year, month)[1]) if is_valid else None


def day_of_week(text: str) -> date | None:
    """A day such as 2020-W11-3, which is always ISO's."""
    if (match := _WEEK.fullmatch(text)) and int(match["year"]) in YEARS:
        with suppress(ValueError):
            return date.fromisocalendar(int(match["year"]), int(match["week"]), int(match["day"]))
    return None
