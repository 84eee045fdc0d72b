"""Write a study's tables."""

from lockdownlab.config.study import StudySettings
from lockdownlab.errors import located
from lockdownlab.report.listing import tables_of
from lockdownlab.report.results import StudyResults
from lockdownlab.report.tables import show_table
from lockdownlab.simulate.context import Context
from lockdownlab.steps.job import Job, main


def tabulate(job: Job) -> None:
    study, folder = StudySettings.parse(job.settings["study"]), job.output.parent
    results = StudyResults(Context.from_folder(study, folder.parent))
    for name, table in tables_of(study).items():
        with located(name):
            show_table(results, table).save(folder / name)


if __name__ == "__main__":
    main(tabulate)
