"""Plan each study's provenance, which holds no time and no path, and its diffs and sweeps."""

import sys
from pathlib import Path
from typing import Any

from lockdownlab.config.base import FORMAT_VERSION, dump
from lockdownlab.config.displays import Outputs
from lockdownlab.config.study import StudySettings, narrowed
from lockdownlab.files import file_hash
from lockdownlab.registry import PACKAGE
from lockdownlab.steps.code_hash import installed, module_hashes, versions
from lockdownlab.steps.plan import Plan, PlannedJob


def recorded_files(plan: Plan) -> list[str]:
    """For the default target: Snakemake rebuilds a lost file only if something asks for it."""
    swept = [x for (study, _), xs in plan.sweeps.items() if study in plan.names for x in xs]
    return [
        file
        for study in (*plan.names, *swept)
        for file in (*plan.results(study), f"results/{study}/provenance.json")
    ]


def settings_of(plan: Plan, study: str) -> dict[str, Any]:
    """The resolved settings, with defaults spelled out."""
    settings: dict[str, Any] = dump(plan.studies[study], defaults=True)
    for source in settings.get("data", {}).values():
        if Path(source["file"]).is_absolute():
            source["file"] = Path(source["file"]).name
    # Figures and claims are long, and say least about the results.
    return dict(sorted(settings.items(), key=lambda item: item[0] in Outputs.model_fields))


def provenance_of(plan: Plan, study: str) -> dict[str, Any]:
    settings = plan.studies[study]
    computing = ["lockdownlab.scripts.task", *(x for _, y in settings.tasks() for x in y.modules)]
    others = ["lockdownlab.scripts.ingest", "lockdownlab.scripts.summarize"]
    libraries = versions([*computing, *others], plan.conda)
    return {
        "format": FORMAT_VERSION,
        "study": study,
        "seed": settings.seed,
        "effort": settings.effort,
        "data": {name: plan.data_hash(study, name) for name in settings.data},
        "versions": {"lockdownlab": installed("lockdownlab"), **libraries},
        "code": dict(sorted((module_hashes(computing) | module_hashes(others)).items())),
    }


def provenance_job(plan: Plan, study: str) -> PlannedJob:
    settings = {
        "study": settings_of(plan, study),
        "provenance": provenance_of(plan, study),
        "results": plan.results(study),
    }
    return plan.job("provenance", f"{study}: provenance", settings, reads=plan.contents(study))


def comparison_files(plan: Plan) -> list[str]:
    """The diffs and sweeps of the default target."""
    files = []
    for name in plan.names:
        study = plan.studies[name]
        files += [f"results/diffs/{name}.{x}" for x in ("csv", "html") if study.extends]
        for sweep in study.sweeps:
            files += [f"results/sweeps/{name}/{sweep}.csv"]
            files += [f"figures/sweeps/{name}/{sweep}.{kind}" for kind in ("png", "pdf")]
    return files


def diff_job(plan: Plan, study: str) -> PlannedJob:
    sides = _sides(plan, study)
    old, new = (
        {
            "built": dump(built),
            "settings": settings_of(plan, name),
            "provenance": provenance_of(plan, name),
        }
        for name, built in sides.items()
    )
    return plan.job(
        "diff",
        f"{study}: diff",
        {"old": old, "new": new, "tolerance": dump(plan.project.settings.diff_tolerance)},
        reads=[(name, x) for name, built in sides.items() for x in built.contents()],
        upstream={"template": file_hash(PACKAGE / "report/diff/page.html")},
    )


def sweep_job(plan: Plan, study: str, name: str) -> PlannedJob:
    variants = {x: {"study": dump(plan.studies[x])} for x in plan.sweeps[study, name]}
    settings = {"sweep": dump(plan.studies[study].sweeps[name]), "variants": variants}
    return plan.job("sweep", f"{study}: sweeps.{name}", settings, reads=plan.contents(*variants))


def _sides(plan: Plan, variant: str) -> dict[str, StudySettings]:
    """The parent, as far as the variant has the same tasks, and then the variant."""
    own = plan.studies[variant]
    if not own.extends:
        sys.exit(f"Error: '{variant}' extends no study, so it has no diff.")
    parent = plan.studies[own.extends]
    shared = [str(x) for x, _ in parent.tasks() if x.name in getattr(own, x.section)]
    is_whole = len(shared) == len(list(parent.tasks()))
    return {own.extends: parent if is_whole else narrowed(parent, shared), variant: own}
