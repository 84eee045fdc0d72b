"""Every setting is used or refused by every method. The schema says which there are."""

import ast
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import get_args

import numpy as np
import pytest

from lockdownlab import Study
from lockdownlab.checks.idle import refuse_idle_settings
from lockdownlab.config import experiments, fits, problems
from lockdownlab.config.base import Settings
from lockdownlab.config.project import Project
from lockdownlab.config.task import Reference, Task
from lockdownlab.config.yaml_file import read_yaml
from lockdownlab.errors import ConfigError, DataError
from lockdownlab.inheritance import merge
from lockdownlab.registry import PACKAGE, Kind, method_classes
from lockdownlab.report.references import PossibleNames

HERE = Path(__file__).parent
PROBES = read_yaml(HERE / "probes.yaml")
SHARED = {"fits": fits.Fit, "scenarios": experiments.Scenarios, "problems": problems.Problem}
NESTED = (fits.Target, fits.Free, experiments.Case, problems.Decision, problems.Limit)

FIT = {
    "series": {"reports": {"data": "cases"}},
    "loss": "sqrt",
    "free": {"r0": {"min": 1, "max": 6}},
}
EXPERIMENT = {
    "runs_on": "configured",
    "days": 22,
    "outcomes": ["left", "gain"],
    "record": [],
    "cases": {"a": {}},
}
PROBLEM = EXPERIMENT | {
    "maximize": "gain",
    "limits": {"left": {"max": "beds"}},
    "decide": {"openness": {"by_region": True}},
}
LEVELS = {"decide": {"openness": {"levels": [0, 0.3, 0.4, 0.5, 0.6, 0.7, 1]}}}
TASKS = {
    "fits": {
        "least_squares": merge(FIT, {"search": {"method": "least_squares", "starts": 1}}),
        "likelihood": merge(FIT, {"search": "likelihood"}),
        "grid": merge(FIT, {"search": "grid", "free": {"r0": {"step": 0.01}}}),
    },
    "scenarios": {"scenarios": EXPERIMENT | {"record": ["I"]}},
    "problems": {
        "enumeration": merge(PROBLEM, LEVELS | {"search": "enumeration"}),
        "exact": merge(PROBLEM, LEVELS | {"search": "exact"}),
        "genetic": merge(PROBLEM, LEVELS | {"search": {"method": "genetic", "generations": 1}}),
        "control": PROBLEM | {"search": {"method": "control", "starts": 1}},
        "first-order": PROBLEM | {"search": {"method": "first-order", "tolerance": 0.01}},
        "response-curves": PROBLEM
        | {"search": {"method": "response-curves", "points": 3, "tolerance": 0.01}},
        "frozen-lp": PROBLEM | {"search": {"method": "frozen-lp", "rounds": 3}},
    },
}
# Analyses that run another task's cases by means of their own, and so could miss a setting of it.
RERUNS = {
    "sobol": {
        "scenarios": "t",
        "outcomes": ["loss", "left"],
        "samples": 16,
        "ranges": {"r0": [2, 3], "worth": [1, 2]},
    },
    "pareto": {"problem": "t", "minimize": "peak", "maximize": "gain"},
    "triggers": {"problem": "t", "watch": "I", "points": 3},
}
REPORTING = {"name", "metrics", "report_as", "plan_metrics", "record", "outcomes", "running_totals"}
"""These say how a task reports its own results."""
REPLACED = {
    "sobol": {"draws", "interval"},
    "pareto": {"minimize", "maximize", "baseline"},
    "triggers": {"baseline", "decide.periods", "decide.by_region"},
}
"""What an analysis is meant to put its own settings in place of."""


def keys_of(settings, prefix=""):
    for name, field in settings.model_fields.items():
        yield prefix + (field.alias or name)
        for inner in classes_in(field.annotation):
            if not prefix and inner in (*NESTED, problems.Robust):
                yield from keys_of(inner, f"{name}.")


def classes_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Settings):
        yield annotation
    for inner in get_args(annotation):
        yield from classes_in(inner)


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    """The tables of a task or of an analysis of it, or None if its settings are refused."""
    folder, days = tmp_path_factory.mktemp("settings"), np.arange(3, 31)
    (folder / "places.csv").write_text("region,cases,land\nnorth,100,one\nsouth,40,two\n")
    (folder / "fewer.csv").write_text("region,cases,land\nnorth,100,one\n")
    for name, rate in (("cases", 0.11), ("others", 0.14)):
        counts = np.round(18 * np.exp(rate * days) * (1 + 0.2 * np.sin(days) + 3 * (days == 20)))
        rows = "".join(f"2024-01-{day + 1:02},{x}\n" for day, x in zip(days, counts, strict=True))
        (folder / f"{name}.csv").write_text("date,cases\n" + rows)
    regional = {
        "regions": {"data": "places", "group": "land"},
        "parameters": {"initial_infectious": {"data": "places", "column": "cases"}},
        "analyses": {
            "drawn": {"method": "intervals", "intervals": {"r0": [2.5, 3.5]}, "draws": 40}
        },
    }
    base, known, shared = read_yaml(HERE / "study.yaml"), {}, {}

    def compute(section, task, study, analysis):
        changes = {section: {"t": task}, "analyses": {"a": analysis} if analysis else {}}
        settings = merge(merge(merge(base, {} if section == "fits" else regional), study), changes)
        project = Project(folder, {"studies": {"s": settings}})
        try:
            own = Study("s", project.study("s"), project)
            own.context._datasets = shared
            reference = Reference("analyses", "a") if analysis else Reference(section, "t")
            result = own.context.result(*reference)
        except (ConfigError, DataError):
            return None
        assert_declared(own.settings, reference, result)
        return result

    def remembered(*arguments):
        if repr(arguments) not in known:
            known[repr(arguments)] = compute(*arguments)
        return known[repr(arguments)]

    return remembered


