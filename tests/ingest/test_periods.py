"""Weeks, months, and the days that each value covers."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab.errors import DataError
from lockdownlab.ingest.weeks import week_end


def periods(dataset):
    table = dataset.table
    return list(
        zip(table["date"].dt.strftime("%Y-%m-%d"), table["value"], table["days"], strict=True)
    )


def lines(text):
    return text.replace(" | ", "\n") + "\n"


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.dates(date(1900, 1, 1), date(2100, 1, 1)))
def test_week_ends_follow_their_definitions(day):
    year, week, weekday = day.isocalendar()
    assert week_end((year, week), "iso") == day + timedelta(7 - weekday)
    # An MMWR week belongs to the year of its Wednesday.
    saturday = day + timedelta((5 - day.weekday()) % 7)
    wednesday = (saturday - timedelta(3)).timetuple()
    assert week_end((wednesday.tm_year, (wednesday.tm_yday + 6) // 7), "mmwr") == saturday


ISO, MMWR = ["2026-01-04", "2026-01-11"], ["2026-01-10", "2026-01-17"]


@pytest.mark.parametrize(
    ("text", "options", "ends"),
    [
        ("year,week,cases | 2026,1,9 | 2026,2,4", {}, ISO),
        ("year,week,cases | 2026,1,9 | 2026,2,4", {"weeks": "mmwr"}, MMWR),
        ("year,week,cases | 2026,1,9 | 2026,2,4", {"date_column": "year"}, ISO),
        ("year,week,cases | 2026.0,1.0,9 | 2026.0,2.0,4", {}, ISO),
        ("year,weekofyear,cases | 2026,1,9 | 2026,2,4", {}, ISO),
        ("Yr,Wk No,cases | 2026,1,9 | 2026,2,4", {}, ISO),
        ("ISO_YEAR,ISO_WEEK,cases | 2026,1,9 | 2026,2,4", {}, ISO),
        ("Meldejahr;Kalenderwoche;Fälle | 2026;KW01;9 | 2026;KW02;4", {}, ISO),
        ("année;semaine;cas | 2026;S01;9 | 2026;S02;4", {}, ISO),
        ("år;uke;antall | 2026;1;9 | 2026;2;4", {}, ISO),
        ("年,週,感染者 | 2026,1,9 | 2026,2,4", {}, ISO),
        ("MMWR_YEAR,MMWR_WEEK,cases | 2026,1,9 | 2026,2,4", {}, MMWR),
        ("mmwryear,mmwrweek,cases | 2026,1,9 | 2026,2,4", {}, MMWR),
        ("Current MMWR Year,MMWR WEEK,Current week | 2026,1,9 | 2026,2,4", {}, MMWR),
        ("ano,semana epidemiológica,casos | 2026,1,9 | 2026,2,4", {}, MMWR),
        ("SE,casos | 202601,9 | 202602,4", {}, MMWR),
        ("epiweek,cases | 202601,9 | 202602,4", {"weeks": "iso"}, ISO),
        ("epi_week,cases | 2026-W01,9 | 2026-W02,4", {"weeks": "mmwr"}, MMWR),
        (
            "iso_year,iso_week,mmwr_year,mmwr_week,cases | 2026,2,2026,1,9 | 2026,3,2026,2,4",
            {"weeks": "mmwr"},
            MMWR,
        ),
        ("yearweek,cases | 202601,9 | 202602,4", {}, ISO),
        ("week,cases | 1/2026,9 | 2/2026,4", {}, ISO),
        ("week,cases | Week 1 2026,9 | Week 2 2026,4", {}, ISO),
        ("semaine,cas | 2026-S01,9 | 2026-S02,4", {}, ISO),
        ("period,cases | 202601,9 | 202602,4", {"kind": "weekly"}, ISO),
        ("week,cases | 1,9 | 2,4", {"year": 2026}, ISO),
        ("season,week,cases | 2025-26,1,9 | 2025-26,2,4", {}, ISO),
        ("updated,year,week,cases | 2026-03-01,2026,1,9 | 2026-03-01,2026,2,4", {}, ISO),
        ("region,202601,202602 | A,9,4", {"weeks": "mmwr"}, MMWR),
        ("region,2026-W01,2026-W02,Total | A,9,4,13", {"weeks": "mmwr"}, MMWR),
        ("region,SE 01,SE 02,Total | A,9,4,13", {"year": 2026}, MMWR),
        ("region,wk1,wk2 | A,9,4", {"year": 2026}, ISO),
        ("region,1,2 | A,9,4", {"year": 2026, "kind": "weekly"}, ISO),
        ("region,year,Week 1,Week 2,Week 53,Total | A,2026,9,4,,13", {}, ISO),
        ("week,2025,2026 | 1,,9 | 2,,4 | 53,,", {}, ISO),
        ("SDATE,EDATE,cases | 2026-01-04,2026-01-10,9 | 2026-01-11,2026-01-17,4", {}, MMWR),
        ("od,do,cases | 04.01.2026,10.01.2026,9 | 11.01.2026,17.01.2026,4", {}, MMWR),
        ("to,from,cases | 10/01/2026,04/01/2026,9 | 17/01/2026,11/01/2026,4", {}, MMWR),
        ("start,end,cases | 2026-01-04,2026-01-11,9 | 2026-01-11,2026-01-18,4", {}, MMWR),
        ("week,cases | 2026-01-04/2026-01-10,9 | 2026-01-11/2026-01-17,4", {}, MMWR),
        ("period,cases | 4 Jan 2026 - 10 Jan 2026,9 | 11 Jan 2026 - 17 Jan 2026,4", {}, MMWR),
        ("data_iniSE,SE,casos | 2026-01-04,202601,9 | 2026-01-11,202602,4", {}, MMWR),
        ("week_of,cases | 2026-01-04,9 | 2026-01-11,4", {}, MMWR),
        ("Wochenbeginn,Fälle | 2025-12-29,9 | 2026-01-05,4", {"kind": "weekly"}, ISO),
        ("début de semaine,cas | 2025-12-29,9 | 2026-01-05,4", {}, ISO),
        ("date,week,cases | 2025-12-29,1,9 | 2026-01-05,2,4", {"kind": "weekly"}, ISO),
        ("date,MMWR week,cases | 2026-01-04,1,9 | 2026-01-11,2,4", {"kind": "weekly"}, MMWR),
        (
            "date,year_week,cases | 2026-01-04,2026-W01,9 | 2026-01-11,2026-W02,4",
            {"kind": "weekly"},
            ISO,
        ),
        ("week,cases | 2026-01-04,9 | 2026-01-11,4", {"weeks": "mmwr"}, MMWR),
    ],
)
def test_every_spelling_of_two_weeks(text, options, ends, read_text):
    dataset = read_text(lines(text), **options)
    assert periods(dataset) == [(ends[0], 9, 7), (ends[1], 4, 7)]
    assert (dataset.kind, dataset.warnings) == ("weekly", [])


@pytest.mark.parametrize(
    ("weeks", "last"),
    [
        ("2025,52 2025,53 2026,1", "2026-01-10"),  # only MMWR has this week 53
        ("2026,52 2026,53 2027,1", "2027-01-10"),  # only ISO has this one
        ("2026,51 2026,52 2027,1 2027,2", "2027-01-16"),  # and here it is lacking
    ],
)
def test_a_week_53_settles_the_numbering(weeks, last, read_text):
    dataset = read_text("year,epiweek,cases\n" + "".join(f"{week},5\n" for week in weeks.split()))
    assert (periods(dataset)[-1][0], dataset.warnings) == (last, [])


def test_an_open_numbering_is_stated(read_text):
    assert "--weeks mmwr" in " ".join(read_text("year,week,cases\n2024,5,1\n").notes)
    assert "--weeks iso" in read_text("epiweek,cases\n202405,1\n").warnings[0]


@pytest.mark.parametrize("order", [1, -1])
def test_weeks_without_a_year_run_into_the_next(order, read_text):
    rows = ["51,4\n", "52,2\n", "1,3\n"][::order]
    assert periods(read_text("week,cases\n" + "".join(rows), year=2023))[-1] == ("2024-01-07", 3, 7)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date,cases | 2024-01-01,9 | 2024-02-01,4", {}),
        ("date,cases | 2024-01-31,9 | 2024-02-29,4", {}),
        ("date,cases | 2024-01-15,9 | 2024-02-14,4", {"kind": "monthly"}),
        ("date,cases | 2024-01,9 | 2024-02,4", {}),
        ("date,cases | 01/2024,9 | 02/2024,4", {}),
        ("month,cases | 202401,9 | 202402,4", {}),
        ("time,cases | 2024M01,9 | 2024M02,4", {}),
        ("month,cases | Jan 2024,9 | February 2024,4", {}),
        ("mes,casos | enero de 2024,9 | febrero de 2024,4", {}),
        ("月份,病例 | 2024年1月,9 | 2024年2月,4", {}),
        ("month,cases | Jan-24,9 | Feb-24,4", {"date_format": "%b-%y"}),
        ("country,year,month,cases | A,2024,1,9 | A,2024,2,4", {}),
        ("Jahr;Monat;Fälle | 2024;Januar;9 | 2024;Februar;4", {}),
        ("month,cases | Jan,9 | Feb,4", {"year": 2024}),
        ("region,2024-01,2024-02 | A,9,4", {}),
        ("region,Jan 2024,Feb 2024,Total | A,9,4,13", {}),
        ("region,Jan,Feb | A,9,4", {"year": 2024}),
        ("Country,Year,January,February,March | A,2024,9,4,", {}),
        ("month,2024 | January,9 | February,4", {}),
        ("start,end,cases | 2024-01-01,2024-01-31,9 | 2024-02-01,2024-02-29,4", {}),
    ],
)
def test_every_spelling_of_two_months(text, options, read_text):
    dataset = read_text(lines(text), **options)
    assert periods(dataset) == [("2024-01-31", 9, 31), ("2024-02-29", 4, 29)]
    assert (dataset.kind, dataset.warnings) == ("monthly", [])


def test_a_line_list_by_month_covers_whole_months(read_text):
    dataset = read_text(lines("id,year,month | a,2024,1 | b,2024,1 | c,2024,3"))
    assert periods(dataset) == [("2024-01-31", 2, 31), ("2024-02-29", 0, 29), ("2024-03-31", 1, 31)]


def reported_on(days, seed=0):
    """A growing outbreak's cases since the previous report, on these days after a Monday."""
    daily = np.random.default_rng(seed).poisson(60 * np.exp(0.01 * np.arange(days[-1] + 8)))
    sums = np.diff(daily.cumsum()[np.array([2 * days[0] - days[1], *days]) + 7])
    dates = pd.Timestamp("2024-01-01") + pd.to_timedelta(days, "D")
    return pd.DataFrame({"date": dates, "new_cases": sums})


