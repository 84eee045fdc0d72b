"""What the rules for the report page and the tutorial need to know."""

from lockdownlab.config.base import dump
from lockdownlab.config.project import BUNDLE, Project
from lockdownlab.files import file_hash
from lockdownlab.report.listing import display_modules
from lockdownlab.steps.code_hash import PACKAGE
from lockdownlab.steps.plan_reports import ReportPlan
from lockdownlab.steps.plan_variants import VariantPlan

PAGE = "results/report.html"
TUTORIAL = "results/tutorial.ipynb"
NOTEBOOK = BUNDLE / "workflow/notebooks/tutorial.ipynb"
TUTORIAL_STUDY = "weekly-lockdown"


class PagePlan:
    """Files and jobs for what a person opens."""

    def __init__(self, reports: ReportPlan, variants: VariantPlan) -> None:
        self.plan, self.reports, self.variants = reports.plan, reports, variants

    def everything(self) -> list[str]:
        """Their share of the default target. The tutorial comes only with all bundled studies."""
        bundled = set(Project(NOTEBOOK.parent, reader=self.plan.project.reader).names)
        return [PAGE, TUTORIAL] if bundled <= set(self.plan.names) else [PAGE]

    def page_inputs(self) -> list[str]:
        files = [*self.reports.everything(), *self.variants.everything()]
        for study in self.plan.names:
            records = ("claims.csv", "config.yaml", "provenance.json")
            files += [*self.plan.results(study), *(f"results/{study}/{x}" for x in records)]
        return files

    def page_job(self) -> str:
        studies = {name: self.plan.studies[name] for name in self.plan.reported}
        tables = (table for study in studies.values() for table in study.tables.values())
        own = (x for study in studies.values() for x in display_modules(study))
        templates = sorted((PACKAGE / "report/html/templates").glob("*.*"))
        return self.plan.job(
            "page",
            "the report",
            [*(x for table in tables for x in table.modules), *own],
            names=self.plan.names,
            studies=dump(studies),
            after=[self.plan.jobs_of(name) for name in studies],
            templates=[file_hash(path) for path in templates],
        )

    def tutorial_job(self) -> str:
        """The tutorial reads the bundled study, whatever this project makes of it."""
        project = Project(BUNDLE / "workflow/notebooks", reader=self.plan.project.reader)
        study = project.study(TUTORIAL_STUDY)
        return self.plan.job(
            "notebook",
            "the tutorial",
            [
                "lockdownlab.study",
                *(x for _, task in study.tasks() for x in task.modules),
                *display_modules(study),
            ],
            notebook=NOTEBOOK.read_text("utf-8"),
            study=dump(study),
            data=[file_hash(project.data_file(source.file)) for source in study.data.values()],
        )
