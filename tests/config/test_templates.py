"""Templates, settings that depend on others, and clocks that follow the data."""

import datetime as dt

import pandas as pd
import pytest

from lockdownlab import load_study
from lockdownlab.config.project import Project
from lockdownlab.errors import ConfigError

TEMPLATE = """
template: true
model: sir
clock: {follows: [cases, deaths], first_day: -30}
constants: {price: 1, limit: 2}
if_given:
  constants.spare: {constants: {limit: 4}}
  data.deaths: {constants: {spare: 3}, parameters: {r0: 3}}
  seed=7: {constants: {price: 7}}
"""


@pytest.fixture
def study(tmp_path):
    def load(counts=(1,) * 20, every=1, **changes):
        studies = tmp_path / "config/studies"
        studies.mkdir(parents=True, exist_ok=True)
        (studies / "base.yaml").write_text(TEMPLATE)
        (studies / "own.yaml").write_text("{extends: base, data: {cases: cases.csv}}")
        (studies / "spare.yaml").write_text("{extends: own, by_default: false}")
        dates = pd.date_range(end="2021-03-31", periods=len(counts), freq=f"{every}D")
        pd.DataFrame({"date": dates, "cases": counts}).to_csv(tmp_path / "cases.csv", index=False)
        return load_study("own", tmp_path, **changes)

    return load


def test_a_template_is_neither_run_nor_compared_with(study, tmp_path):
    assert study().settings.extends is None
    assert Project(tmp_path).names == ["own"]
    assert load_study("spare", tmp_path).settings.extends == "own"
    with pytest.raises(ConfigError, match="it is a template"):
        load_study("base", tmp_path)


def test_settings_come_with_what_they_need_and_the_users_own_win(study):
    assert study().settings.constants == {"price": 1, "limit": 2}
    assert study(seed=7).settings.constants["price"] == 7
    more = {"data": {"deaths": "cases.csv"}, "parameters": {"r0": 1.5}}
    for settings in (study(**more).settings, study().changed(effort=2).changed(**more).settings):
        assert settings.constants == {"price": 1, "limit": 4, "spare": 3}
        assert settings.value("r0") == 1.5
        assert settings.clock.follows == ["cases", "deaths"]


def test_a_value_is_a_placeholder_until_the_user_sets_it(study):
    names = {"infectious_days", "reporting_share", "price", "limit"}
    assert study().settings.origins == dict.fromkeys(names, "placeholder")
    own = study(constants={"price": 1}).changed(parameters={"infectious_days": 7})
    assert set(own.settings.origins) == {"reporting_share", "limit"}


@pytest.mark.parametrize(
    ("counts", "every", "first_day"),
    [([1] * 20, 1, -20), ([1] * 90, 1, -30), ([0] * 15 + [1] * 5, 1, -12), ([5] * 4, 7, -28)],
)
def test_day_zero_is_the_last_report(study, counts, every, first_day):
    clock = study(counts, every).context.study.clock
    assert (clock.date(0), clock.first_day) == (dt.date(2021, 3, 31), first_day)


def test_dates_are_checked_once_the_data_are_read(study):
    def checked(day):
        outcomes = {"peak": {"of": "I", "take": "max", "from": day}}
        scenario = {"runs_on": "configured", "start_from": 0, "days": 20, "outcomes": ["peak"]}
        return study(outcomes=outcomes, scenarios={"next": scenario}).check()

    assert checked("2021-04-10") == []
    with pytest.raises(ConfigError, match="counts days -10 to 19"):
        checked("2021-03-21")


@pytest.mark.parametrize(
    ("clock", "message"),
    [
        ({"follows": "casse"}, "cases"),
        ({"start": "2021-01-01"}, "not both"),
        ({"first_day": 0}, "-140"),
    ],
)
def test_a_faulty_clock_is_refused(study, clock, message):
    with pytest.raises(ConfigError, match=message):
        study(clock=clock)


def test_a_parameter_can_be_the_opening_level(study):
    opening = {"initial_infectious": {"data": "cases", "mean_of_first": 3}}
    assert study(range(1, 41), parameters=opening).simulate(1, record=["I"])["I"] == 12