SCHEDULES = {
    "twice a week": [day for day in range(42) if day % 7 in (1, 4)],
    "three times a week": [day for day in range(42) if day % 7 in (0, 2, 4)],
    "working days": [day for day in range(42) if day % 7 < 5],
    "every ten days": list(range(3, 90, 10)),
    "fortnightly": list(range(7, 100, 14)),
    "weekly but for a holiday": [0, 7, 14, 22, 28, 35, 42],
    "daily, then weekly": [*range(21), 27, 34, 41],
    "weekly, then daily": [0, 7, 14, *range(15, 36)],
    "weekly, then fortnightly": [0, 7, 14, 21, 28, 42, 56, 70],
    "daily, then twice a week": [*range(21), 24, 28, 31, 35],
}


@pytest.mark.parametrize("name", SCHEDULES)
def test_a_report_covers_the_days_since_the_one_before(name, read_text):
    table = reported_on(SCHEDULES[name])
    dataset = read_text(table.to_csv(index=False), incomplete=0)
    assert dataset.table["days"].tolist()[1:] == np.diff(SCHEDULES[name]).tolist()
    assert dataset.table["value"].tolist() == table["new_cases"].tolist()
    assert (dataset.kind, dataset.warnings) == ("new", [])


@pytest.mark.parametrize("lost", [[5], [5, 6, 20], list(range(10, 18)), [3, 9, 15, 16, 25]])
def test_days_that_are_simply_missing_stay_so(lost, read_text):
    dataset = read_text(reported_on(list(range(30))).drop(lost).to_csv(index=False))
    assert (dataset.kind, set(dataset.table["days"]), dataset.warnings) == ("daily", {1}, [])


