"""Lay out a new project's folder."""

import filecmp
import math
import re
import shutil
import unicodedata
from pathlib import Path

from lockdownlab.config.data import DataSource
from lockdownlab.config.project import BUNDLE, RESERVED_NAMES
from lockdownlab.errors import ConfigError, DataError, located
from lockdownlab.files import replacing, write_text
from lockdownlab.ingest.dataset import Dataset
from lockdownlab.ingest.reader import read
from lockdownlab.ingest.regions import describe_unmatched
from lockdownlab.schema import FILES, schema_text
from lockdownlab.simulate.inputs import column_values
from lockdownlab.starter.study import starting_study

_CONFIG = """\
# yaml-language-server: $schema=schemas/config.json
# Every file in studies/ is a study.
format: 1

# A variant is a study that extends another. results/diffs/ then shows what it changes:
# studies:
#   lower-reporting:
#     extends: {name}
#     parameters: {{reporting_share: 0.25}}
"""
_IGNORED = "/results/\n/figures/\n/logs/\n.snakemake/\n.lockdownlab/\n"


def populations(
    given: str, source: DataSource, cases: Dataset
) -> tuple[float | dict[str, float], list[str]]:
    """The population from a number or a table of regions, and what to warn about."""
    people: float | dict[str, float]
    with located("--population"):
        if Path(given).is_file():
            people, warnings = _from_table(given, source, cases)
        else:
            people, warnings = _number(given), []
            if len(cases.regions) > 1:
                warnings.append(
                    f"The file has {len(cases.regions):,} regions, and each is given this one "
                    "population. Pass a file of regions and populations, choose one with --region, "
                    "or add them up with --set sum_regions=true."
                )
        counts = cases.table.groupby("region")["value"].agg(
            "max" if cases.kind == "active" else "sum"
        )
        for region, count in counts.items():
            own = people[str(region)] if isinstance(people, dict) else people
            if not count < own:
                raise DataError(
                    f"the region '{region}' has {count:,.0f} cases, but only {own:,.0f} people. "
                    "Correct the population or, if the counts are running totals, --kind."
                )
    return people, warnings


def _number(given: str) -> float:
    grouped = re.fullmatch(r"\d{1,3}([, ]\d{3})+", given.strip())
    try:
        people = float(re.sub("[, ]", "", given) if grouped else given)
    except ValueError:
        people = math.nan
    if not 1 <= people < math.inf:
        raise ConfigError(f"{given!r} is neither a file nor a number of people, such as 1200000.")
    return people


def _from_table(
    file: str, source: DataSource, cases: Dataset
) -> tuple[dict[str, float], list[str]]:
    table = read(DataSource(file=file, kind="regions", aliases=source.aliases))
    numeric = list(table.table.select_dtypes("number").columns)
    candidates = [column for column in numeric if "pop" in column.casefold()] or numeric
    if len(candidates) != 1:
        raise DataError(f"{file} needs exactly one column of numbers headed 'population'.")
    unmatched = describe_unmatched(source.file, cases.regions, file, table.regions)
    if set(cases.regions) - set(table.regions):
        raise DataError(str(unmatched))
    people = column_values(table, candidates[0], cases.regions).tolist()
    return dict(zip(cases.regions, people, strict=True)), [unmatched] if unmatched else []


def write_project(
    folder: Path, source: DataSource, cases: Dataset, people: float | dict[str, float], model: str
) -> Path:
    """Write the study and what goes with it, and return the study's path."""
    name, original = _plain_name(folder.resolve().name, "outbreak"), Path(source.file)
    if name in RESERVED_NAMES or (BUNDLE / f"config/studies/{name}.yaml").exists():
        name = f"my-{name}"
    suffix = original.suffix if re.fullmatch(r"\.[A-Za-z0-9]+", original.suffix) else ""
    copy = Path("data", _plain_name(original.stem, "cases") + suffix)
    study = folder / f"config/studies/{name}.yaml"
    if study.exists():
        raise ConfigError(f"{study} exists, and is not overwritten. Choose another folder.")
    if (folder / copy).exists() and not filecmp.cmp(original, folder / copy, shallow=False):
        raise ConfigError(f"{folder / copy} exists, and holds other data. Choose another folder.")
    source = source.model_copy(update={"file": copy.as_posix(), "kind": cases.kind})
    text = "# yaml-language-server: $schema=../schemas/study.json\n"
    text += starting_study(source, cases, people, model)

    if not (folder / copy).exists():
        with replacing(folder / copy) as partial:
            shutil.copyfile(original, partial)
    others = {f"config/schemas/{kind}.json": schema_text(kind) for kind in FILES}
    others |= {"config/config.yaml": _CONFIG.format(name=name), ".gitignore": _IGNORED}
    for path, content in others.items():
        if not (folder / path).exists():
            write_text(folder / path, content)
    write_text(study, text)
    return study


def _plain_name(text: str, fallback: str) -> str:
    """A name that is safe in any path or command, as near to `text` as can be."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[A-Za-z0-9]\w*", letters))[:60] or fallback
