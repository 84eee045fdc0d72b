"""Write the further files of an analysis."""

from pathlib import Path

from lockdownlab.config.study import StudySettings
from lockdownlab.files import write_text
from lockdownlab.report.results import StudyResults
from lockdownlab.simulate.context import Context
from lockdownlab.steps.job import Job, main


def export(job: Job) -> None:
    study, folder = (
        StudySettings.parse(job.settings["study"]),
        Path("results", job.settings["name"]),
    )
    results = StudyResults(Context.from_folder(study, folder))
    for file, text in results.exported(job.settings["analysis"]).items():
        write_text(folder / file, text)


if __name__ == "__main__":
    main(export)
