"""Numbered weeks. ISO weeks run from Monday to Sunday, and MMWR weeks from Sunday to Saturday.

In both, week 1 is the first with four days in the new year. So the same number ends a day apart in
most years, and six days apart in a year that begins on a Thursday, such as 2026.
"""

import re
from collections.abc import Collection, Sequence
from datetime import date, timedelta

from lockdownlab.config.data import DataSource, Weeks, option
from lockdownlab.errors import DataError
from lockdownlab.ingest.findings import Findings, quote
from lockdownlab.ingest.vocabulary import Words

Week = tuple[int, int]
"""A year and a week's number."""

_NAMES = {"iso": "ISO weeks (Monday to Sunday)", "mmwr": "MMWR weeks (Sunday to Saturday)"}
_FIRST_WEEKDAY = {"iso": 0, "mmwr": 6}
_ISO = Words(r"iso(?:week|year)\w* iso\s(?:week|year|wk|yw|8601)\w* kw \w*woche")
_MMWR = Words(r"mmwr\w* cdc\s?(?:week|year)\w*")
# The Pan American Health Organization and its members number weeks as the MMWR does.
_AMERICAN = Words(r"semanas?\sepi\w* sem\sepi se\s?\d* sem\s(?:not|pri)")
_CDC_PRODUCT = Words(r"mmwr\w* flu\s?view ili\s?net nrevss nndss flu\s?surv ilitotal")
_EPI = Words(r"epi\s?(?:week|wk|year)\w* epidemiologic\w*\sweek ew")


def week_end(week: Week, system: Weeks) -> date | None:
    """The week's last day, if that year has such a week."""
    year, number = week
    if not 1800 <= year < 2200:
        return None
    last = _first_day(year, system) + timedelta(7 * number - 1)
    return last if number > 0 and last < _first_day(year + 1, system) else None


def _first_day(year: int, system: Weeks) -> date:
    fourth = date(year, 1, 4)
    return fourth - timedelta((fourth.weekday() - _FIRST_WEEKDAY[system]) % 7)


def starts_week(day: date, system: Weeks) -> bool:
    return day.weekday() == _FIRST_WEEKDAY[system]


def system_named(header: str) -> Weeks | None:
    """The numbering that a header of weeks, or of their years, names outright."""
    if _MMWR.occur_in(header):
        return "mmwr"
    if _ISO.occur_in(header):
        return "iso"
    return "mmwr" if _AMERICAN.occur_in(header) else None


def choose_system(
    weeks: Collection[Week],
    headers: Sequence[str],
    context: str,
    source: DataSource,
    findings: Findings,
) -> Weeks:
    """The declared numbering, else the one that the weeks, their `headers` or titles show."""
    systems: tuple[Weeks, Weeks] = ("iso", "mmwr")
    lacking = {s: sorted(w for w in weeks if w[1] == 53 and not week_end(w, s)) for s in systems}
    if source.weeks:
        other = systems[source.weeks == "iso"]
        if lacking[source.weeks] and not lacking[other]:
            raise DataError(
                f"{lacking[source.weeks][0][0]} has no week 53 in {_NAMES[source.weeks]}, so these "
                f"are {_NAMES[other]}. Use {option('weeks', other)}."
            )
        findings.note(f"Weeks are {_NAMES[source.weeks]}, dated by their last day.")
        return source.weeks
    system, reason = _shown_by_week_53(lacking) or _shown_by_words(headers, context)
    if not reason and (year := _year_without_week_53(set(weeks))):
        system, reason = "mmwr", f"{year} ends with week 52, and has 53 ISO weeks"
    doubtful = next((header for header in headers if _EPI.occur_in(header)), None)
    if not reason and doubtful:
        findings.warn(
            f"{quote(doubtful)} is read as {_NAMES['mmwr']}, but some countries' epidemiological "
            f"weeks are ISO weeks. Confirm with {option('weeks', 'mmwr')}, or use "
            f"{option('weeks', 'iso')}."
        )
        return "mmwr"
    other = systems[system == "iso"]
    because = f"as {reason}" if reason else f"unless you use {option('weeks', other)}"
    findings.note(f"Weeks are read as {_NAMES[system]}, {because}. Each is dated by its last day.")
    return system


def _shown_by_week_53(lacking: dict[Weeks, list[Week]]) -> tuple[Weeks, str] | None:
    pairs: list[tuple[Weeks, Weeks]] = [("iso", "mmwr"), ("mmwr", "iso")]
    for system, other in pairs:
        if lacking[other] and not lacking[system]:
            return system, f"only they have a week 53 in {lacking[other][0][0]}"
    return None


def _year_without_week_53(weeks: set[Week]) -> int | None:
    """A year whose week 53 an unbroken series of ISO weeks would have, and this one lacks."""
    for year in sorted({year for year, _ in weeks}):
        is_unbroken = {(year, 51), (year, 52), (year + 1, 1), (year + 1, 2)} <= weeks
        only_iso = week_end((year, 53), "iso") and not week_end((year, 53), "mmwr")
        if is_unbroken and only_iso and (year, 53) not in weeks:
            return year
    return None


def _shown_by_words(headers: Sequence[str], context: str) -> tuple[Weeks, str]:
    for header in headers:
        if system := system_named(header):
            return system, f"the header is {quote(header)}"
    if _CDC_PRODUCT.occur_in(context):
        return "mmwr", "the file names a report of the US CDC"
    if _ISO.occur_in(context):
        return "iso", "the file says so"
    return "iso", ""


def week_by_format(text: str, date_format: str) -> Week | None:
    """The week that a format such as %G-W%V spells. strptime would refuse an MMWR week 53."""
    fields = {"%G": r"(?P<y>\d{4})", "%Y": r"(?P<y>\d{4})", "%y": r"(?P<y>\d\d)"}
    fields["%V"] = r"(?P<w>\d\d?)"
    pieces = re.split("(%.)", date_format)
    if sorted(fields.get(piece, "")[:6] for piece in pieces[1::2]) != ["(?P<w>", "(?P<y>"]:
        return None
    pattern = "".join(fields.get(piece) or re.escape(piece) for piece in pieces)
    match = re.fullmatch(pattern, text, re.IGNORECASE)
    return match and (int(match["y"]) + 2000 * (len(match["y"]) == 2), int(match["w"]))
