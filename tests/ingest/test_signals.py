"""A file that is said to hold cases, admissions, deaths or patients."""

import pytest

from lockdownlab import load_study
from lockdownlab.config.data import DataSource
from lockdownlab.errors import DataError
from lockdownlab.ingest.population import population_column

SIGNALS = ["cases", "admissions", "deaths", "patients"]


def table(headers, first=None):
    """Three days, on which column i has the values 10i + 5, 10i + 2 and 10i + 4."""
    width = headers.count(",") + 1
    rows = [[str(10 * i + value) for i in range(width)] for value in first or (5, 2, 4)]
    return f"date,{headers}\n" + "".join(
        f"2024-01-0{day},{','.join(row)}\n" for day, row in enumerate(rows, 1)
    )


@pytest.mark.parametrize(
    "headers",
    [
        "cases,admissions,deaths,patients,population",
        "newCasesBySpecimenDate,newAdmissions,newDeaths28DaysByDeathDate,hospitalCases",
        "new_cases,new_hosp_admissions,new_deaths,hosp_patients,icu_patients,total_deaths",
        "positive,hospitalizations,confirmed_deaths,hospitalizedCurrently,deaths_per_million",
        "Fälle,Neuaufnahmen,Todesfälle,Bettenbelegung",
        "casos,ingresos,defunciones,pacientes,casos por 100.000",
        "新增确诊,新增入院,死亡,在院",
    ],
)
def test_the_header_settles_each_signal_s_column(headers, read_text):
    for position, signal in enumerate(SIGNALS):
        dataset = read_text(table(headers), signal=signal)
        assert dataset.table["value"][0] == 10 * position + 5
        assert dataset.kind == ("active" if signal == "patients" else "daily")
        assert not dataset.warnings


@pytest.mark.parametrize("signal", SIGNALS)
@pytest.mark.parametrize("header", ["value", "count", "n", "observation"])
def test_a_neutral_header_suits_every_signal(signal, header, read_text):
    assert not read_text(table(header), signal=signal).warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("deaths"), "holds deaths"),
        (table("décès"), "holds deaths"),
        (table("cases_per_100k"), "holds rates"),
        (table("Inzidenz"), "holds rates"),
        (table("value", (0.5, 0.2, 0.4)), "holds rates"),
        (table("weekly incidence", (0.5, 0.2, 0.4)), "holds rates"),
        (table("mobility index"), "holds rates"),
        (table("total_tests"), "does not count cases"),
    ],
)
def test_rates_and_deaths_are_refused_as_cases(text, cause, read_text):
    with pytest.raises(DataError, match=cause):
        read_text(text, signal="cases")
    assert len(read_text(text, signal="cases", check_signal=False).table) == 3


def test_a_scaled_rate_is_a_count(read_text):
    assert read_text(table("rate"), signal="cases", scale=25).table["value"][0] == 125


def test_cases_given_as_deaths_are_doubted(read_text):
    assert "suggests cases" in read_text(table("cases"), signal="deaths").warnings[0]


def test_a_population_column_gives_each_region_s_people(tmp_path):
    rows = ["A,0-59,3,700", "A,60+,1,300", "B,0-59,2,40", "B,60+,0,10"]
    text = "".join(f"2024-01-0{day},{row}\n" for day in (1, 2) for row in rows)
    (tmp_path / "c.csv").write_text("date,region,age,cases,people\n" + text)
    source = DataSource(file="c.csv", signal="cases")
    assert population_column(source, "people", tmp_path) == {"A": 1000, "B": 50}


def test_an_outbreak_s_data_are_the_signals_that_their_names_say(tmp_path):
    (tmp_path / "c.csv").write_text(table("deaths"))
    data = {"cases": {"file": "c.csv"}}
    with pytest.raises(DataError, match="holds deaths, not cases"):
        load_study("own", tmp_path, extends="outbreak", data=data).data("cases")
