"""Write how a variant differs from its parent to `results/diffs/`."""

from pathlib import Path
from typing import Any

from lockdownlab.config.study import StudySettings
from lockdownlab.config.variants import Tolerance
from lockdownlab.csv_file import write_csv
from lockdownlab.files import write_text
from lockdownlab.report.diff.changes import Diff
from lockdownlab.report.diff.compare import ROWS_LISTED, compare
from lockdownlab.report.diff.formats import as_table
from lockdownlab.report.diff.page import as_html
from lockdownlab.report.diff.snapshot import Snapshot, holds_metrics, table_files
from lockdownlab.report.metrics import gather_metrics
from lockdownlab.simulate.context import Context
from lockdownlab.steps.job import Job, main


def write_diff(job: Job) -> None:
    old, new = (_snapshot(job.output.parents[1], **job.settings[x]) for x in ("old", "new"))
    tolerance = Tolerance.parse(job.settings["tolerance"])
    study = compare(old, new, tolerance, ROWS_LISTED)
    diff = Diff(
        old.name, new.name, tolerance, ([study] if study.causes or study.results_differ else [])
    )
    page = as_html(diff, [(old, new)], None, ROWS_LISTED)
    write_csv(job.output, as_table(study))
    write_text(job.output.with_suffix(".html"), page)


def _snapshot(
    results: Path, built: dict[str, Any], settings: dict[str, Any], provenance: dict[str, Any]
) -> Snapshot:
    """Only the tasks in `built` are known to be up to date, so the metrics are gathered anew."""
    folder = results / provenance["study"]
    metrics = gather_metrics(Context.from_folder(StudySettings.parse(built), folder))
    files = table_files(folder, built | {"tables": {}})
    files = {name: path for name, path in files.items() if not holds_metrics(name)}
    return Snapshot(folder.name, metrics, settings, provenance, files=files)


if __name__ == "__main__":
    main(write_diff)
