"""Spoiled reports are found and guessed well, and sound ones are left alone."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab.config.data import DataSource
from lockdownlab.errors import DataError
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.ingest.reader import read
from lockdownlab.ingest.screening import as_of, screened
from lockdownlab.ingest.spoiled import KINDS, Stated, screen

DAYS = np.arange(84)
WEEKDAYS = {
    "even": [1] * 7,
    "quiet weekends": [1.3, 1.2, 1.1, 1.1, 1.0, 0.8, 0.5],
    "silent weekends": [1, 1, 1, 0, 0, 3, 1],
}


def reports(level=400, growth=0.03, noise=0.08, weekdays="even", fall_days=0, seed=0):
    mean = level * np.exp(growth * (DAYS - 83) - 0.12 * (DAYS - 83 + fall_days).clip(0))
    rng = np.random.default_rng(seed)
    mean = mean * np.tile(WEEKDAYS[weekdays], 12) * rng.gamma(noise**-2, noise**2, len(DAYS))
    return rng.poisson(mean).astype(float)


def weekly(counts):
    return counts.reshape(-1, 7).sum(axis=1)


def found(counts, length=1):
    lengths = np.full(len(counts), length)
    result = screen(lengths.cumsum(), lengths, counts, Stated())
    return [KINDS[x] for x in result.kinds], result.repaired


def spoil(counts, kind):
    counts = counts.copy()
    if kind == "incomplete":
        counts[-4:] = (counts[-4:] * [0.8, 0.55, 0.3, 0.1]).round()
    elif kind == "backlog":
        counts[-2] += 8 * counts[-7:].mean().round()
    else:
        counts[-9:] = 0
    return counts


@pytest.mark.parametrize("weekdays", WEEKDAYS)
@pytest.mark.parametrize("kind", ["incomplete", "backlog", "gap"])
def test_each_kind_is_named_and_the_last_week_is_recovered(kind, weekdays):
    clean = reports(weekdays=weekdays)
    kinds, repaired = found(spoil(clean, kind))
    assert set(kinds) == {"", kind}
    assert not any(kinds[:-9])
    assert repaired[-7:].sum() == pytest.approx(clean[-7:].sum(), rel=0.25)


@pytest.mark.parametrize(
    ("place", "factor", "kind"), [(-1, 0.4, "incomplete"), (-2, 3, "backlog"), (-3, 0, "gap")]
)
def test_weekly_reports_too(place, factor, kind):
    clean = weekly(reports())
    counts = clean.copy()
    counts[place] *= factor
    kinds, repaired = found(counts, 7)
    assert kinds[place] == kind
    assert kinds.count("") == len(kinds) - 1
    assert repaired[place] == pytest.approx(clean[place], rel=0.2)


def test_a_backlog_that_makes_up_for_a_gap_keeps_their_total():
    counts = reports()
    counts[-6], counts[-10:-6] = counts[-10:-5].sum(), 0
    kinds, repaired = found(counts)
    assert kinds[-11:-4] == ["", "gap", "gap", "gap", "gap", "backlog", ""]
    assert repaired.sum() == pytest.approx(counts.sum())
    assert repaired[-10:-5].max() < 2 * repaired[-10:-5].min()


@pytest.mark.parametrize("pattern", [[3, 1, 1, 1, 1, 0, 0], [0, 0, 0, 7, 0, 0, 0]])
def test_a_new_rhythm_of_reporting_is_learned(pattern):
    counts = reports()
    counts[-42:] *= np.tile(pattern, 6)
    kinds, repaired = found(counts)
    assert not any(kinds[-21:])
    assert repaired.sum() == pytest.approx(counts.sum(), rel=0.15)


def test_ordinary_series_are_seldom_suspected():
    suspected = [
        any(found(counts, length)[0])
        for seed, level in enumerate([0.3, 3, 30, 300, 30_000])
        for growth in (-0.04, 0, 0.05)
        for noise in (0.02, 0.2, 0.5)
        for weekdays in WEEKDAYS
        for daily in [reports(level, growth, noise, weekdays, seed=seed)]
        for counts, length in ((daily, 1), (weekly(daily), 7))
    ]
    assert np.mean(suspected) < 0.02


@pytest.mark.parametrize("weekdays", WEEKDAYS)
@pytest.mark.parametrize("fall_days", [14, 21, 60])
def test_a_sustained_fall_is_believed(fall_days, weekdays):
    counts = reports(weekdays=weekdays, fall_days=fall_days)
    assert not any(found(counts)[0])
    assert not any(found(weekly(counts), 7)[0])


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([-5, 0, 0, 1, 30, 100, 100, 100, 100, 1e6]), min_size=2, max_size=50),
    st.sampled_from([1, 2, 7, 30]),
)
def test_any_series_gives_finite_guesses_and_keeps_its_sound_reports(values, length):
    counts = np.array(values, float)
    kinds, repaired = found(counts, length)
    sound = np.array(kinds) == ""
    assert (repaired[sound] == counts[sound]).all()
    assert (repaired[~sound] >= 0).all()
    assert np.isfinite(repaired).all()


def read_counts(folder, counts, **stated):
    dates = pd.date_range("2024-01-01", periods=len(counts))
    pd.DataFrame({"date": dates, "cases": counts.astype(int)}).to_csv(folder / "x.csv", index=False)
    return read(DataSource(file="x.csv", kind="daily", **stated), folder)


@pytest.mark.parametrize(
    ("kind", "date", "remedy"),
    [
        ("incomplete", "2024-03-24", {"incomplete": 0}),
        ("backlog", "2024-03-23", {"backlogs": []}),
        ("gap", "2024-03-16", {"gaps": []}),
    ],
)
def test_the_warning_names_the_date_and_a_setting_that_ends_it(tmp_path, kind, date, remedy):
    counts = spoil(reports(), kind)
    dataset = read_counts(tmp_path, counts)
    (warning,) = dataset.warnings
    assert all(word in warning for word in (kind, date, *remedy))
    assert dataset.table["value"].sum() == counts.sum()
    read_counts(tmp_path, counts, **remedy).save(tmp_path, "saved")
    believed = Dataset.load(tmp_path, "saved")
    assert believed.warnings == []
    assert (screened(believed)["repaired"] == counts).all()


def test_what_is_stated_is_discounted_without_a_test(tmp_path):
    stated = {"incomplete": 2, "backlogs": ["2024-02-01"], "gaps": ["2024-01-01"]}
    rows = screened(read_counts(tmp_path, reports(), **stated))
    assert rows["spoiled"][rows["doubt"] > 0].tolist() == ["gap", "backlog", *["incomplete"] * 2]
    with pytest.raises(DataError, match=r"no report is dated 2023-01-01.*'gaps'"):
        read_counts(tmp_path, reports(), gaps=["2023-01-01"])


def test_an_earlier_day_is_judged_without_the_later_reports(tmp_path):
    short = spoil(reports(), "incomplete")
    longer = read_counts(tmp_path, np.r_[short, short[-5] * np.ones(10)])
    then = screened(as_of(longer, dt.date(2024, 3, 24)))
    pd.testing.assert_frame_equal(then, screened(read_counts(tmp_path, short)))
