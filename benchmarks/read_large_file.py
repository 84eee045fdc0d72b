"""Time the reader on files of five million rows. The target is under 30 s and 2 GB for each.

Run `python benchmarks/read_large_file.py [SHAPE ...]`. Each file is read in a fresh process, so
that the peak memory is the reader's own, Python and its imports included. The kind is inferred,
except for the running totals. Processor time decides, so a busy machine passes too.
"""

import argparse
import gzip
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from lockdownlab.config.data import DataSource
from lockdownlab.ingest.reader import read

TARGET_SECONDS, TARGET_GB = 30, 2
DAYS = 1000
AGES = ("0-17", "18-64", "65+", "Tous")
FIRST_DAY = np.datetime64("2020-01-01")


def write_daily(path: Path, rows: int, cumulative: bool = False) -> int:
    """A row per region and day. Returns the number of cases."""
    generator = np.random.default_rng(0)
    dates = (FIRST_DAY + np.arange(DAYS)).astype(str).tolist()
    total = 0
    with path.open("w") as file:
        file.write("date,region,cases\n")
        for region in range(rows // DAYS):
            cases = generator.poisson(generator.uniform(1, 2000), DAYS)
            total += int(cases.sum())
            if cumulative:
                cases = cases.cumsum()
                cases[DAYS // 2] //= 2  # a fall to repair in every region
            file.writelines(
                f"{date},district {region},{count}\n"
                for date, count in zip(dates, cases.tolist(), strict=True)
            )
    return total


def write_cumulative(path: Path, rows: int) -> int:
    """Running totals, where most values differ from all others."""
    return write_daily(path, rows, cumulative=True)


def write_linelist(path: Path, rows: int) -> int:
    """A row per case, each with its own identifier and time stamp."""
    generator = np.random.default_rng(0)
    with path.open("w") as file:
        file.write("id,reported,region,age\n")
        for start in range(0, rows, DAYS):
            seconds = generator.integers(DAYS * 86_400, size=min(DAYS, rows - start))
            stamps = (FIRST_DAY + seconds.astype("timedelta64[s]")).astype(str).tolist()
            file.writelines(
                f"C{case},{stamp},district {case % 400},{case % 97}\n"
                for case, stamp in enumerate(stamps, start)
            )
    return rows


def write_weeks_by_age(path: Path, rows: int) -> int:
    """Year and week in two columns, three age groups with their total, and suppressed counts."""
    generator = np.random.default_rng(0)
    weeks = [f"{2015 + week // 50},{1 + week % 50}" for week in range(250)]
    total = 0
    with path.open("w") as file:
        file.write("year,week,region,age,cases\n")
        for region in range(rows // (4 * len(weeks))):
            cases = generator.poisson(generator.uniform(5, 500), (len(weeks), 3))
            total += int(cases.sum()) + 5 * len(weeks)
            cases[:, 0] += 5  # so that no total is suppressed
            for week, row in zip(weeks, cases.tolist(), strict=True):
                file.writelines(
                    f"{week},district {region},{age},{'<5' if 0 < count < 5 else count}\n"
                    for age, count in zip(AGES, [*row, sum(row)], strict=True)
                )
    return total


def write_twice_weekly(path: Path, rows: int) -> int:
    """A column per region, with the new cases since the previous report."""
    generator = np.random.default_rng(0)
    means = generator.uniform(1, 2000, rows // DAYS)
    total = 0
    with path.open("w") as file:
        file.write(f"date,{','.join(f'Place {region}' for region in range(len(means)))}\n")
        for date in FIRST_DAY + np.arange(DAYS) * 7 // 2:
            cases = generator.poisson(means)
            total += int(cases.sum())
            file.write(f"{date},{','.join(map(str, cases.tolist()))}\n")
    return total


def converted(convert: Callable[[Path], object]) -> Callable[[Path, int], int]:
    """A writer of the daily counts in another format."""

    def write(path: Path, rows: int) -> int:
        total = write_daily(path, rows)
        convert(path)
        return total

    return write


def typed(path: Path) -> Any:
    import polars as pl

    return pl.read_csv(path.read_bytes(), try_parse_dates=True)


WRITERS = {
    "daily": write_daily,
    "cumulative": write_cumulative,
    "linelist": write_linelist,
    "weeks-by-age": write_weeks_by_age,
    "twice-weekly": write_twice_weekly,
    "gzip": converted(lambda path: path.write_bytes(gzip.compress(path.read_bytes(), 1))),
    "parquet": converted(lambda path: typed(path).write_parquet(path)),
    "json": converted(lambda path: typed(path).write_json(path)),
}


def write(shape: str, path: Path, rows: int) -> int:
    return WRITERS[shape](path, rows)


def in_fresh_process(function: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def measure(source: DataSource) -> tuple[float, float, float, float]:
    """The total read, elapsed and processor seconds, and peak gigabytes."""
    start, cpu_start = time.perf_counter(), time.process_time()
    total = read(source).table["value"].sum()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gigabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e9
    return total, time.perf_counter() - start, time.process_time() - cpu_start, gigabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=", ".join(WRITERS))
    parser.add_argument("--rows", type=int, default=5_000_000)
    arguments = parser.parse_args()
    if unknown := set(arguments.shapes) - set(WRITERS):
        parser.error(f"unknown shape {unknown.pop()}; choose from {', '.join(WRITERS)}")
    failed = False
    for shape in arguments.shapes or WRITERS:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "cases.csv"
            expected = in_fresh_process(write, shape, path, arguments.rows)
            megabytes = path.stat().st_size / 1e6
            source = DataSource(
                file=str(path), kind="cumulative" if shape == "cumulative" else None
            )
            total, seconds, cpu, gigabytes = in_fresh_process(measure, source)
        verdict = "ok" if cpu < TARGET_SECONDS and gigabytes < TARGET_GB else "over the target"
        if total != expected:
            verdict = f"read {total:,.0f} cases, not {expected:,}"
        failed |= verdict != "ok"
        print(
            f"{shape:<13}{megabytes:4.0f} MB {seconds:5.1f} s ({cpu:.1f} s of processor time) "
            f"{gigabytes:.2f} GB  {verdict}"
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
