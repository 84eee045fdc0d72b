"""Find the line of a YAML file that an error's message is about."""

import re
from collections.abc import Iterator
from pathlib import Path

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

_CASE = re.compile(r"case '(.+)'")
_QUOTED = re.compile(r"'([^']+)'")


def with_lines(file: str, message: str) -> str:
    """Each line of a message, as in 'fits.city: free.r0: ...', after its line in the file."""
    try:
        root = YAML(typ="safe", pure=True).compose(Path(file).read_bytes())
    except (OSError, YAMLError):  # such as settings that came from --config
        return message
    numbered = ((_line_of(root, text), text) for text in message.splitlines())
    return "\n".join(f"line {number}: {text}" if number else text for number, text in numbered)


def _line_of(root: Node, message: str) -> int | None:
    """Follow the keys as far as they lead, then look there for what the message quotes."""
    node, line, rest = root, None, message
    for part in message.split(": "):
        key = f"cases.{case[1]}" if (case := _CASE.fullmatch(part)) else part
        # A task's error may go on to name the outcome at fault, from the top.
        found = _descend(node, key) or (_descend(root, key) if "." in key else None)
        if found:
            (node, line), rest = found, rest.partition(f"{part}: ")[2]
    if line is None and not rest.startswith("unknown key"):
        return None
    for quoted in _QUOTED.findall(rest.partition("Did you mean")[0])[::-1]:
        word = re.compile(rf"(?<![\w.]){re.escape(quoted)}(?![\w.])")
        for scalar in _scalars(node):
            if word.search(scalar.value):
                return int(scalar.start_mark.line) + 1
    return line


def _descend(node: Node, key: str) -> tuple[Node, int] | None:
    """The deepest entry on a dotted key's way, and its line. Names may hold dots."""
    if isinstance(node, MappingNode):
        entries = [(str(name.value), name, inner) for name, inner in node.value]
    elif isinstance(node, SequenceNode):
        entries = [(str(index), inner, inner) for index, inner in enumerate(node.value)]
    else:
        return None
    for name, marked, inner in sorted(entries, key=lambda entry: -len(entry[0])):
        if f"{key}.".startswith(f"{name}."):
            return _descend(inner, key[len(name) + 1 :]) or (inner, marked.start_mark.line + 1)
    return None


def _scalars(node: Node) -> Iterator[ScalarNode]:
    """Keys and values, the shallowest first."""
    level = [node]
    while level:
        yield from (x for x in level if isinstance(x, ScalarNode))
        level = [
            *(y for x in level if isinstance(x, MappingNode) for pair in x.value for y in pair),
            *(y for x in level if isinstance(x, SequenceNode) for y in x.value),
        ]