@pytest.mark.parametrize("counts", [(30, 20), (201_230, 201_245)])
def test_sweden_is_no_week(counts, read_text):
    text = "date,SE,DK | 2024-01-07,{},5 | 2024-01-14,{},3".format(*counts)
    assert periods(read_text(lines(text), kind="weekly"))[2] == ("2024-01-07", counts[0], 7)


def test_quarters_need_their_dates(read_text):
    text = "date,cases | 2023-01-01,5 | 2023-04-01,9 | 2023-07-01,4 | 2023-10-01,2"
    assert periods(read_text(lines(text)))[-2:] == [("2023-09-30", 4, 92), ("2023-12-31", 2, 92)]
    with pytest.raises(DataError, match="quarters cannot be read"):
        read_text(lines("year,quarter,region,cases | 2023,1,A,5 | 2023,2,A,9"))


@pytest.mark.parametrize(("first", "days"), [(400, 4), (200, 0)])
def test_a_first_report_s_period_is_assumed_only_if_its_size_agrees(first, days, read_text):
    text = f"date,cases | 2024-01-02,{first} | 2024-01-05,310 | 2024-01-09,390"
    assert read_text(lines(text), kind="new").table["days"].tolist() == [days, 3, 4]


def test_given_periods_may_differ_in_length(read_text):
    text = "from,to,cases | 2024-01-01,2024-01-07,70 | 2024-01-08,2024-01-10,25"
    assert periods(read_text(lines(text))) == [("2024-01-07", 70, 7), ("2024-01-10", 25, 3)]


