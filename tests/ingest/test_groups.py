"""Each case counts once, whatever totals a file holds beside their parts."""

import numpy as np
import pandas as pd
import pytest

from lockdownlab.errors import DataError
from lockdownlab.ingest.dataset import Dataset

DAYS = pd.date_range("2024-01-01", periods=14, name="date")


def counts(names, means=None, seed=0):
    values = np.random.default_rng(seed).poisson(means or 30, (len(DAYS), len(names)))
    return pd.DataFrame(values, DAYS, names)


def long(wide, header, **constant):
    table = wide.rename_axis(columns=header).stack().rename("cases").reset_index()
    return table.assign(**constant)


def daily(read_text, table, **settings):
    dataset = read_text(table.to_csv(index="date" not in table), **settings)
    assert not dataset.warnings
    return dataset.table.groupby("date")["value"].sum().tolist()


@pytest.mark.parametrize("regional", [False, True])
@pytest.mark.parametrize(
    ("header", "parts", "total"),
    [
        ("age_group", ["00-14", "15-59", "60+"], "00+"),
        ("cl_age90", ["9", "19", "29"], "0"),
        ("sex", ["F", "M"], "T"),
        ("sexo", ["Hombres", "Mujeres"], "Ambos"),
        ("sukupuoli", ["Miehet", "Naiset"], "Kaikki"),
        ("Impfstatus", ["geimpft", "ungeimpft", "unbekannt"], "Alle"),
        ("setting", ["school", "work", "home"], ""),
    ],
)
def test_a_total_is_known_by_its_sum(header, parts, total, regional, read_text):
    wide = counts(parts)
    table = long(wide.assign(**{total: wide.sum(axis=1)}), header)
    if regional:
        table = pd.concat([table.assign(region="A"), table.assign(region="B")])
    assert daily(read_text, table) == ((1 + regional) * wide.sum(axis=1)).tolist()


@pytest.mark.parametrize(
    ("parts", "sums"),
    [
        (["0-4", "5-14", "15-64", "65+"], {"0-14": [0, 1], "Todos": [0, 1, 2, 3]}),
        (["A00-A04", "A05-A14", "A15+"], {"A00-A14": [0, 1]}),
        (["a", "b", "c", "d", "e"], {"x": [0, 1], "y": [2, 3, 4], "z": [0, 1, 2, 3, 4]}),
        (["a", "b", "c", "d"], {"x": [0, 1, 3]}),
    ],
)
@pytest.mark.parametrize("header", ["age", "region"])
def test_subtotals_are_left_out_too(header, parts, sums, read_text):
    wide = counts(parts)
    both = wide.assign(**{name: wide.iloc[:, of].sum(axis=1) for name, of in sums.items()})
    assert daily(read_text, long(both, header)) == wide.sum(axis=1).tolist()


def test_a_left_out_sum_can_be_chosen(read_text):
    wide = counts(["Kent", "Essex", "Fife", "Powys"])
    table = wide.assign(England=wide["Kent"] + wide["Essex"])
    assert daily(read_text, table, region="England") == table["England"].tolist()


def test_a_total_may_hold_cases_of_no_group(read_text):
    wide = counts(["Hombres", "Mujeres", "?"], [300, 330, 12])
    table = wide.drop(columns="?").assign(Ambos=wide.sum(axis=1))
    assert daily(read_text, long(table, "sexo")) == table["Ambos"].tolist()


def test_parts_stand_in_for_a_total_that_is_not_there_yet(read_text):
    wide = counts(["F", "M"])
    table = long(wide.assign(T=wide.sum(axis=1)), "sex")[:-1]
    assert daily(read_text, table) == wide.sum(axis=1).tolist()


@pytest.mark.parametrize("days", [1, 6])
def test_a_total_may_change_its_label(days, read_text):
    wide = counts(["F", "M"])
    table = long(wide.assign(Tous=wide.sum(axis=1)), "sex")
    table.loc[(table["sex"] == "Tous") & (table["date"] < DAYS[days]), "sex"] = "Ensemble"
    assert daily(read_text, table) == wide.sum(axis=1).tolist()


