"""The geometry of a model's flow diagram, which a template writes as SVG."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from lockdownlab.config.model import Model
from lockdownlab.report.diagram_layout import Position, heights, routes

MAX_FLOWS = 150
"""Beyond this a diagram is a tangle, and the equations say it better."""

LINE = 13
_CHARACTER = 6.3
_BEND = 30
_MARGIN = 8
_PORT_SPACING = 11


class Label(NamedTuple):
    """Lines of text around a center."""

    x: float
    y: float
    lines: list[str]


class Box(NamedTuple):
    """A compartment. The label's first line is its name."""

    label: Label
    width: float
    height: float


class Arrow(NamedTuple):
    """A flow, as the data of an SVG path."""

    label: Label
    path: str
    is_external: bool
    title: str


@dataclass(frozen=True)
class Diagram:
    width: float
    height: float
    boxes: list[Box]
    arrows: list[Arrow]


def diagram_of(model: Model) -> Diagram | None:
    if len(model.flows) > MAX_FLOWS:
        return None
    ends = {key: (x.source, x.target) for key, x in model.flows.items() if x.source != x.target}
    stocks, paths = routes(list(model.compartments), ends)
    texts = {place: _box_text(model, key) for key, place in stocks.items()}
    labeled = {key: _label_place(key, path) for key, path in paths.items()}
    texts |= {place: _wrap(key.replace("_", " "), 11) for key, place in labeled.items()}
    tall = {place: LINE * len(texts[place]) + 22.0 for place in stocks.values()}
    sizes = {place: 16.0 for path in paths.values() for place in path}
    sizes |= {place: LINE * len(texts[place]) + 14.0 for place in labeled.values()}
    sizes |= {place: height + 18 for place, height in tall.items()}
    y = heights(sizes, list(paths.values()))
    spans = _spans(texts)
    ports = _ports(list(paths.values()), y, tall)

    def label(place: Position) -> Label:
        return Label(sum(spans[place.column]) / 2, y[place], texts[place])

    boxes = [Box(label(x), spans[x.column][1] - spans[x.column][0], tall[x]) for x in tall]
    arrows = [
        Arrow(
            label(labeled[key]),
            _path(path, spans, y, ports),
            None in ends[key],
            f"{model.label(key)}: {ends[key][0] or 'outside'} to {ends[key][1] or 'outside'}",
        )
        for key, path in paths.items()
    ]
    width = max(right for _, right in spans.values()) + _MARGIN
    return Diagram(width, max(y[x] + sizes[x] / 2 for x in sizes), boxes, arrows)


def _box_text(model: Model, key: str) -> list[str]:
    """A flow between the strata of one compartment is named in its box."""
    stock = model.compartments[key]
    by = _wrap(f"by {', '.join(stock.by)}", 16) if stock.by else []
    flows = model.all_flows.items()
    inner = [
        own if own in model.flows else "ageing" for own, x in flows if x.source == x.target == key
    ]
    return [key, *_wrap(stock.meaning, 13), *by, *(f"↻ {own.replace('_', ' ')}" for own in inner)]


def _wrap(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_long_words=False, max_lines=4, placeholder="…")


def _label_place(key: str, path: list[Position]) -> Position:
    gaps = [place for place in path if place.name == key and place.column % 2]
    return gaps[(len(gaps) - 1) // 2]


def _spans(texts: Mapping[Position, list[str]]) -> dict[int, tuple[float, float]]:
    """The left and right edge of each column, as wide as its longest line."""
    widths: dict[int, float] = {}
    for place, lines in sorted(texts.items(), key=lambda item: item[0].column):
        padding, least = (0, 30) if place.column % 2 else (16, 72)
        needed = _CHARACTER * max(map(len, lines), default=0) + padding
        widths[place.column] = max(widths.get(place.column, least), needed)
    lefts = accumulate((width + _BEND for width in widths.values()), initial=_MARGIN)
    return {n: (left, left + widths[n]) for n, left in zip(widths, lefts, strict=False)}


def _ports(
    paths: list[list[Position]], y: Mapping[Position, float], boxes: Mapping[Position, float]
) -> dict[tuple[Position, Position], float]:
    """The height at which a flow meets a box, spread along the box's side."""
    sides: dict[tuple[Position, int], list[Position]] = {}
    for path in paths:
        for box, beside in ((path[0], path[1]), (path[-1], path[-2])):
            if box in boxes:
                sides.setdefault((box, beside.column), []).append(beside)
    ports = {}
    for (box, _), places in sides.items():
        spacing = min(_PORT_SPACING, (boxes[box] - 8) / len(places))
        for index, beside in enumerate(sorted(places, key=y.__getitem__)):
            ports[box, beside] = y[box] + (index - (len(places) - 1) / 2) * spacing
    return ports


def _path(
    places: list[Position],
    spans: Mapping[int, tuple[float, float]],
    y: Mapping[Position, float],
    ports: Mapping[tuple[Position, Position], float],
) -> str:
    """Level through the columns, and curved between them."""
    ahead = places[-1].column > places[0].column
    commands = []
    if (places[0], places[1]) not in ports:
        commands.append(f"{spans[places[0].column][0] - 4:.1f} {y[places[0]]:.1f}")
    for one, other in pairwise(places):
        x0, x1 = spans[one.column][ahead], spans[other.column][not ahead]
        y0, y1 = ports.get((one, other), y[one]), ports.get((other, one), y[other])
        # The curve ends short of a box, so that the arrowhead lies level.
        end = x1 - (7 if ahead else -7) * ((other, one) in ports)
        middle = (x0 + end) / 2
        curve = f"C{middle:.1f} {y0:.1f} {middle:.1f} {y1:.1f} {end:.1f} {y1:.1f}"
        commands.append(f"{x0:.1f} {y0:.1f}{curve}")
    if (places[-1], places[-2]) not in ports:
        commands.append(f"{spans[places[-1].column][1] + 6:.1f} {y[places[-1]]:.1f}")
    return "M" + "L".join(commands)