def test_overlapping_periods_draw_a_warning(read_text):
    text = "start,end,cases | 2024-01-01,2024-01-14,70 | 2024-01-08,2024-01-21,25"
    assert "overlap" in read_text(lines(text), date_column="end", kind="weekly").warnings[0]


def test_a_running_total_dated_by_a_week_s_start_is_that_of_its_end(read_text):
    dataset = read_text(lines("week_start,cumulative | 2024-01-01,5 | 2024-01-08,9"))
    assert periods(dataset) == [("2024-01-07", 5, 0), ("2024-01-14", 4, 7)]


SPARSE = "date,region,cases | 2024-01-01,A,1 | 2024-01-02,B,2 | 2024-01-03,A, | 2024-01-04,A,3"


def test_absent_days_can_be_declared_zero_while_empty_cells_stay_missing(read_text, by_region):
    assert by_region(read_text(lines(SPARSE), absent="zero")) == {
        "A": {"2024-01-01": 1, "2024-01-02": 0, "2024-01-04": 3},
        "B": {"2024-01-01": 0, "2024-01-02": 2, "2024-01-03": 0, "2024-01-04": 0},
    }


@pytest.mark.parametrize("dates", ["2024-W01 2024-W02 2024-W04", "2024M01 2024M02 2024M04"])
def test_absent_weeks_and_months_can_be_declared_zero(dates, read_text):
    text = "date,cases\n" + "".join(f"{date},1\n" for date in dates.split())
    assert read_text(text, absent="zero").table["value"].tolist() == [1, 1, 0, 1]


def test_absent_days_of_a_running_total_cannot_be_zero(read_text):
    with pytest.raises(DataError, match="cannot be zero"):
        read_text(lines(SPARSE), absent="zero", kind="cumulative")
