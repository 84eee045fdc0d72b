"""Made-up files in the layouts of public collections, with their usual faults."""

import numpy as np
import pandas as pd
import pytest

from lockdownlab.errors import DataError

DAYS = pd.date_range("2022-03-10", periods=12)


def counts(*shape):
    return np.random.default_rng(sum(shape)).poisson(40, shape)


def totals(dataset):
    return dataset.table.groupby("region")["value"].sum().to_dict()


def test_sheets_add_up_and_a_wrong_total_draws_a_warning(read_book):
    cases, sheets = counts(4, 12, 3), {}
    for number, sheet in enumerate(cases):
        rows = [[day, *map(int, row), int(row.sum())] for day, row in zip(DAYS, sheet, strict=True)]
        sheets[f"Group {number}"] = [["Date", "East", "North", "West", "Total"], *rows]
    sheets["Group 2"][5][-1] += 9
    dataset = read_book(sheets, sheet="1+2+3+4")
    assert list(totals(dataset).values()) == cases.sum(axis=(0, 1)).tolist()
    assert len(dataset.table) == 3 * 12
    assert "Sheet 'Group 2': 'Total' is not the sum" in dataset.warnings[0]


def test_bulletin_sentences_are_decoded_and_refused(read_text):
    lines = [f"{day}日某市新增确诊病例{day * 3}例" for day in range(1, 9)]
    with pytest.raises(DataError, match=r"某市新增.*not sentences"):
        read_text("\n".join(["通报", *lines]).encode("gbk"))


def test_a_column_per_date_in_mixed_spellings_with_provinces(read_text):
    spelled = [f"{d.month}/{d.day}/{d:%y}" if d.day > 12 else f"{d:%m-%d-%Y}" for d in DAYS]
    running = counts(3, 12).cumsum(axis=1)
    running[1, 5] = running[1, 4] - 7
    places = [",Aland,60.1,19.9", "East,Borduria,45,20", "West,Borduria,45,19"]
    rows = [
        f"{place},{','.join(map(str, row))}" for place, row in zip(places, running, strict=True)
    ]
    text = "\n".join([f"Province/State,Country/Region,Lat,Long,{','.join(spelled)}", *rows])
    dataset = read_text(text, kind="cumulative")
    assert totals(dataset) == {"Aland": running[0, -1], "Borduria": running[1:, -1].sum()}
    assert set(dataset.table["date"]) == set(DAYS)
    assert dataset.table["value"].min() >= 0


def test_cumulative_districts_with_a_missing_day(read_text):
    table = pd.DataFrame(counts(12, 3).cumsum(axis=0), DAYS, ["Hill", "Lake", "Port"]).drop(DAYS[6])
    assert "may be cumulative" in read_text(table.to_csv()).warnings[0]
    dataset = read_text(table.to_csv(), kind="cumulative")
    assert totals(dataset) == table.iloc[-1].to_dict()
    assert set(dataset.table.loc[dataset.table["date"] == DAYS[7], "days"]) == {2}


def test_countries_provinces_and_cities_in_one_file(read_text):
    places = {"甲国,,": 31, "甲国,东省,": 20, "甲国,东省,江城市": 13, "甲国,东省,山城市": 6}
    places |= {"甲国,西省,": 11, "乙国,,": 4}
    rows = [
        f"{day:%Y-%m-%d},{place},{size * number},{number}"
        for number, day in enumerate(DAYS, 1)
        for place, size in places.items()
    ]
    text = "\n".join(["date,country,province,city,confirmed,dead", *rows])

    def read(**settings):
        return totals(read_text(text, kind="cumulative", **settings))

    assert read(region_column="country") == {"甲国": 31 * 12, "乙国": 4 * 12}
    assert read(region_column="province") == {"东省": 20 * 12, "西省": 11 * 12}
    assert read(region="江城市") == {"江城市": 13 * 12}


def test_a_legacy_code_page_with_compact_dates(read_text):
    rows = [f"北京市,{day:%Y%m%d},{10 * n},{n}" for n, day in enumerate(DAYS, 1)]
    content = "\n".join(["province,dateId,confirmed,cured", *rows]).encode("gbk")
    dataset = read_text(content, kind="cumulative", value_column="confirmed")
    assert totals(dataset) == {"北京市": 120}


