"""The equations and the flow diagram that are generated from a model file."""

import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockdownlab.config.formula import parse
from lockdownlab.config.model import Model
from lockdownlab.config.project import BUNDLE
from lockdownlab.config.yaml_file import read_yaml
from lockdownlab.model.operations import evaluate
from lockdownlab.report.diagram import diagram_of
from lockdownlab.report.html.equations import equations_of, step_of
from lockdownlab.report.html.mathml import typeset

MODELS = {x.stem: Model.parse(read_yaml(x)) for x in sorted(BUNDLE.glob("config/models/*.yaml"))}

formulas = st.recursive(
    st.sampled_from("abc"),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("(-{})".format, inner)
    ),
)


def text_of(formula):
    return "".join(ElementTree.fromstring(typeset(parse(formula))).itertext())


@given(formulas)
def test_dropping_parentheses_keeps_the_value(formula):
    def value(text):
        return evaluate(parse(text), {"a": 2.0, "b": 7.0, "c": 31.0}.get)

    shown = text_of(formula).replace("−", "-").replace("·", "*")
    assert value(shown) == pytest.approx(value(formula))


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("(a * b) + (c)", "a·b+c"),
        ("beta * (day >= 3)", "β·[day≥3]"),
        ("(a + b) ** 2", "(a+b)2"),
        ("2.5e-7", "2.5×10−7"),
    ],
)
def test_notation(formula, shown):
    assert text_of(formula) == shown


@pytest.mark.parametrize("name", MODELS)
def test_the_equations_move_people_as_the_flows_do(name):
    model = MODELS[name]
    rates = dict(zip(model.flows, np.random.default_rng(1).random(len(model.flows)), strict=True))
    changes = {
        stock: evaluate(step_of(model, stock), lambda name: rates.get(name, 0.0))
        for stock in model.compartments
    }
    for stock, change in changes.items():
        signs = {x: (y.target == stock) - (y.source == stock) for x, y in model.flows.items()}
        assert change == pytest.approx(sum(signs[x] * rates[x] for x in rates))
    for equation in (x for group in equations_of(model).values() for x in group):
        ElementTree.fromstring(f"<math>{equation.left}{''.join(equation.right)}</math>")


ends = st.sampled_from([*"ABCDE", None])
tangles = st.lists(st.tuples(ends, ends).filter(lambda x: x[0] != x[1]), max_size=8)


@given(tangles)
def test_any_flows_are_drawn_from_box_to_box_without_overlap(pairs):
    flows = {f"f{i}": {"from": a, "to": b, "rate": "1"} for i, (a, b) in enumerate(pairs)}
    drawn = diagram_of(Model.parse({"compartments": dict.fromkeys("ABCDE", "1"), "flows": flows}))
    boxes = {box.label.lines[0]: box for box in drawn.boxes}
    for a, b in combinations(boxes.values(), 2):
        assert a.label.x != b.label.x or abs(a.label.y - b.label.y) >= (a.height + b.height) / 2
    for pair, arrow in zip(pairs, drawn.arrows, strict=True):
        points = np.reshape([float(x) for x in re.findall(r"-?[\d.]+", arrow.path)], (-1, 2))
        for stock, (x, y) in zip(pair, points[[0, -1]], strict=True):
            if box := boxes.get(stock):
                assert abs(x - box.label.x) == pytest.approx(box.width / 2, abs=7.1)
                assert abs(y - box.label.y) < box.height / 2
