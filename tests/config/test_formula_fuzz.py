"""Any text is a formula's tree or a clear error."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockdownlab.config.formula import FUNCTIONS, MAX_LENGTH, Tree, parse
from lockdownlab.errors import ConfigError

PIECES = [
    *(f"{function}(" for function in FUNCTIONS),
    *"+ - * / ** % // ^ < <= == != ( ) ) , [ ] { } . : = := @ ~ \\ # ; ' \" ...".split(),  # noqa: SIM905
    *(" if ", " else ", " and ", " or ", "not ", " in ", " is ", "lambda ", " for ", "await "),
    *("x", "age", "β", "東", "_", "True", "None", "f'{x}'", "b'x'", "'2024-02-30'", "'2024-01-01'"),
    *("0", "1", "1e308", "1e999", "9" * 400, "0x1f", "1_0", "2j", "007", "25/12/2024"),
    *("\n", "\0", "\ud800", "\u202e", "²", "−"),
]
OPERANDS = st.sampled_from(["x", "0", "2.5", "1e308", "'a'", "date('2024-01-01')", "*x", "y=1"])
NESTED = st.recursive(
    OPERANDS,
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from(["+", "**", "<", "==", "or"]), inner)
        | st.builds(
            "{}({})".format,
            st.sampled_from(list(FUNCTIONS)),
            st.lists(inner, max_size=3).map(",".join),
        )
    ),
    max_leaves=8,
)


def require_tree_or_error(text):
    try:
        tree = parse(text)
    except ConfigError as error:
        assert str(error).encode() and len(str(error)) < 3000  # noqa: PT017, PT018
    else:
        assert all(isinstance(part, Tree) for part in tree.walk())


@settings(max_examples=600, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | NESTED | st.text(max_size=20))
def test_any_text_is_parsed_or_refused(text):
    require_tree_or_error(text)


@pytest.mark.parametrize(
    "piece", ["(", "-", "not ", "x+", "x**", "x<", "x or ", "exp(", "1 if x else "]
)
@pytest.mark.parametrize("times", [90, 101, 300, MAX_LENGTH])
def test_deep_and_long_formulas_are_parsed_or_refused(piece, times):
    times = min(times, (MAX_LENGTH - 1) // (len(piece) + 1))
    require_tree_or_error(piece * times + "x" + ")" * (times * piece.count("(")))


@pytest.mark.parametrize(
    "text",
    [
        *("25/12/2024", "12/25/2024", "2024/12/25", "25-12-2024", "25/12/24", "01/02/2024"),
        *("25.12.2024", "day > 2024-12-25", "2024-12-25 + 7"),
    ],
)
def test_a_date_is_not_taken_for_arithmetic(text):
    with pytest.raises(ConfigError, match="date with its year first"):
        parse(text)


@pytest.mark.parametrize("text", ["1/7/24", "25 / 12 / 2024", "3/365/2", "t < date('2024-12-25')"])
def test_arithmetic_that_resembles_a_date_is_kept(text):
    assert parse(text).op in ("div", "lt")
