import base64
import gzip
import html
import json
import re

import pandas as pd
import pytest
from builders import study

from lockdownlab.config.project import BUNDLE, Project
from lockdownlab.errors import ConfigError
from lockdownlab.report.html.brief import brief_of
from lockdownlab.report.html.embedding import offer
from lockdownlab.report.html.page import render_page
from lockdownlab.report.html.quoting import quote
from lockdownlab.report.listing import topic_of
from lockdownlab.report.results import StudyResults

UNSUMMARIZED = """
title: Should we close?
model: sir
clock: {start: 2024-01-01, first_day: 0}
outcomes:
  peak: {of: I, take: max, meaning: Peak}
  effort: {of: restriction, take: sum, meaning: Effort}
scenarios:
  options: {runs_on: configured, days: 57, outcomes: [peak], baseline: open, cases: {open: {}}}
problems:
  weeks:
    runs_on: configured
    days: 57
    decide: {restriction: {levels: [0, 0.6], every: 28, periods: 2}}
    minimize: effort
    limits: {peak: 100}
    search: enumeration
"""


@pytest.fixture(scope="module")
def page(reported):
    return (reported / "results/report.html").read_text("utf-8")


def words_of(brief):
    return {key: "".join(x.text for x in words) for key, words in brief.answers.items()}


def test_the_summary_quotes_the_metrics(reported, page):
    metrics = pd.read_csv(reported / "results/small/metrics.csv", index_col="metric")["value"]
    for name in ("infected.weeks", "infected.open"):
        assert f'<b title="{name}">{metrics[name]:,.0f}</b>' in page
    assert '<b title="quality.weeks">proved</b>' in page


def test_every_table_can_be_downloaded_exactly(reported, page):
    links = re.findall(r'href="data:[^,"]*,([^"]*)" download="([^"]*)"', page)
    offered = {name: base64.b64decode(content) for content, name in links}
    tables = sorted(reported.glob("results/*/tables/*.csv"))
    assert len(tables) == 7
    for path in [*tables, reported / "results/claims.csv"]:
        assert offered["_".join(path.relative_to(reported / "results").parts)] == path.read_bytes()


def test_large_downloads_are_packed_and_huge_ones_linked():
    large = b"1,2,3\n" * 50_000
    assert gzip.decompress(base64.b64decode(offer(large, "a/b.csv").uri.split(",")[1])) == large
    noise = "".join(f"{x**0.5}\n" for x in range(100_000)).encode()
    assert offer(noise, "a/b.csv").uri == "a/b.csv"


def test_a_variant_links_to_its_diff(reported, page):
    assert set(re.findall(r'href="(?!data:|#)([^"]*)"', page)) == {"diffs/milder.html"}
    assert (reported / "results/diffs/milder.html").is_file()


def test_a_variant_is_compared_with_its_parent(reported, page):
    new, old = (
        pd.read_csv(reported / f"results/{name}/problems/weeks/outcomes.csv")["loss"][0]
        for name in ("milder", "small")
    )
    assert f"the same optimum of small:\nLoss: {new:,.0f}, against {old:,.0f}." in page


def test_the_page_is_the_same_every_time(reported, page):
    project = Project(reported)
    studies = {name: project.study(name) for name in project.names}
    assert render_page(reported / "results", project.names, studies) == page
    assert str(reported) not in page


def test_the_explorer_starts_at_the_weights_of_the_problem(page):
    front = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    assert [aim["weight"] for aim in front["aims"]] == [30000, 1]


def test_a_study_without_a_summary_gets_one_from_its_results():
    own = study(UNSUMMARIZED)
    words = words_of(brief_of(StudyResults(own.context)))
    assert words["Best policy found"].endswith(": 0.6 from 2 Jan 2024 to 26 Feb 2024.")
    # At a reproduction number of 1, the ten first cases never grow.
    assert f"Peak: 10, against {own.metrics()['peak.open']:,.0f}." in words["Gain"]
    assert words["How sure we are"].startswith("Proved")


def test_no_gain_is_claimed_over_a_scenario_of_other_days():
    own = study(UNSUMMARIZED).changed(scenarios={"options": {"days": 90}})
    assert "against" not in words_of(brief_of(StudyResults(own.context)))["Gain"]


def test_an_infeasible_plan_is_not_recommended():
    own = study(UNSUMMARIZED).changed(problems={"weeks": {"limits": {"peak": {"max": 1}}}})
    words = words_of(brief_of(StudyResults(own.context)))
    assert words["Best policy found"].startswith("No plan is recommended")
    assert "Gain" not in words


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{peak.opn}", "Did you mean 'peak.open'"),
        ("{peak.open.__class__}", "unknown metric"),
        ("{peak.open:>999999999}", "is no format"),
    ],
)
def test_a_bad_placeholder_is_refused(text, message):
    with pytest.raises(ConfigError, match=message):
        quote(text, StudyResults(study(UNSUMMARIZED).context))


def test_placeholders_take_formats_and_keep_their_percent_sign():
    own = study(UNSUMMARIZED)
    words = quote("{{a}} {effort.weeks:+.1f}% of {max:peak.*:,d}", StudyResults(own.context))
    peak = f"{own.metrics()['peak.open']:,.0f}"
    assert [x.text for x in words if x.metric] == ["+33.6%", peak]
    assert "".join(x.text for x in words) == f"{{a}} +33.6% of {peak}"


def test_a_finished_run_says_where_to_look(reported):
    summary = (reported / "run.txt").read_text()
    for expected in ("results/report.html", "results/diffs/milder.html", "1 differ", "2 proved"):
        assert expected in summary
    assert "tutorial" not in summary
    assert not (reported / "results/tutorial.ipynb").exists()


def test_snakemakes_own_report_has_captions_and_categories(reported, run_workflow):
    run_workflow(reported, "--report", "workflow.html")
    text = (reported / "workflow.html").read_text("utf-8")
    results, categories = (
        json.JSONDecoder().raw_decode(text.rpartition(f"var {name} = ")[2])[0]
        for name in ("results", "categories")
    )
    figure = results["figures/small/scenarios.options.png"]
    assert "figures/small/scenarios.options.png" in categories["small"]["Scenarios"]
    assert Project(reported).study("small").title in html.unescape(figure["caption"])
    assert "<img" not in figure["caption"]
    assert "results/report.html" in categories["Overview"]["Other"]


def test_the_tutorial_runs_and_holds_no_local_path(tmp_path, run_workflow):
    # The project's own settings must not reach the tutorial.
    changes = "studies={weekly-lockdown: {title: Ours}}"
    run_workflow(tmp_path, "results/tutorial.ipynb", "--config", "run=[]", changes)
    text = (tmp_path / "results/tutorial.ipynb").read_text("utf-8")
    outputs = [x for cell in json.loads(text)["cells"] for x in cell.get("outputs", [])]
    assert sum("image/png" in x.get("data", {}) for x in outputs) == 3
    assert "proved" in json.dumps(outputs)
    assert [x for x in (str(tmp_path), str(BUNDLE), "site-packages", "Ours") if x in text] == []


def test_a_figure_goes_under_its_latest_stage_unless_it_names_a_topic():
    layers = [
        {"from": f"{x}.trajectories", "y": "I"} for x in ("problems.weeks", "scenarios.options")
    ]
    both = {"panels": {"layers": layers}}
    own = study(UNSUMMARIZED).changed(figures={"a": both, "b": {**both, "topic": "fits"}}).settings
    assert [topic_of(own, figure) for figure in own.figures.values()] == ["problems", "fits"]
