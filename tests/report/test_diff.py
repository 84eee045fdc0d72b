import json
import math

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab.cli import main
from lockdownlab.config.variants import Tolerance
from lockdownlab.report.diff.changes import differs
from lockdownlab.report.diff.history import History
from lockdownlab.report.diff.rows import compare_table

PROVENANCE = {"format": 1, "data": {"cases": "aaaa"}, "code": {"lockdownlab.x": "cccc"}}
FILES = {
    "config.yaml": "parameters: {r0: 2.5}\nscenarios: {s: {}}\nproblems: {p: {}}\n"
    "summary: {gain: 'Saves {deaths:,.0f} lives'}\nclaims: [{computed: '{key}', each: {cost: {}}}]",
    "provenance.json": json.dumps(PROVENANCE),
    "metrics.csv": "metric,value,unit\ncases,1000,people\ndeaths,10,people\ncost,5.5,\n",
    "claims.csv": "claim,computed,verdict\nFew die,10,reproduced\n",
    "scenarios/s/trajectories.csv": "case,day,date,I\na,0,2024-01-01,1\na,1,2024-01-02,20\n",
    "problems/p/outcomes.csv": "basis,region,case,status,plan\nconfigured,,best,solved,01\n",
    "problems/p/plans.csv": "basis,region,case,period,value\n"
    "configured,,best,1,0\nconfigured,,best,2,1\n",
}
EVERYTHING = (
    ("r0: 2.5", "r0: 3"),
    ("aaaa", "bbbb"),
    ("cccc", "dddd"),
    ("cases,1000", "cases,1100"),
    ("deaths,10,", "deaths,30,"),
    ("10,reproduced", "30,differs"),
    ("01-02,20\n", "01-02,25\na,2,2024-01-03,40\n"),
    ("solved,01", "solved,11"),
    ("best,1,0", "best,1,1"),
)


def write(folder, *edits):
    for name, text in FILES.items():
        for old, new in edits:
            text = text.replace(old, new)
        path = folder / "results/study" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def command(*arguments, code=0):
    done = CliRunner().invoke(main, ["diff", *arguments], catch_exceptions=False)
    assert done.exit_code == code, done.output
    return done.output


@pytest.fixture
def diff(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "old")

    def compare(edits, *options, code=0):
        write(tmp_path / "new", *edits)
        return command("old", "new", *options, code=code)

    return compare


def test_identical_results_have_an_empty_diff(diff):
    assert json.loads(diff([], "--json", "--exit-code"))["studies"] == []
    assert "No differences." in diff([])


def test_causes_and_effects_are_all_found(diff):
    (study,) = json.loads(diff(EVERYTHING, "--json", "--exit-code", code=1))["studies"]
    assert [(x["kind"], x["name"], x["old"], x["new"]) for x in study["causes"]] == [
        ("setting", "parameters.r0", 2.5, 3),
        ("data", "cases", "aaaa", "bbbb"),
        ("code", "lockdownlab.x", "cccc", "dddd"),
    ]
    assert [(x["kind"], x["old"], x["new"], x["change"]) for x in study["effects"]] == [
        ("metric", 10, 30, 20),
        ("metric", 1000, 1100, 100),
        ("plan", "01", "11", None),
        ("verdict", "reproduced", "differs", None),
    ]
    curves = study["tables"][0]
    assert (curves["keys"], curves["changed"], curves["added"]) == (["case", "day"], 1, 1)


@pytest.mark.parametrize("form", [[], ["--markdown"], ["--html"]])
def test_a_reader_sees_causes_before_effects(diff, form):
    text = diff(EVERYTHING, *form)
    words = ("Changed settings", "Changed data", "Changed code", "200%", "10%", "Optimal plans")
    places = [text.index(word) for word in (*words, "Verdicts", "Tables")]
    assert places == sorted(places)


def test_headline_metrics_come_first_and_changes_near_zero_last(diff, tmp_path):
    write(tmp_path / "old", ("cost,5.5,", "cost,5.5,\nshare,9e-5,"))
    edits = [("cost,5.5,", "cost,5.5,\nshare,0,"), ("cases,1000", "cases,2000"), ("s,10,", "s,11,")]
    (study,) = json.loads(diff(edits, "--json"))["studies"]
    listed = [(x["name"], x["headline"]) for x in study["effects"]]
    assert listed == [("deaths", True), ("cases", False), ("share", False)]
    assert diff(edits).index("Headline metrics") < diff(edits).index("Other metrics")


