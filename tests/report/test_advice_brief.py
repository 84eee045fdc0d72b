"""The brief on an advice: its words, and its page in a browser."""

import datetime as dt
import json
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect
from report.test_page_in_browser import browser, page  # noqa: F401

from lockdownlab import load_study
from lockdownlab.analyses.advice.outlook import step
from lockdownlab.analyses.advice.wording import people
from lockdownlab.archive import Archive
from lockdownlab.cli import main
from lockdownlab.report.html import advice_words as words

HOSTILE = "<b>north</b> & $x$"
EARLIER = {
    "as_of": "2021-03-21",
    "transmission": 0.8,
    "policy": "regional",
    "regions": {},
    "options": {"advised": {}},
    "now": {"r": {"median": 3.14}, "patients": {"median": 300}, "beds": 2000},
}
# A problem whose objective is not a number, and a front that needs it.
SIDE_QUESTION = """
only: [analyses.advice, analyses.trade-offs]
outcomes: {never: {of: log(-1 - reports), take: sum}}
problems: {policy: {minimize: never}}
"""


@pytest.fixture(scope="module")
def results(build_once, run_workflow):
    """One region grows, one shrinks, and one has too few cases to advise on."""

    def build(folder):
        folder.mkdir(parents=True)
        days, rng = np.arange(49), np.random.default_rng(1)
        means = {HOSTILE: 8 * np.exp(0.06 * days), "south": 90 * np.exp(-0.05 * days), "isle": 0.1}
        dates = pd.date_range(end="2021-03-28", periods=len(days))
        rows = (
            pd.DataFrame({"date": dates, "region": name, "cases": rng.poisson(mean, len(days))})
            for name, mean in means.items()
        )
        pd.concat(rows).to_csv(folder / "cases.csv", index=False)
        facts = ["--population=2e6", "--disease=covid-19", "--beds=3000"]
        facts.append("--measure=2021-03-25=0.9")
        typed = ["init", str(folder), f"--cases={folder / 'cases.csv'}", *facts]
        main(typed, standalone_mode=False)
        with (folder / "config/studies/advised.yaml").open("a") as file:
            file.write(SIDE_QUESTION)
        (folder / "earlier.json").write_text(json.dumps(EARLIER))
        kept = {"advice.json": folder / "earlier.json"}
        Archive(folder, "advised").keep(dt.date(2021, 3, 21), kept, {})
        (folder / "run.txt").write_text(run_workflow(folder))

    return build_once("advised", build) / "results"


@pytest.fixture
def record(results):
    return json.loads((results / "advised/advice.json").read_text())


def test_the_status_heads_the_report_and_the_numbers_are_the_advices(page, record):  # noqa: F811
    assert page.locator("main").inner_text().startswith("Status: illustrative.")
    expect(page.locator(".status")).to_contain_text("--gdp-per-person")
    advised = page.locator(".advice > .options .marked td").all_inner_texts()
    assert advised[1].split()[0] == people(record["options"]["advised"]["deaths"]["median"])
    assert page.locator(".advice > .options tbody tr").count() == len(record["options"])


def test_every_region_is_ranked_and_its_name_stays_text(page, record):  # noqa: F811
    rows = page.locator(".ranking tbody tr")
    assert [x.strip() for x in rows.locator("th").all_inner_texts()] == [HOSTILE, "south", "isle"]
    expect(rows.first).to_contain_text(step(record["regions"][HOSTILE]["transmission"]))
    expect(rows.last).to_contain_text("No advice")
    assert page.locator(".advice b").count() == 0


def test_it_says_what_changed_since_the_archived_advice(page, record):  # noqa: F811
    said = page.locator("section:has(> h3:text('Since the last brief')) p").inner_text()
    assert said.startswith("The advice of 21 March 2021 was: cut by 20%.")
    assert f"R has gone from 3.1 to {record['now']['r']['median']:.1f}" in said


def test_the_words_are_plain(page):  # noqa: F811
    page.evaluate("document.querySelectorAll('details').forEach(x => x.open = true)")
    page.evaluate("document.querySelector('.status').remove()")
    text = re.sub(r"\b202\d\b", "", page.locator(".advice").inner_text())
    assert not re.search(r"100%|\w_\w|\bnan\b|None|\de[+-]", text)
    numbers = re.findall(r"\d[\d,.]*", text)
    assert len(numbers) > 100
    assert [x for x in numbers if len(re.sub("[,.]", "", x).strip("0")) > 2] == []


def test_it_fits_a_phone_and_prints_as_one_page_before_the_regions(page):  # noqa: F811
    page.set_viewport_size({"width": 360, "height": 800})
    page.evaluate("document.querySelectorAll('details').forEach(x => x.open = true)")
    page.evaluate("Promise.all([...document.images].map(x => (x.loading = 'eager', x.decode())))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.evaluate("document.querySelector('.by-region').remove()")
    for paper in ("A4", "Letter"):
        page.evaluate("document.querySelector('.advice').classList.add('printed')")
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1


def test_a_side_question_without_an_answer_is_left_out_and_stops_nothing(results):
    said = (results.parent / "run.txt").read_text()
    assert "A side question is left out" in said
    for table in ("problems.policy", "analyses.trade-offs"):
        assert "never" in (results / f"advised/tables/{table}.md").read_text()


@given(st.floats(0, 1))
def test_no_share_is_called_100_percent(value):
    now = {"patients": {"median": value * 500}, "beds": 500}
    assert "100%" not in words.share(value) + words.beds_used(now)


def test_python_gives_the_advice_that_the_workflow_wrote(results):
    written = json.loads((results / "advised/advice.json").read_bytes())
    assert written["now"]["recent_measures"] == 0.9
    assert load_study("advised", results.parent).advice() == written
