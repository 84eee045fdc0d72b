"""The metrics that a study puts forward."""

import re
from collections.abc import Mapping
from typing import Any


def quoted_metrics(settings: Mapping[str, Any], every_claim: bool) -> list[str]:
    """What its summary and its claims quote: all claims, or those marked as headlines if any is."""
    rows = [
        (claim.get("computed", "").replace("{key}", key), (claim | (own or {})).get("headline"))
        for claim in settings.get("claims", [])
        for key, own in (claim.get("each") or {"": {}}).items()
    ]
    is_chosen = not every_claim and any(is_marked for _, is_marked in rows)
    texts = list(settings.get("summary", {}).values())
    texts += [computed for computed, is_marked in rows if is_marked or not is_chosen]
    return [*texts, *re.findall(r"\{([^{}:]+)", " ".join(texts))]


def headline_metrics(settings: Mapping[str, Any]) -> set[str]:
    """Those that it derives, and those that its summary and its headline claims quote."""
    return {*quoted_metrics(settings, every_claim=False), *settings.get("metrics", {})}
