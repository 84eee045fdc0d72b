"""The public interface, listed as lines of text. `names/` holds the lines of format 1.

A release adds its own lines with `python tests/released/interface.py RESULTS [LIST ...]`, where
RESULTS is the folder of a default run. That never removes a line.
"""

import csv
import inspect
import json
import pkgutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

from lockdownlab import load_study
from lockdownlab.cli import main
from lockdownlab.config.project import BUNDLE, Project

HERE = Path(__file__).parent
STARTING_STUDIES = {
    "hospital": ("one-region.csv", "seir-hospital"),
    "sir": ("one-region.csv", "sir"),
    "regions": ("two-regions.csv", "seir-hospital"),
}
PUBLIC = {
    "lockdownlab": ["load_study", "Study"],
    "lockdownlab.errors": [
        "LockdownlabError",
        "ConfigError",
        "DataError",
        "SimulationError",
        "SolverError",
    ],
    "lockdownlab.config.project": ["BUNDLE"],
    # What a study returns.
    "lockdownlab.ingest.dataset": ["Dataset"],
    "lockdownlab.model.runs": ["Runs"],
    "lockdownlab.report.tables": ["ShownTable"],
    "lockdownlab.simulate.result": ["Result", "Part"],
    # What a new search or analysis is written with.
    "lockdownlab.config.analyses": ["AnyAnalysis"],
    "lockdownlab.config.searches": ["AnySearch", "Search"],
    "lockdownlab.config.task": ["Task"],
    "lockdownlab.optimize.problem": ["PolicyProblem.score", "Solution"],
    "lockdownlab.simulate.context": ["Context.rng", "Context.dataset", "Context.result"],
}
_CONSTRUCTED = ("Study", "Dataset", "Result", "Solution")
_MODEL_PARTS = ("compartments", "states", "parameters", "formulas", "observables")
_STUDY_PARTS = ("data", "constants", "outcomes", "metrics", "figures", "tables", "sweeps")


def recorded(name):
    path = HERE / "names" / f"{name}.txt"
    return set(path.read_text("utf-8").splitlines()) if path.exists() else set()


def python():
    for module, names in PUBLIC.items():
        for name in names:
            yield from _described(f"{module}:{name}", pkgutil.resolve_name(f"{module}:{name}"))


def _described(name, thing):
    yield name
    if inspect.isclass(thing):
        ours = [x for x in thing.__mro__ if x.__module__.startswith("lockdownlab")]
        if issubclass(thing, Exception):
            yield from (f"{name} is a {x.__name__}" for x in ours[1:])
            return
        if thing.__name__ in _CONSTRUCTED:
            yield from _arguments(name, thing)
        members = {x for each in ours for x in [*vars(each), *inspect.get_annotations(each)]}
        for member in members:
            if not member.startswith(("_", "model_")):
                yield from _described(f"{name}.{member}", getattr(thing, member, None))
    elif inspect.isroutine(thing) and not inspect.ismethoddescriptor(thing):
        yield from _arguments(name, thing)


def _arguments(name, function):
    """A line for each way of calling it, so that a new optional argument changes none."""
    arguments = list(inspect.signature(function).parameters.values())
    named = [x for x in arguments if x.kind in (x.POSITIONAL_OR_KEYWORD, x.KEYWORD_ONLY)]
    yield f"{name} needs only ({', '.join(x.name for x in named if x.default is x.empty)})"
    for place, argument in enumerate(arguments):
        if argument.name.startswith("_") or argument.name == "self":
            continue
        yield f"{name}({argument.replace(annotation=argument.empty)})"
        if argument.kind == argument.POSITIONAL_OR_KEYWORD:
            yield f"{name}({argument.name} at {place})"


def commands():
    for name, command in {"": main, **main.commands}.items():
        typed = f"lockdownlab {name}".strip()
        yield typed
        for option in command.params:
            flags = option.opts if isinstance(option, click.Option) else ["ARGUMENT"]
            for flag in flags:
                yield f"{typed} {flag}" + " (alone)" * getattr(option, "is_flag", False)
                choices = getattr(option.type, "choices", ())
                yield from (f"{typed} {flag} {choice}" for choice in choices)


def settings():
    """Each key by its path, with * for a name of the user's and [method] where keys differ."""
    for kind in ("study", "model", "config"):
        schema = json.loads(_command("schema", kind))
        for path in _keys(schema, kind, schema["$defs"], ()):
            # These repeat the keys of a study and of a model.
            if not path.startswith(("config.studies.*.", "study.model.")):
                yield path


