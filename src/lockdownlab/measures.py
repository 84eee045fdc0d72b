"""Turn a study's `measures` into parameters of its model, and priors of its fits.

A measure shows in the reports only after days or weeks. Until then its stated aim is all that is
known of its effect, and afterwards the reports correct it.
"""

import math
import re
from collections.abc import Mapping
from typing import Any

from lockdownlab.errors import ConfigError

PRODUCT = "measures"
"""The parameter that is the product of the factors in force."""
_OWN = re.compile(r"measure_\d{4}_\d\d_\d\d(_from)?")
_LEAST_DOUBT = 0.02


def with_measures(
    study: dict[str, Any], measures: Mapping[Any, float], doubt: float
) -> dict[str, Any]:
    """A study's plain settings, with these measures in place of any that it had."""
    parameters = study["model"].get("parameters", {})
    if PRODUCT not in parameters:
        raise ConfigError(
            f"measures: the model has no parameter '{PRODUCT}' for them to set. Use the model "
            "seir-hospital of the study 'outbreak', or multiply transmission by such a parameter."
        )
    parameters, free, factors = _without_measures(parameters), {}, []
    for date, factor in sorted(measures.items()):
        name = f"measure_{date:%Y_%m_%d}"
        words = f"the measure of {date.day} {date:%B %Y}"
        parameters[name] = {"value": factor, "meaning": f"Effect of {words}", "range": [0, None]}
        parameters[f"{name}_from"] = {"value": date, "meaning": f"Start of {words}", "unit": "date"}
        prior_sd = max(doubt * abs(math.log(factor)), _LEAST_DOUBT)
        # A search starts from a flat curve, which any other value would bend out of reach.
        free[name] = {"min": 1e-3, "max": 1e3, "prior_sd": prior_sd, "first_try": 1}
        factors.append(f"where(day < {name}_from, 1, {name})")
    parameters[PRODUCT] = {**parameters[PRODUCT], "value": " * ".join(factors) or 1.0}
    fits = {
        name: {**fit, "free": _without_measures(fit["free"]) | free} if fit.get("free") else fit
        for name, fit in study.get("fits", {}).items()
    }
    fitted = {target["data"] for fit in fits.values() for target in fit["series"].values()}
    data = {
        name: {**source, "measures": dict(measures)} if name in fitted else source
        for name, source in study.get("data", {}).items()
    }
    model = study["model"] | {"parameters": parameters}
    return study | {"model": model, "fits": fits, "data": data}


def has_measures(parameters: Mapping[str, Any]) -> bool:
    return any(map(_OWN.fullmatch, parameters))


def measures_of(parameters: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The names of each measure's factor and of its first day."""
    return [(x, f"{x}_from") for x in parameters if _OWN.fullmatch(x) and f"{x}_from" in parameters]


def _without_measures(named: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in named.items() if not _OWN.fullmatch(name)}
