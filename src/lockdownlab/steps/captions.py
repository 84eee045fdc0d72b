"""Mark figures and tables for `snakemake --report`, with their captions and categories."""

import hashlib
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from lockdownlab.config.displays import Display
from lockdownlab.files import write_text
from lockdownlab.report.listing import TOPICS, caption_of, figures_of, tables_of, topic_of
from lockdownlab.steps.plan import Plan

_CAPTIONS = Path(".lockdownlab/captions")


def caption(text: str) -> str:
    """A file with this text. Snakemake reads it as Jinja and reStructuredText, so it is escaped."""
    escaped = re.sub(r"[^\w\s]|_", r"\\\g<0>", " ".join(text.split())) + "\n"
    path = _CAPTIONS.absolute() / f"{hashlib.sha256(escaped.encode()).hexdigest()[:20]}.rst"
    if not path.is_file():
        with suppress(OSError):  # the jobs will say what is wrong with the disk
            write_text(path, escaped)
    return str(path)


def captioned(
    report: Callable[..., Any], plan: Plan, study: str, files: Iterable[str]
) -> list[Any]:
    """The same files, with each PNG and CSV passed through Snakemake's `report`."""
    settings = plan.studies[study]
    displays: dict[str, Mapping[str, Display]] = {
        "png": figures_of(settings),
        "csv": tables_of(settings),
    }

    def marked(file: str) -> Any:
        name, _, kind = file.rpartition("/")[2].rpartition(".")
        if kind not in displays:
            return file
        display = displays[kind][name]
        return report(
            file,
            caption=caption(caption_of(settings, display) or name),
            category=study,
            subcategory=TOPICS[topic_of(settings, display)],
            labels={"name": name, "kind": "figure" if kind == "png" else "table"},
        )

    return [marked(file) for file in files]
