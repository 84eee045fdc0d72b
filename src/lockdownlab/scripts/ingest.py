"""Read one data file into `results/<study>/data/`."""

from pathlib import Path

from lockdownlab.archive import Archive
from lockdownlab.config.data import DataSource
from lockdownlab.errors import DataError
from lockdownlab.files import file_hash
from lockdownlab.ingest.reader import read
from lockdownlab.notices import warn
from lockdownlab.steps.job import Job, main


def ingest(job: Job) -> None:
    source = DataSource.parse(job.settings["source"])
    _require_unchanged(source.file, job)
    owner = job.settings.get("archive")
    dataset = read(source, earlier=(job.output.stem, Archive(Path(), owner)) if owner else None)
    _require_unchanged(source.file, job)
    for warning in dataset.warnings:
        warn(f"{warning} ({source.file})")
    dataset.save(job.output.parent, job.output.stem)


def _require_unchanged(file: str, job: Job) -> None:
    """The run's records name the file as it was when the run was planned."""
    if file_hash(Path(file)) != job.settings["upstream"]["file"]:
        raise DataError(f"{file} has changed since the run started. Run again, to read it anew.")


if __name__ == "__main__":
    main(ingest)
