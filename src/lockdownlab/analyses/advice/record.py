"""The advice as nested data, which is advice.json, and as the flat table that stores it."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from lockdownlab.analyses.advice.headline import Record, headline
from lockdownlab.simulate.result import Result

FORMAT = 1


def as_table(record: Record) -> pd.DataFrame:
    """A row for each number or text, which `item` names by its path, as in now.r.median."""
    parts = {"": {x: record[x] for x in record if x != "regions"}, **record["regions"]}
    rows = [(region, *leaf) for region, part in parts.items() for leaf in _leaves(part, ())]
    return pd.DataFrame(rows, columns=["region", "item", "value", "text"])


def _leaves(value: Any, path: tuple[str, ...]) -> Iterator[tuple[str, float, str]]:
    item = ".".join(path)
    if isinstance(value, dict | list):
        if not value:
            yield item, math.nan, str(value)
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(inner, (*path, str(key)))
    elif isinstance(value, str):
        yield item, math.nan, value
    elif isinstance(value, bool):
        yield item, math.nan, str(value).lower()
    else:
        # Four digits are more than is known, and are the same after a trip through a file.
        yield item, math.nan if value is None else float(f"{value:.4g}"), ""


def advice_record(result: Result) -> Record:
    """The content of advice.json, from the result of an analysis with `method: advice`."""
    parts: dict[str, Record] = {}
    table = result["summary"].fillna({"text": ""})
    for region, item, value, text in table[["region", "item", "value", "text"]].to_numpy():
        *path, key = item.split(".")
        inside = parts.setdefault(region, {})
        for step in path:
            inside = inside.setdefault(step, {})
        special = {"true": True, "false": False, "[]": [], "{}": {}}
        inside[key] = special.get(text, text) if text else None if math.isnan(value) else value
    whole, regions = _with_lists(parts.pop("")), {}
    for region, part in parts.items():
        regions[region] = _completed(_with_lists(part), {})
    return _completed(whole, regions)


def _completed(part: Record, regions: Record) -> Record:
    record = {"format": FORMAT, **part, "regions": regions}
    return {"format": FORMAT, "headline": headline(record), **record}


def _with_lists(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    inner = {key: _with_lists(x) for key, x in value.items()}
    return list(inner.values()) if "0" in inner else inner
