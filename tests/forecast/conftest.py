import itertools

import numpy as np
import pandas as pd
import pytest

from lockdownlab import load_study


@pytest.fixture
def outbreak(tmp_path):
    """Makes an analyst's study from counts by signal, of which the first is on 1 January 2024."""
    numbers = itertools.count()

    def make(settings=None, every=1, **signals):
        data = {}
        for signal, counts in signals.items():
            dates = pd.date_range("2024-01-01", periods=len(counts), freq=f"{every}D")
            file = f"{signal}-{next(numbers)}.csv"
            rows = pd.DataFrame({"date": dates, signal: np.round(counts).astype(int)})
            rows.to_csv(tmp_path / file, index=False)
            kind = (
                "active"
                if signal == "patients"
                else {1: "daily", 7: "weekly"}.get(every, "cumulative")
            )
            data[signal] = {"file": file, "kind": kind}
        facts = {"extends": "outbreak", "data": data, "parameters": {"population": 5e7}}
        return load_study("own", tmp_path, **facts, **(settings or {}))

    return make


@pytest.fixture
def growing():
    """Makes noisy daily counts that end at a level, after steady growth."""

    def make(days=70, level=500, growth=0.03, seed=0):
        rng = np.random.default_rng(seed)
        mean = level * np.exp(growth * np.arange(1 - days, 1))
        return rng.poisson(mean * rng.gamma(400, 1 / 400, days)).astype(float)

    return make
