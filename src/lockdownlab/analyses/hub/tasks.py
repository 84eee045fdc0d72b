"""What a hub accepts, as its tasks.json says."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lockdownlab.errors import DataError, suggest

_SHARE = re.compile(r"proportion|percent|\brate\b|\bper \d", re.IGNORECASE)


@dataclass(frozen=True)
class Choices:
    """The values of one column, as text."""

    required: list[str]
    allowed: list[str]

    def check(self, column: str, given: Iterable[object], remedy: str) -> None:
        texts = dict.fromkeys(map(str, given))
        if extra := [text for text in texts if text not in self.allowed]:
            raise DataError(
                f"the hub has no {column} '{extra[0]}'. {suggest(extra[0], self.allowed)} {remedy}"
            )
        if missing := [text for text in self.required if text not in texts]:
            raise DataError(f"the hub requires the {column} '{missing[0]}'. {remedy}")


@dataclass(frozen=True)
class ModelTask:
    """One group of targets in one round, or in all rounds that a column's dates name."""

    round_column: str | None
    columns: dict[str, Choices]
    """Those that do not apply to these targets allow no value."""
    quantiles: list[float]
    time_unit: str
    is_share: bool
    """Whether its values are proportions or rates, and not counts."""
    other_outputs: list[str]
    """Required kinds of output besides quantiles."""

    def targets(self) -> Choices:
        return self.columns.get("target", Choices([], []))


def read_tasks(path: Path) -> list[ModelTask]:
    try:
        rounds = json.loads(path.read_bytes())["rounds"]
        return [_model_task(own, task) for own in rounds for task in own["model_tasks"]]
    except OSError as error:
        raise DataError(f"it cannot be opened: {error.strerror}. Check the path.") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise DataError(
            "this is not a hub's list of rounds and tasks. Copy hub-config/tasks.json from the hub."
        ) from None


def _model_task(round_: dict[str, Any], task: dict[str, Any]) -> ModelTask:
    outputs, about = task["output_type"], (task.get("target_metadata") or [{}])[0]
    quantile = outputs.get("quantile", {"output_type_id": {}, "value": {}})
    return ModelTask(
        round_["round_id"] if round_["round_id_from_variable"] else None,
        {column: _choices(values) for column, values in task["task_ids"].items()},
        sorted(map(float, _choices(quantile["output_type_id"]).allowed)),
        about.get("time_unit", "week"),
        "maximum" in quantile["value"] or bool(_SHARE.search(about.get("target_units", ""))),
        [kind for kind, own in outputs.items() if kind != "quantile" and _is_required(own)],
    )


def _choices(values: dict[str, Any]) -> Choices:
    required, optional = (
        [str(x) for x in values.get(key) or ()] for key in ("required", "optional")
    )
    return Choices(required, required + optional)


def _is_required(output: dict[str, Any]) -> bool:
    """Version 4 of the schema moved this flag; before, required ids implied it."""
    older = output.get("output_type_id_params", {}).get("is_required")
    return bool(
        output.get("is_required", older or output.get("output_type_id", {}).get("required"))
    )
