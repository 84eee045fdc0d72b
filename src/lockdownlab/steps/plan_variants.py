"""What the rules for diffs and sweeps need to know."""

import sys
from typing import Any

from lockdownlab.config.base import dump
from lockdownlab.config.study import StudySettings, narrowed
from lockdownlab.files import file_hash
from lockdownlab.steps.code_hash import PACKAGE
from lockdownlab.steps.plan import Plan
from lockdownlab.steps.plan_records import provenance_of, settings_of


class VariantPlan:
    """Files and jobs for the studies that extend another, and for sweeps."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    def everything(self) -> list[str]:
        """Their share of the default target."""
        files = []
        for name in self.plan.names:
            study = self.plan.studies[name]
            files += [f"results/diffs/{name}.{x}" for x in ("csv", "html") if study.extends]
            for sweep in study.sweeps:
                files += [f"results/sweeps/{name}/{sweep}.csv"]
                files += [f"figures/sweeps/{name}/{sweep}.{kind}" for kind in ("png", "pdf")]
        return files

    def diff_inputs(self, variant: str) -> list[str]:
        sides = self._sides(variant).items()
        return [x for name, own in sides for y in own.contents() for x in self.plan.files(name, y)]

    def diff_job(self, variant: str) -> str:
        sides = self._sides(variant)
        old, new = (
            {
                "built": dump(built),
                "settings": settings_of(self.plan, name),
                "provenance": provenance_of(self.plan, name),
            }
            for name, built in sides.items()
        )
        return self.plan.job(
            "diff",
            f"{variant}: diff",
            old=old,
            new=new,
            after=[self.plan.job_of(x, y) for x, built in sides.items() for y in built.contents()],
            tolerance=dump(self.plan.project.settings.diff_tolerance),
            template=file_hash(PACKAGE / "report/diff/page.html"),
        )

    def sweep_inputs(self, study: str, name: str) -> list[str]:
        return [x for variant in self.plan.sweeps[study, name] for x in self.plan.results(variant)]

    def sweep_job(self, study: str, name: str) -> str:
        plan = self.plan
        variants: dict[str, Any] = {
            variant: {
                "study": dump(plan.studies[variant]),
                "after": plan.jobs_of(variant),
            }
            for variant in plan.sweeps[study, name]
        }
        sweep = dump(plan.studies[study].sweeps[name])
        return plan.job("sweep", f"{study}: sweeps.{name}", sweep=sweep, variants=variants)

    def _sides(self, variant: str) -> dict[str, StudySettings]:
        """The parent, as far as the variant has the same tasks, and then the variant."""
        own = self.plan.studies[variant]
        if not own.extends:
            sys.exit(f"Error: '{variant}' extends no study, so it has no diff.")
        parent = self.plan.studies[own.extends]
        shared = [str(x) for x, _ in parent.tasks() if x.name in getattr(own, x.section)]
        is_whole = len(shared) == len(list(parent.tasks()))
        return {own.extends: parent if is_whole else narrowed(parent, shared), variant: own}