def test_chinese_headers_with_a_missing_day(read_text):
    table = pd.DataFrame(counts(12, 3), DAYS.rename("日期"), ["确诊病例", "无症状感染者", "出院"])
    table = table.drop(DAYS[4])
    dataset = read_text(table.to_csv(), value_column="确诊病例", plus=["无症状感染者"])
    assert totals(dataset) == {"all": table.iloc[:, :2].sum().sum()}
    assert DAYS[4] not in set(dataset.table["date"])


@pytest.mark.parametrize(("scale", "kind"), [(1, None), (0.01379, "index")])
def test_a_column_per_region(scale, kind, read_text):
    table = pd.DataFrame(
        scale * counts(12, 4), DAYS.strftime("%Y%m%d"), ["东城", "西城", "南城", "北城"]
    )
    dataset = read_text(table.to_csv(), kind=kind)
    assert totals(dataset) == pytest.approx(table.sum().to_dict())
    assert not dataset.warnings


def test_a_long_file_of_mobility_shares(read_text):
    shares = counts(12, 2) / 7
    rows = [
        f"{day:%Y%m%d},{place},{share}"
        for day, row in zip(DAYS, shares, strict=True)
        for place, share in zip(["江城市,东省", "山城市,东省"], row, strict=True)
    ]
    dataset = read_text("\n".join(["date,city_name,province_name,value", *rows]), kind="index")
    assert sorted(dataset.table["value"]) == pytest.approx(sorted(shares.ravel()))


def test_laboratory_weeks_under_a_title(read_text):
    rows = [
        f"HHS Regions,Region {region},2024,{week},900,{region + week % 3},1.5"
        for week in (40, 41, 42)
        for region in (1, 2)
    ]
    header = "REGION TYPE,REGION,YEAR,WEEK,TOTAL SPECIMENS,TOTAL A,PERCENT POSITIVE"
    text = "\n".join(['"Made up, in the manner of FluView"', header, *rows])
    dataset = read_text(text, value_column="TOTAL A")
    assert totals(dataset) == {"Region 1": 6, "Region 2": 9}
    assert str(dataset.table["date"].max().date()) == "2024-10-19"


def test_a_few_dots_among_whole_counts_separate_thousands(read_text):
    cells = [*range(100, 1000, 80), "1.218", 1994]
    rows = [f"2024-01-{day:02},{cell}" for day, cell in enumerate(cells, 1)]
    assert read_text("\n".join(["date,new cases", *rows])).table["value"].iloc[-2] == 1218


HUB = "as_of,target_end_date,target,location,observation\n" + "".join(
    f"{as_of},{date},{target},{place},{value}\n"
    for as_of, date, first, second in [
        ("2024-01-10", "2024-01-06", 4, 1),
        ("2024-01-17", "2024-01-06", 9, 2),
        ("2024-01-17", "2024-01-13", 5, 1),
        ("2024-01-24", "2024-01-20", 7, 3),
    ]
    for place in ("01", "02")
    for target, value in [
        ("wk inc flu hosp", first),
        ("wk flu hosp rate", first / 50),
        ("wk inc flu death", second),
    ]
)


@pytest.mark.parametrize(
    ("settings", "total"),
    [
        ({"where": {"target": "wk inc flu hosp"}}, 21),
        ({"signal": "admissions"}, 21),
        ({"signal": "deaths"}, 6),
        ({"where": {"target": "wk inc flu hosp", "as_of": "2024-01-10"}, "kind": "weekly"}, 4),
    ],
)
def test_a_hub_s_target_is_read_in_its_latest_version(settings, total, read_text):
    dataset = read_text(HUB, **settings)
    assert totals(dataset) == {"01": total, "02": total}
    assert (dataset.kind, dataset.warnings) == ("weekly", [])


def test_a_hub_s_rates_are_not_cases(read_text):
    with pytest.raises(DataError, match="'wk flu hosp rate' holds rates"):
        read_text(HUB, signal="admissions", where={"target": "wk flu hosp rate"})
