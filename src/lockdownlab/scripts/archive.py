"""Keep a run's data and exported files in the archive, and say where."""

from pathlib import Path

from lockdownlab.archive import Archive
from lockdownlab.files import write_text
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.steps.job import Job, main


def archive(job: Job) -> None:
    folder, sources = job.output.parent, job.settings["sources"]
    as_of = max(Dataset.load(folder / "data", name).table["date"].max() for name in sources).date()
    files = {Path(x).relative_to(folder).as_posix(): Path(x) for x in job.settings["files"]}
    run = Archive(Path(), folder.name).keep(as_of, files, sources)
    write_text(job.output, f"{run.folder.as_posix()}\n")


if __name__ == "__main__":
    main(archive)
