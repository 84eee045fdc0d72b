"""Draw a study's figures."""

from lockdownlab.config.study import StudySettings
from lockdownlab.errors import located
from lockdownlab.report.figures import draw_figure
from lockdownlab.report.listing import figures_of
from lockdownlab.report.results import StudyResults
from lockdownlab.report.style import house_style, save
from lockdownlab.simulate.context import Context
from lockdownlab.steps.job import Job, main


def draw(job: Job) -> None:
    study, folder = StudySettings.parse(job.settings["study"]), job.output.parent
    results = StudyResults(Context.from_folder(study, folder.parents[1] / "results" / folder.name))
    with house_style():
        for name, figure in figures_of(study).items():
            with located(name):
                save(draw_figure(results, figure), folder / name)


if __name__ == "__main__":
    main(draw)
