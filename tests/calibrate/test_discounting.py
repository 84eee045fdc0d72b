"""A fit of counts is not misled by spoiled reports, unless it is told to believe them."""

import numpy as np
import pytest

KNOTS = {"level": {"min": 0.1, "max": 1e5, "start": 100, "knots": {"change": 0.3, "memory": 999}}}
CLEAN = np.random.default_rng(0).poisson(100 * np.exp(0.03 * np.arange(43)))
SPOILED = {
    "incomplete": np.r_[CLEAN[:-4], CLEAN[-4:] * [0.8, 0.55, 0.3, 0.1]].round(),
    "backlogs": np.r_[CLEAN[:-1], 9 * CLEAN[-1]],
    "gaps": np.r_[CLEAN[:-6], np.zeros(6)],
}


def last_level(study):
    return study.fit()["parameters"]["value"].iloc[-1]


@pytest.mark.parametrize("setting", SPOILED)
def test_the_last_level_is_that_of_clean_reports(fitted, setting):
    study = fitted(SPOILED[setting], KNOTS, loss="negative_binomial")
    assert last_level(study) == pytest.approx(CLEAN[-1], rel=0.3)
    assert study.fit()["curves"]["observed"].tolist() == SPOILED[setting].tolist()
    believing = study.changed(data={"cases": {setting: 0 if setting == "incomplete" else []}})
    assert abs(np.log(last_level(believing) / CLEAN[-1])) > np.log(2)
