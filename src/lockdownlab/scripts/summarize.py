"""Write a study's metrics and claims."""

from lockdownlab.config.study import StudySettings
from lockdownlab.csv_file import write_csv
from lockdownlab.report.results import StudyResults
from lockdownlab.simulate.context import Context
from lockdownlab.steps.job import Job, main


def summarize(job: Job) -> None:
    study = StudySettings.parse(job.settings["study"])
    results = StudyResults(Context.from_folder(study, job.output.parent))
    metrics, claims = results.metric_table, results.claims
    write_csv(job.output, metrics)
    write_csv(job.output.with_name("claims.csv"), claims)


if __name__ == "__main__":
    main(summarize)