def _keys(schema, path, definitions, within):
    if not isinstance(schema, dict):
        return
    if (reference := schema.get("$ref")) and reference not in within:
        inner = definitions[reference.rpartition("/")[2]]
        yield from _keys(inner, path, definitions, (*within, reference))
    for kind in ("anyOf", "oneOf", "allOf"):
        for member in schema.get(kind, ()):
            yield from _keys(member, path, definitions, within)
    for choice in [*schema.get("enum", ()), *([schema["const"]] if "const" in schema else ())]:
        yield f"{path}: {choice}"
    yield from _keys(schema.get("items"), path, definitions, within)
    for entry in [
        schema.get("additionalProperties"),
        *schema.get("patternProperties", {}).values(),
    ]:
        yield from _keys(entry, f"{path}.*", definitions, within)
    keys = schema.get("properties", {})
    methods = [x.removeprefix(": ") for x in _keys(keys.get("method"), "", definitions, within)]
    for start in [f"{path}[{method}]" for method in methods] or [path]:
        for key, inner in keys.items():
            yield f"{start}.{key}"
            yield from _keys(inner, f"{start}.{key}", definitions, within)


def bundle():
    project = Project(BUNDLE)
    for path in (BUNDLE / "data").glob("*.csv"):
        yield from (f"data/{path.name}: {column}" for column in _header(path))
    for path in (BUNDLE / "config/models").glob("*.yaml"):
        model = project.resolve({"model": path.stem}).model
        yield from _names(f"model {path.stem}", model, _MODEL_PARTS)
    for path in (BUNDLE / "workflow/profiles").glob("*/config.yaml"):
        yield f"profile {path.parent.name}"
    for name in project.names:
        yield from _inside(f"study {name}", project.study(name))


def _inside(title, study):
    yield from _names(title, study, _STUDY_PARTS)
    yield from _names(title, study.model, _MODEL_PARTS)
    for reference, task in study.tasks():
        yield f"{title}: {reference}"
        yield from (f"{title}: {reference}.{case}" for case in getattr(task, "cases", None) or ())


def _names(title, settings, sections):
    return (f"{title}: {part}.{name}" for part in sections for name in getattr(settings, part))


def workflow():
    """The rules, and the files of the default run."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "config").symlink_to(BUNDLE / "config")

        def listed(flag):
            command = [sys.executable, "-m", "lockdownlab", "run", flag]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
            return [line.split()[0] for line in done.stdout.splitlines() if line.strip()]

        yield from (f"rule {name}" for name in listed("--list-rules"))
        yield from (x for x in listed("--summary") if x.startswith(("results/", "figures/")))


def columns(results):
    for path in results.rglob("*.csv"):
        yield from (f"{path.relative_to(results).as_posix()}: {x}" for x in _header(path))


def metrics(results):
    for path in results.glob("*/metrics.csv"):
        with path.open(encoding="utf-8", newline="") as file:
            yield from (f"{path.parent.name}: {row['metric']}" for row in csv.DictReader(file))


def starting_study(kind, folder):
    """What `init` writes, with the smallest samples."""
    cases, model = STARTING_STUDIES[kind]
    options = [f"--cases={HERE / cases}", "--population=1000000", f"--model={model}"]
    _command("init", str(folder / kind), *options)
    return load_study(kind, folder / kind, effort=0.05)


def starting_names(study):
    yield from _inside(study.name, study.settings)


def starting_results(study):
    yield from (f"{study.name}: metric {name}" for name in study.metrics())
    for reference, _ in study.settings.tasks():
        for table, rows in study.context.result(*reference).tables.items():
            yield from (f"{study.name}: {reference}.{table}: {x}" for x in rows.columns)
    for table in study.settings.tables:
        yield from (f"{study.name}: tables.{table}: {x}" for x in study.table(table).values.columns)


def _of_starting_studies(lines):
    with tempfile.TemporaryDirectory() as folder:
        for kind in STARTING_STUDIES:
            yield from lines(starting_study(kind, Path(folder)))


def _command(*arguments):
    done = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def _header(path):
    with path.open(encoding="utf-8", newline="") as file:
        return next(csv.reader(file), [])


if __name__ == "__main__":
    folder, *chosen = sys.argv[1:]
    lists = {x.__name__: x() for x in (python, commands, settings, bundle, workflow)}
    lists |= {x.__name__: x(Path(folder)) for x in (columns, metrics)}
    lists |= {x.__name__: _of_starting_studies(x) for x in (starting_names, starting_results)}
    for title in chosen or lists:
        lines = sorted(recorded(title) | set(lists[title]))
        (HERE / "names" / f"{title}.txt").write_text("\n".join(lines) + "\n", "utf-8")