def divided_twice():
    """The same cases by age and by sex, and their total."""
    cells = counts(["a", "b", "c", "d"])
    ages = pd.DataFrame({"0-39": cells["a"] + cells["b"], "40+": cells["c"] + cells["d"]})
    sexes = pd.DataFrame({"female": cells["a"] + cells["c"], "male": cells["b"] + cells["d"]})
    return cells, ages, sexes, cells.sum(axis=1)


def test_two_groupings_with_all_their_margins(read_text):
    cells, ages, sexes, total = divided_twice()
    margins = [long(ages, "age", sex="beide"), long(sexes, "sex", age="alle")]
    inner = [
        long(cells[list(pair)].set_axis(sexes.columns, axis=1), "sex", age=age)
        for age, pair in (("0-39", "ab"), ("40+", "cd"))
    ]
    grand = long(total.to_frame("beide"), "sex", age="alle")
    for tables in (margins, [*margins, grand], [*margins, *inner, grand]):
        assert daily(read_text, pd.concat(tables)) == total.tolist()


@pytest.mark.parametrize("with_total", [False, True])
def test_ages_and_sexes_in_one_column_or_across(with_total, read_text):
    _, ages, sexes, total = divided_twice()
    wide = ages.join(sexes).assign(**({"Persons": total} if with_total else {}))
    assert daily(read_text, long(wide, "group")) == total.tolist()
    assert daily(read_text, wide) == total.tolist()


def test_a_column_that_names_the_grouping(read_text):
    _, ages, sexes, total = divided_twice()
    table = pd.concat([long(ages, "level", category="age"), long(sexes, "level", category="sex")])
    assert daily(read_text, table) == total.tolist()


def test_a_total_among_rows_of_a_table_by_date(read_text):
    wide = counts(["w", "m"])
    table = wide.assign(zusammen=wide.sum(axis=1)).set_axis(DAYS.strftime("%Y-%m-%d")).T
    dataset = read_text(table.rename_axis("Geschlecht").to_csv())
    assert dataset.table["value"].tolist() == wide.sum(axis=1).tolist()


@pytest.mark.parametrize(
    ("header", "parts", "means"),
    [
        ("age", ["0-17", "18-64", "65+"], [200, 500, 290]),
        ("sex", ["female", "male", "unknown"], [500, 480, 8]),
        ("region", ["Capital", "North", "South"], [500, 250, 240]),
        ("region", list("ABCDEFGH"), [0.3] * 8),
    ],
)
def test_a_large_part_is_no_total(header, parts, means, read_text):
    for seed in range(3):
        wide = counts(parts, means, seed)
        assert daily(read_text, long(wide, header)) == wide.sum(axis=1).tolist()


def test_fixed_shares_of_one_curve_are_no_subtotals(read_text):
    curve = counts(["A"])["A"]
    wide = pd.DataFrame({name: share * curve for share, name in enumerate("ABCDE", 1)})
    assert daily(read_text, wide) == (15 * curve).tolist()


def test_a_small_total_is_told_from_the_sexes_beside_it(read_text):
    text = "date,sex,cases\n2024-01-01,F,1\n2024-01-01,M,1\n2024-01-01,Tous,2\n"
    assert read_text(text).table["value"].tolist() == [2]
    assert read_text(text.replace("Tous", "unknown")).table["value"].tolist() == [4]


def test_local_and_imported_rows_are_one_region(read_text):
    dataset = read_text(long(counts(["local", "imported"]), "origin").to_csv(index=False))
    assert dataset.regions == ["all"]


def test_regions_under_any_header_are_found_beside_age_groups(read_text):
    table = pd.concat(long(counts(["9", "19"]), "cl_age90", dep=code) for code in ("01", "02"))
    assert read_text(table.to_csv(index=False)).regions == ["01", "02"]


def test_overlapping_ages_draw_a_warning(read_text):
    text = long(counts(["0-17", "15-64", "65+"]), "age").to_csv(index=False)
    assert "'0-17' under 'age' overlaps '15-64'" in read_text(text).warnings[0]


