"""Read one data file into `results/<study>/data/`."""

from lockdownlab.config.data import DataSource
from lockdownlab.ingest.reader import read
from lockdownlab.notices import warn
from lockdownlab.steps.job import Job, main


def ingest(job: Job) -> None:
    source = DataSource.parse(job.settings["source"])
    dataset = read(source)
    for warning in dataset.warnings:
        warn(f"{warning} ({source.file})")
    dataset.save(job.output.parent, job.output.stem)


if __name__ == "__main__":
    main(ingest)
