"""What a message says to type does work, when it is copied to the command line as it stands."""

import io
import re
import shlex
import zipfile

import pandas as pd
import pytest
from click.testing import CliRunner

from lockdownlab.commands.read import read

TYPED = re.compile(
    r"""(--[a-z-]+ (?:"[^"]*"|(?:'[^']*'|"'")+|[^\s(]+)) \((?:\w+ in a study|the study's data)"""
)


def days(header, *rows, step=1):
    dates = pd.date_range("2024-01-01", periods=len(rows), freq=f"{step}D")
    return f"date,{header}\n" + "".join(f"{d:%F},{r}\n" for d, r in zip(dates, rows, strict=True))


def same_day(header, *rows):
    return days(header, *rows).replace("01-02", "01-01").replace("01-03", "01-01")


def two_tables():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("new cases.csv", days("cases", 4, 2))
        archive.writestr("deaths.csv", days("deaths", 1, 0))
    return file.getvalue()


MONTHS = "date,cases\n2024-01-01,5\n2024-02-01,1\n2024-03-01,2\n"
SPARSE = "date,cases\n2024-01-01,1\n2024-01-02,2\n2024-01-06,1\n2024-01-10,3\n"
WEEKDAYS = "date,cases\n" + "".join(
    f"{day:%F},{20 + day.day % 4}\n" for day in pd.bdate_range("2024-01-01", periods=25)
)
CODES = same_day("alue,cases", "1,1", "2,4") + "2024-01-02,1,2\n2024-01-02,2,0\n"
TWICE = same_day("cases", 1, 2)

# The file, the options, words of the message, and the total after each remedy that it offers.
CASES = [
    (days("cases", 9, 5, 7, step=3), "--kind weekly", "7 days apart", [21]),
    (days("cases", 9, 5, 7, step=3), "--kind monthly", "differ in their month", [21]),
    (days("cases", 9, 5, 7, step=3), "--kind daily", "3 days apart", [21]),
    (days("cases", 9, 5, 7, step=7), "--kind daily", "7 days apart", [21]),
    (days("cases", 9, 5, 7, step=14), "--kind weekly", "14 days apart", [21]),
    (MONTHS, "--kind weekly", "whole months", [8]),
    (MONTHS, "--kind daily", "29 days apart", [8]),
    (WEEKDAYS, "", "never have a report", [539]),
    (days("cases", 1, 5, 9, 12), "", "may be cumulative", [12]),
    (days("cases", 1.5, 0.5), "", "not whole", [2]),
    (days("cases_7_days", 14, 7), "", "sum over 7 days", [3]),
    (days("cases", 9, 7, 12), "--kind cumulative --set falling=refuse", "Correct the file", [12]),
    (SPARSE, "", "only the dates with cases", [7]),
    (SPARSE, "--kind weekly --set absent=zero", "which are absent", [7]),
    (days("A,B", "30,20", "0,10", "25,12").replace("0,10", "0,"), "", "empty value", [87]),
    ("year,week,cases\n2025,53,4\n2026,1,2\n", "--weeks iso", "no week 53", [6]),
    ("epiweek,cases\n202601,4\n202602,2\n", "", "some countries", [6, 6]),
    ("week,cases\n1,4\n2,2\n", "", "have no year", [6]),
    ("period,cases\n202601,4\n202602,2\n", "", "a week or a month", [6, 6]),
    ("month,cases\nJan-24,4\nFeb-24,2\n", "", "a month and a year", [6]),
    ("date,cases\n01/03/2020,5\n02/03/2020,1\n", "", "is ambiguous", [6, 6]),
    ("onset,reported,cases\n2020-03-01,2020-03-04,1\n", "", "several columns hold dates", [1]),
    (days("cases", "1.234", 1), "", "is ambiguous", [2.234, 1235]),
    (days("cases", "*", 7, "*"), "", "is not a number", [7, 12]),
    (days("cases", "it's $5", 7), "", "is not a number", [7]),
    (days("cases", "<5", 7), "", "stands for 1 to 4", [9]),
    (days("cases", "<5", 7), "--set missing_values=[<5]", "only a floor", [9.5]),
    (days("local,imported", "3,5", "2,1"), "", "all origins", [11]),
    (days("FL_cases,TX cases", "3,5", "2,1"), "", "could hold the values", [5, 11]),
    (days("age", 31, 50), "", "no column of counts", [2]),
    (days("cases", 5, 2), "--kind linelist", "whatever 'cases' says", [7]),
    (days("rate", 2, 1), "--set signal=cases", "holds rates", [75, 3]),
    (days("deaths", 2, 1), "--set signal=cases", "holds deaths", [3]),
    (days("cases", 2, 1), "--set signal=deaths", "header suggests", [3]),
    (days("patients", 2, 1), "--set signal=patients --kind linelist", "cannot be linelist", [3]),
    (TWICE, "", "different values", [2, 3]),
    (same_day("cases", 2, 2), "", "counted once", [4]),
    (
        same_day("region,target,value", 'A,"rate, %",0.5', "A,inc: flu,4"),
        "",
        "differ under 'target'",
        [4],
    ),
    (same_day("region,virus,cases", "A,x,1", "A,y,4"), "", "differ under 'virus'", [1, 5]),
    (CODES, "--value-column cases", "differ under 'alue'", [3, 7, 7]),
    (same_day("sex,cases", "x,3", "y,5", "z,8"), "", "close to the sum", [8]),
    (same_day("region,cases", "x,3", "y,5", "z,8"), "--set sum_regions=true", "close to the", [8]),
    (same_day("type,value", "cases,5", "deaths,1"), "", "different quantities", [5]),
    ("region,beds\nA,1\nA,4\n", "", "duplicate rows differ", [5]),
    (days("region,cases", "Plzeň,1").encode("cp1250"), "", "garbled", [1]),
    (two_tables(), "", "several files", [6]),
    ('{"a": [{"date": "2024-01-01", "cases": 3}], "b": [{"x": 1}]}', "", "lists of records", [3]),
]


@pytest.mark.parametrize(
    ("content", "options", "cause", "totals"), CASES, ids=[c[2] for c in CASES]
)
def test_each_remedy_works(content, options, cause, totals, tmp_path):
    path = tmp_path / "cases.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def run(typed):
        result = CliRunner().invoke(read, [str(path), *shlex.split(typed)])
        return result, [*result.stderr.splitlines(), str(result.exception)]

    [message] = [line for line in run(options)[1] if cause in line]
    remedies = TYPED.findall(message)
    if "all origins" in message:
        remedies = [" ".join(remedies)]
    assert len(remedies) == len(totals), message
    for remedy, total in zip(remedies, totals, strict=True):
        result, said = run(f"{options} {remedy}")
        assert result.exit_code == 0, said
        assert pd.read_csv(io.StringIO(result.stdout)).iloc[:, -1].sum() == pytest.approx(
            total, 1e-5
        )
        assert not any(cause in line for line in said)
