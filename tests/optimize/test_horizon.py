"""The warning that an optimum only postpones the wave."""

from builders import study

SIR = """
model: sir
outcomes:
  effort: {of: restriction, take: sum}
  peak: {of: I, take: max}
  cases: {of: population - S}
  loss: {formula: cases + 1000 * effort}
problems:
  plan:
    runs_on: configured
    days: 85
    decide: {restriction: {levels: [0, 0.7], every: 14, periods: 6}}
    minimize: loss
    search: enumeration
"""


def note(**changes):
    return study(SIR).changed(problems={"plan": changes}).optimize()["outcomes"].note[0]


def test_a_gain_that_is_gone_later_is_warned_of(capsys):
    assert "over 365 more days, loss goes from" in note()
    assert "problems.plan: Pushes the wave past the horizon" in capsys.readouterr().err


def test_a_limit_that_breaks_later_is_warned_of():
    assert "against a limit of 5,000" in note(minimize="effort", limits={"peak": 5000})


def test_a_plan_that_lets_the_wave_pass_is_not():
    decide = {"restriction": {"levels": [0, 0.4], "every": 28, "periods": 7}}
    assert note(days=400, decide=decide) == ""
    assert note(minimize="effort") == ""
