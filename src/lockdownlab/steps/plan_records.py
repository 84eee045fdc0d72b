"""Plan each study's provenance. It holds no time and no path of this machine."""

from pathlib import Path
from typing import Any

from lockdownlab.config.base import FORMAT_VERSION, dump
from lockdownlab.config.displays import Outputs
from lockdownlab.steps.code_hash import module_hashes
from lockdownlab.steps.plan import Plan
from lockdownlab.steps.software import installed, versions

_STEPS = ("ingest", "task", "summarize")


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
    modules = [f"lockdownlab.steps.{step}" for step in _STEPS]
    modules += [module for _, task in settings.tasks() for module in task.modules]
    return {
        "format": FORMAT_VERSION,
        "study": study,
        "seed": settings.seed,
        "effort": settings.effort,
        "data": {name: plan.data_hash(study, name) for name in settings.data},
        "versions": {"lockdownlab": installed("lockdownlab"), **versions(modules, plan.conda)},
        "code": module_hashes(modules),
    }


def provenance_job(plan: Plan, study: str) -> str:
    return plan.job(
        "provenance",
        f"{study}: provenance",
        study=settings_of(plan, study),
        provenance=provenance_of(plan, study),
        results=plan.results(study),
        after=plan.jobs_of(study),
    )
