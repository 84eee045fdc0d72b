"""Record what a partly built study's results were made from, since it has no provenance yet."""

import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from lockdownlab.files import file_hash, write_text
from lockdownlab.report.diff.history import PARTIAL_RECORD
from lockdownlab.steps.plan import Plan
from lockdownlab.steps.plan_records import provenance_of, settings_of


def record_partial_studies(plan: Plan, current: Collection[str]) -> None:
    """After a run that succeeded. `current` are the files that it made or found up to date."""
    for study in plan.studies:
        folder = Path("results", study)
        built = [Path(file) for file in plan.results(study) if file in current]
        if f"results/{study}/provenance.json" in current:
            (folder / PARTIAL_RECORD).unlink(missing_ok=True)
        elif built:
            hashes = {file.relative_to(folder).as_posix(): file_hash(file) for file in built}
            _record(plan, study, folder, hashes)


def _record(plan: Plan, study: str, folder: Path, hashes: dict[str, str]) -> None:
    earlier = _read(folder / PARTIAL_RECORD)
    whole = _read(folder / "provenance.json").get("results", {})
    if not earlier and hashes.items() <= whole.items():
        return
    record = json.loads(
        json.dumps(provenance_of(plan, study) | {"study": settings_of(plan, study)})
    )
    # What an earlier run built from the same settings, data and code is still up to date.
    kept = earlier.pop("results", {})
    record["results"] = (kept if earlier == record else {}) | hashes
    write_text(folder / PARTIAL_RECORD, json.dumps(record, indent=2, ensure_ascii=False) + "\n")


def _read(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(path.read_bytes()))
    return {}
