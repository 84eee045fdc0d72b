"""The bundled figures. Totals are compared with plain pandas, told each file's layout."""

from pathlib import Path

import pandas as pd
import pytest

from lockdownlab.config.data import DataSource
from lockdownlab.ingest.reader import read

DATA = Path(__file__).resolve().parents[2] / "data"


def read_file(path, **settings):
    return read(DataSource(file=str(path), **settings))


def totals(dataset):
    return dataset.table.groupby("region")["value"].sum().to_dict()


def test_bundled_districts_wide_and_long():
    wide, long = DATA / "shanghai_2022_districts.csv", DATA / "shanghai_2022_districts_split.csv"
    assert totals(read_file(wide)) == pd.read_csv(wide, index_col=0).sum().to_dict()
    expected = pd.read_csv(long).groupby("district").sum(numeric_only=True).sum(axis=1)
    dataset = read_file(long, value_column="found_free", plus=["found_quarantined"])
    assert totals(dataset) == expected.to_dict()


def test_bundled_cumulative_count_outside_hubei():
    path = DATA / "china_2020_cases.csv"
    dataset = read_file(
        path, kind="cumulative", value_column="mainland_confirmed", minus=["hubei_confirmed"]
    )
    assert totals(dataset) == {"all": 81_008 - 67_800}


def test_bundled_migration_index_in_persons():
    path = DATA / "shanghai_migration_index.csv"
    dataset = read_file(path, value_column="move_in_index", scale=40_000)
    assert dataset.kind == "index"
    assert dataset.table["value"].tolist() == pytest.approx(
        (40_000 * pd.read_csv(path)["move_in_index"]).tolist()
    )


@pytest.mark.parametrize(
    "name", ["shanghai_districts", "sri_lanka_districts", "sri_lanka_provinces"]
)
def test_bundled_tables_of_regions(name):
    expected = pd.read_csv(DATA / f"{name}.csv")
    expected = expected.rename(columns={expected.columns[0]: "region"})
    pd.testing.assert_frame_equal(
        read_file(DATA / f"{name}.csv").table, expected, check_dtype=False
    )
