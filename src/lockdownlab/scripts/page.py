"""Write `results/report.html`."""

from lockdownlab.config.study import StudySettings
from lockdownlab.files import write_text
from lockdownlab.report.html.page import render_page
from lockdownlab.steps.job import Job, main


def write_page(job: Job) -> None:
    studies = {name: StudySettings.parse(x) for name, x in job.settings["studies"].items()}
    write_text(job.output, render_page(job.output.parent, job.settings["names"], studies))


if __name__ == "__main__":
    main(write_page)