def test_a_file_without_zeros_may_omit_its_small_groups_only(read_text):
    assert daily(
        read_text, long(counts(["0-17", "18+"], 1), "age").query("cases > 0"), absent="zero"
    )
    text = "date,age,cases\n2024-01-01,0-17,1\n2024-01-02,18+,3\n2024-01-02,0-17,2\n"
    assert not read_text(text).warnings
    large = long(counts(["0-17", "18+"]), "age").drop(9)
    assert "lack a part" in read_text(large.to_csv(index=False)).warnings[0]


@pytest.mark.parametrize(
    "headers",
    [
        "local,imported",
        "autóctonos,importados",
        "estimate,lower,upper",
        "median,q025,q975",
        "specimens,A(H1N1),A(H3N2),B",
        "probable,suspected",
        "lo95,hi95,fit",
        "2.5%,50%,97.5%",
        "country,AH1,AH3,BVIC",
    ],
)
def test_measures_are_not_regions(headers, read_text):
    names = headers.split(",")
    table = counts(names).assign(**({"country": "Aland"} if "country" in names else {}))
    with pytest.raises(DataError, match="several columns could hold the values"):
        read_text(table.to_csv())


@pytest.mark.parametrize(
    "names",
    [
        ["Lower Saxony", "Upper Austria"],
        ["SD", "SE", "HI", "LO"],
        ["Calderdale", "Kon Tum", "Ar Riyad"],
    ],
)
def test_places_may_sound_like_measures(names, read_text):
    assert read_text(counts(names).to_csv()).regions == sorted(names)


def hidden(*cells, header="cases"):
    return f"date,{header}\n" + "".join(f"2024-01-{d:02},{c}\n" for d, c in enumerate(cells, 1))


def ranges(dataset):
    return dataset.table[["low", "value", "high"]].to_numpy().tolist()


@pytest.mark.parametrize(
    ("cell", "settings", "low", "high"),
    [
        ("<5", {}, 1, 4),
        ("< 10", {}, 1, 9),
        ("≤5", {}, 1, 5),
        ("1-4", {}, 1, 4),
        ("5未満", {}, 1, 4),
        ("<5", {"suppressed": {"<5": [0, 4]}}, 0, 4),
        ("*", {"suppressed": {"*": [1, 9]}}, 1, 9),
        ("<5", {"scale": 2}, 2, 8),
    ],
)
def test_a_suppressed_cell_is_kept_as_its_range(cell, settings, low, high, read_text):
    dataset = read_text(hidden(cell, 0, cell), **settings)
    assert ranges(dataset)[:2] == [[low, (low + high) / 2, high], [0, 0, 0]]
    assert not dataset.warnings


def test_ranges_add_up_and_are_saved(read_text, tmp_path):
    text = hidden("<5,<5", "6,<5", "5,0", header="North,South")
    dataset = read_text(text, sum_regions=True)
    assert ranges(dataset) == [[2, 5, 8], [7, 8.5, 10], [5, 5, 5]]
    assert "3 cells are suppressed. The total lies between 14 and 23." in " ".join(dataset.notes)
    dataset.save(tmp_path, "tidy")
    assert ranges(Dataset.load(tmp_path, "tidy")) == ranges(dataset)
    assert "between 14 and 23" in read_text(text, missing_values=["<5"]).warnings[-1]


def test_a_total_gives_what_its_suppressed_parts_hide(read_text):
    wide = counts(["F", "M"], 6)
    table = long(wide.assign(X=wide.sum(axis=1)), "sex")
    table["cases"] = table["cases"].astype(object).mask(table["cases"].between(1, 4), "<5")
    assert daily(read_text, table) == wide.sum(axis=1).tolist()


def test_a_suppressed_running_total_bounds_its_differences(read_text):
    dataset = read_text(hidden("<5", "<5", 7, 9), kind="cumulative")
    assert ranges(dataset) == [[1, 2.5, 4], [0, 0, 3], [3, 4.5, 6], [2, 2, 2]]
