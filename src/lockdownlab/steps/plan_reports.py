"""What the reporting rules need to know."""

from collections.abc import Iterable

from lockdownlab.config.base import dump
from lockdownlab.config.displays import Display
from lockdownlab.config.study import narrowed
from lockdownlab.report.listing import display_modules, figures_of, tables_of
from lockdownlab.steps.plan import Plan


class ReportPlan:
    """Files and jobs for metrics, claims, tables and figures."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    def figures(self, study: str) -> list[str]:
        names = figures_of(self.plan.studies[study])
        return [f"figures/{study}/{name}.{kind}" for name in names for kind in ("png", "pdf")]

    def tables(self, study: str) -> list[str]:
        names = tables_of(self.plan.studies[study])
        return [
            f"results/{study}/tables/{x}.{kind}" for x in names for kind in ("csv", "md", "tex")
        ]

    def exports(self, study: str) -> dict[str, list[str]]:
        """The further files of each analysis that has any."""
        analyses = self.plan.studies[study].analyses
        files = {name: analysis.exports(name) for name, analysis in analyses.items()}
        return {name: [f"results/{study}/{x}" for x in own] for name, own in files.items() if own}

    def export_inputs(self, study: str, name: str) -> list[str]:
        own = narrowed(self.plan.studies[study], [f"analyses.{name}"])
        return [file for x in own.contents() for file in self.plan.files(study, x)]

    def export_job(self, study: str, name: str) -> str:
        own = narrowed(self.plan.studies[study], [f"analyses.{name}"])
        return self.plan.job(
            "export",
            f"{study}: analyses.{name}",
            display_modules(own),
            name=study,
            study=dump(own),
            analysis=name,
            after=[self.plan.job_of(study, reference) for reference in own.contents()],
        )

    def everything(self) -> list[str]:
        """The default target."""
        files = ["results/claims.csv"]
        for study in self.plan.names:
            files += [f"results/{study}/metrics.csv", *self.tables(study), *self.figures(study)]
            files += [file for own in self.exports(study).values() for file in own]
        return files

    def with_claims(self) -> list[str]:
        return [study for study in self.plan.names if self.plan.studies[study].claims]

    def summarize_job(self, study: str) -> str:
        return self._job(
            "summarize", study, "metrics and claims", [], without=("figures", "tables")
        )

    def tabulate_job(self, study: str) -> str:
        displays = self.plan.studies[study].tables.values()
        return self._job("tabulate", study, "tables", displays, without=("figures",))

    def draw_job(self, study: str) -> str:
        displays = self.plan.studies[study].figures.values()
        return self._job("draw", study, "figures", displays, without=("tables",))

    def _job(
        self, step: str, study: str, what: str, displays: Iterable[Display], without: Iterable[str]
    ) -> str:
        settings = dump(self.plan.studies[study])
        for key in ("summary", "sweeps", *without):
            settings.pop(key, None)
        papers = [module for display in displays for module in display.modules]
        papers += display_modules(self.plan.studies[study]) if step != "summarize" else []
        return self.plan.job(
            step, f"{study}: {what}", papers, study=settings, after=self.plan.jobs_of(study)
        )