def assert_declared(study, reference, result):
    """`check` would refuse a figure or a claim that names anything undeclared."""
    task = study.task(reference)
    metrics = task.metric_names(reference.name, study)
    metrics = PossibleNames("metric", [*metrics, *(f"{name}.*" for name in metrics)])
    assert [name for name in result.metrics if name not in metrics] == []
    for table, columns in task.columns(study).items():
        assert [x for x in result[table] if x not in PossibleNames("column", columns)] == []


def verdict(outcome, section, task, probe, analysis=None):
    task = merge(task, probe.get("given", {}))
    before, after = (
        outcome(section, own, probe.get("study", {}), analysis)
        for own in (task, merge(task, probe["then"]))
    )
    if before is None or after is None:
        return "refused"

    def shown(result):
        if analysis:  # beside its own rule, one shows the problem's calendar
            table = result["summary"]
            table = table[table["policy"] == "rule"] if "policy" in table else table
            return table.drop(columns="case", errors="ignore").to_csv()
        if probe.get("steers") and section != "scenarios":
            if section == "fits":
                return [result[name].to_csv() for name in ("parameters", "search")]
            return result["plans"]["value"].round(5).tolist()
        return [table.to_csv() for table in result.tables.values()]

    return "ignored" if shown(before) == shown(after) else "used"


@pytest.mark.parametrize("section", SHARED)
def test_every_shared_setting_has_a_probe(section):
    assert sorted(PROBES[section]) == sorted(keys_of(SHARED[section]))


def test_every_search_is_probed():
    assert TASKS["fits"].keys() == method_classes("fit_searches").keys()
    assert TASKS["problems"].keys() == method_classes("searches").keys()


def probed(section):
    return [(section, key) for key, probe in PROBES[section].items() if isinstance(probe, dict)]


@pytest.mark.slow
@pytest.mark.parametrize(("section", "key"), [x for section in SHARED for x in probed(section)])
def test_a_shared_setting_is_used_or_refused_by_each_method(outcome, section, key):
    probe = PROBES[section][key]
    found = {name: verdict(outcome, section, task, probe) for name, task in TASKS[section].items()}
    assert probe.get("elsewhere") or "used" in found.values(), "the probe itself is at fault"
    for method, analysis in RERUNS.items():
        reruns = "scenarios" if "scenarios" in analysis else "problems"
        if reruns == section and key not in (*REPORTING, *REPLACED.get(method, ())):
            task = next(iter(TASKS[section].values()))
            found[method] = verdict(
                outcome,
                section,
                task,
                probe,
                {"method": method, **analysis, **probe.get(method, {})},
            )
    assert [method for method in found if found[method] == "ignored"] == []


def groups_in(settings, found):
    if settings not in found:
        found.append(settings)
        for field in settings.model_fields.values():
            for inner in classes_in(field.annotation):
                groups_in(inner, found)
    return found


@cache
def attributes_read(folder):
    trees = (ast.parse(path.read_text("utf-8")) for path in folder.rglob("*.py"))
    return {x.attr for tree in trees for x in ast.walk(tree) if isinstance(x, ast.Attribute)}


METHODS = [x for kind in get_args(Kind) for x in method_classes(kind).values()]


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.__name__)
def test_a_method_reads_each_setting_of_its_own(method):
    folder = Path(import_module(method.__module__).__file__).parent
    own = [x for x in groups_in(method, []) if x.__module__ == method.__module__]
    fields = {name for group in own for name in group.__annotations__ if name in group.model_fields}
    # A fit's search and a paper's module hand part of the work to code beside their folders.
    places = [folder, *(PACKAGE / x for x in ("calibrate", "papers"))]
    assert fields - {"method"} - set().union(*map(attributes_read, places)) == set()


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"outcomes": {"gain": {"take": "max"}}}, "outcomes.gain.take"),
        ({"outcomes": {"gain": {"from": 3}}}, "outcomes.gain.from"),
        ({"parameters": {"r0": {"data": "places", "column": "x", "until": 3}}}, "r0.until"),
        ({"model": "severe-seir", "solver": {"steps_per_day": 4}}, "solver.steps_per_day"),
        ({"scenarios": {"t": EXPERIMENT | {"running_totals": True}}}, "t.running_totals"),
        ({"tables": {"t": {"standard": "data.cases", "options": {"a": 1}}}}, "t.options"),
    ],
)
def test_a_setting_that_another_leaves_idle_is_refused(change, key):
    settings = merge(read_yaml(HERE / "study.yaml"), change)
    study = Project(HERE, {"studies": {"s": settings}}).study("s")
    with pytest.raises(ConfigError, match=rf"{key}: .* Remove"):
        refuse_idle_settings(study)


def test_our_analyses_declare_their_metrics():
    """One that did not would let any misspelled metric of its study pass the check."""
    analyses = method_classes("analyses")
    assert [x for x in analyses if analyses[x].metric_names is Task.metric_names] == ["paper"]
