import io
import json
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockdownlab.notices import Notice
from lockdownlab.terminal.display import ProgressLine
from lockdownlab.terminal.failures import Failure, print_failures
from lockdownlab.terminal.remaining import Schedule, Work
from lockdownlab.terminal.summary import print_summary, summary
from lockdownlab.terminal.words import duration, show


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Terminal(io.StringIO):
    def isatty(self):
        return True


def write(file, text):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text(text)
    return file


def remembered(seconds, followers, slots):
    write(".lockdownlab/seconds.json", json.dumps(seconds))
    work = {x: Work(name, 1, followers.get(x, [])) for x, name in enumerate(seconds)}
    return Schedule(work, slots)


def test_the_time_left_is_the_longest_chain_or_the_work_for_each_core():
    seconds = {"a": 10, "b": 30, "c": 20, "d": 20}
    assert remembered(seconds, {0: [1]}, slots=8).seconds_left(0) == 40
    assert remembered(seconds, {0: [1]}, slots=1).seconds_left(0) == 80


def test_the_time_left_runs_down_and_follows_the_machine_s_pace():
    schedule = remembered({"a": 1000, "b": 3000}, {0: [1]}, slots=1)
    schedule.start(0, 0)
    assert schedule.seconds_left(400) == 3600
    schedule.finish(0, 2000)
    assert schedule.seconds_left(2000) == pytest.approx(6000, rel=0.01)
    schedule.remember()
    assert Schedule(schedule.work, 1).expected == {0: 2000, 1: 3000}


def test_a_first_run_promises_no_time_until_a_job_has_ended():
    write(".lockdownlab/seconds.json", "{")
    schedule = Schedule({0: Work("a", 10, []), 1: Work("b", 10, [])}, 1)
    assert schedule.seconds_left(0) is None
    schedule.finish(0, 2)
    assert schedule.seconds_left(2) > 0


@pytest.mark.parametrize("jobs", [1, 7, 300])
def test_a_file_gets_a_few_plain_lines_however_many_jobs_there_are(jobs):
    display = ProgressLine(file := io.StringIO())
    display.begin(Schedule({x: Work(str(x), 1, []) for x in range(jobs)}, 2))
    for job in range(jobs):
        display.started(job)
        display.finished(job)
    display.end()
    lines = file.getvalue().splitlines()
    assert len(lines) <= 9
    assert lines[-1].startswith(f"Ran {jobs} job")
    assert "\033" not in file.getvalue()


def test_a_terminal_gets_one_line_that_is_redrawn_and_then_erased(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    display = ProgressLine(screen := Terminal())
    display.begin(remembered({"s/fits/a": 120}, {}, slots=1))
    display.started(0)
    while "#" not in screen.getvalue() and "...]" not in screen.getvalue():
        time.sleep(0.05)
    display.finished(0)
    display.end()
    *drawn, last = screen.getvalue().splitlines()[-2:]
    assert drawn[0].endswith("0/1, about 2 min left  s/fits/a")
    assert last.startswith("\033[KRan 1 job")


@pytest.mark.parametrize(
    ("seconds", "words"), [(0.2, "0 s"), (59.6, "1 min"), (185, "3 min 5 s"), (7805, "2 h 10 min")]
)
def test_durations(seconds, words):
    assert duration(seconds) == words


def test_the_result_comes_first_and_its_status_last():
    headline = ["R is 1.4.", "Cut transmission by 38%.", "Status: illustrative."]
    files = [write("results/kent/advice.json", json.dumps({"headline": headline}))]
    files.append(write("results/report.html", ""))
    warnings = [Notice("kent: analyses.backtest", "Poor."), Notice("kent: fits.a", "Odd.")]
    lines = [x.strip() for x in summary(files, warnings) if x]
    assert lines == [
        "kent:",
        *headline[:2],
        "Warnings:",
        "- kent: fits.a: Odd.",
        "Open first  results/report.html",
        "Warning in kent: analyses.backtest: Poor.",
        headline[2],
    ]


def test_warnings_of_a_kind_share_a_line_and_all_are_kept(capsys):
    late = [Notice(f"s: problems.{x}", f"Too late: by {x} days.") for x in range(6)]
    others = [Notice("s: data.cases", f"Oddity {x}.") for x in range(100)]
    print_summary([], [*late, *late], has_run=True)
    (line,) = (x for x in capsys.readouterr().out.splitlines() if "Too late" in x)
    assert line.endswith("by 0 days. Also in problems.1, problems.2, problems.3 and 2 more.")

    print_summary([], [*late, *others], has_run=True)
    screen = capsys.readouterr().out
    assert screen.count("\n") < 30
    assert "logs/warnings.txt" in screen
    assert len(Path("logs/warnings.txt").read_text().splitlines()) == 106


def test_warnings_of_optional_tasks_are_counted_and_kept(capsys):
    print_summary([], [], has_run=True, asides=[Notice("s: problems.side", "Odd.")])
    assert "Optional tasks gave 1 warning" in capsys.readouterr().out
    assert Path("logs/warnings.txt").read_text() == "s: problems.side: Odd.\n"


@given(st.text())
def test_any_text_is_one_harmless_line_in_any_encoding(text):
    stream = io.TextIOWrapper(io.BytesIO(), "ascii")
    show([text], stream)
    assert stream.buffer.getvalue().decode().removesuffix("\n").isprintable()


@pytest.mark.parametrize(
    ("log", "expected"),
    [
        ("Warning in s: odd\nError in s: fits.a: no data. Add some.", "fits.a: no data. Add some."),
        ("Traceback (most recent call last):\n  ...\nKeyError: 'x'", "report it with a.log"),
        ("Traceback (most recent call last):\n  ...\nMemoryError", "ran out of memory"),
        ("", "too much memory or time"),
    ],
)
def test_a_failure_has_a_cause_and_a_remedy(log, expected, capsys):
    print_failures([Failure("s/fits/a", Path(write("a.log", log)), in_group=False)], None)
    screen = capsys.readouterr().err
    assert expected in screen
    assert "Traceback" not in screen


def test_a_job_is_not_blamed_for_sharing_a_failed_submission(capsys):
    guilty = Failure("s/draw", Path(write("a.log", "Error in s: figures: no such column.")), True)
    print_failures([guilty, Failure("s/tabulate", Path("absent.log"), True)], None)
    assert "tabulate" not in capsys.readouterr().err