def test_another_directory_can_be_named(tmp_path):
    project = tmp_path / "project"
    for edits in ([], [("cases,1000", "cases,1100.5")]):
        write(project, *edits)
        History(project).keep()
    assert "The results differ" in command("--directory", str(project))
    command("-d", str(project), "--save-baseline", "kept.csv")
    assert "No differences" in command("-d", str(project), "kept.csv", "results")


def test_a_user_s_text_stays_text(diff):
    edits = [("cost,", "<script>|\x1b[2J,")]
    assert "<script>" not in diff(edits, "--html")
    assert "<script>|" not in diff(edits, "--markdown")
    assert "\x1b" not in diff(edits)


def test_the_tolerance_decides_what_is_noise(diff, tmp_path):
    nudged = [("cases,1000", "cases,1000.0001")]
    diff(nudged, "--exit-code")
    diff(nudged, "--exit-code", "--tolerance=1e-8", code=1)
    diff(nudged, "--exit-code", "--tolerance=0", "--absolute-tolerance=1e-3")
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("diff_tolerance: {relative: 1e-8}")
    diff(nudged, "--exit-code", code=1)


def test_a_cause_without_an_effect_is_shown_but_does_not_fail(diff):
    assert "No result differs" in diff([("cccc", "dddd")], "--exit-code")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (('"format": 1', '"format": 2'), "Upgrade lockdownlab"),
        (('{"format"', "{format"), "not a record of provenance"),
        (("cases,1000", "cases,many"), "'cases' is not a number"),
        (("metric,value", "metric,amount"), "lacks the column 'value'"),
    ],
)
def test_unreadable_results_are_trouble_rather_than_a_difference(diff, edit, message):
    assert message in diff([edit], code=2)


def test_a_file_that_the_provenance_does_not_record_is_pointed_out(diff):
    edit = ('"format": 1', '"results": {"metrics.csv": "0"}, "format": 1')
    assert "not the file that the provenance records" in diff([edit, *EVERYTHING])


def test_a_baseline_guards_the_headlines_with_tolerances_of_their_own(diff, tmp_path):
    def check(edit, code):
        write(tmp_path / "new", edit)
        command("baseline.csv", "new", "--exit-code", code=code)

    file = tmp_path / "baseline.csv"
    command("--save-baseline", "baseline.csv", "old")
    assert list(pd.read_csv(file)["metric"]) == ["deaths", "cost"]
    check(("cases,1000", "cases,5"), code=0)
    check(("deaths,10,", "deaths,11,"), code=1)
    check(("deaths,10,people\n", ""), code=1)
    file.write_text(file.read_text().replace("people,", "people,2"))
    command("--save-baseline", "baseline.csv", "old")
    check(("deaths,10,", "deaths,11,"), code=0)
    check(("deaths,10,", "deaths,13,"), code=1)


def test_the_last_two_good_runs_are_kept(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "no run has finished" in command(code=2)
    history = History(tmp_path)
    for deaths in (1, 20, 300):
        write(tmp_path, ("deaths,10,", f"deaths,{deaths},"))
        history.keep()
    history.keep()  # as after a run that only drew figures
    (study,) = json.loads(command("--json"))["studies"]
    assert [(x["old"], x["new"]) for x in study["effects"]] == [(20, 300)]
    assert len(list(history.last.parent.iterdir())) == 2


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [(math.nan, math.nan, False), (math.nan, 0, True), (math.inf, math.inf, False),
     (math.inf, 1e300, True), (0, 1e-13, False), (0, 1e-11, True)],
)  # fmt: skip
def test_special_numbers(old, new, expected):
    assert differs(old, new, Tolerance()) == differs(new, old, Tolerance()) == expected


ROWS = st.dictionaries(st.integers(0, 8), st.integers(0, 2), min_size=1)


@settings(max_examples=40)
@given(ROWS, ROWS)
def test_rows_are_matched_by_key_in_any_order(old, new):
    tables = (pd.DataFrame({"day": list(x), "value": list(x.values())}) for x in (old, new))
    found = compare_table("t", *tables, Tolerance(), None)
    changed = sum(old[day] != new[day] for day in old.keys() & new.keys())
    expected = (changed, len(new.keys() - old.keys()), len(old.keys() - new.keys()))
    assert ((found.changed, found.added, found.removed) if found else (0, 0, 0)) == expected
