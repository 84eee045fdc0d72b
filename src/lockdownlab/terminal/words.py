"""Wording and layout that the terminal's messages share."""

import os
import shutil
import textwrap
from collections.abc import Iterable
from typing import TextIO


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}" if number == 1 else f"{number:,} {thing}s"


def duration(seconds: float) -> str:
    """Such as '40 s', '3 min 5 s' or '2 h 10 min'."""
    minutes, rest = divmod(round(seconds), 60)
    parts = [(minutes // 60, "h"), (minutes % 60, "min"), (rest if minutes < 60 else 0, "s")]
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 s"


def show(lines: Iterable[str], stream: TextIO) -> None:
    """Print lines, wrapped for a terminal. Users' text cannot steer it or fail to be encoded."""
    lines = ["".join(x if x.isprintable() else " " for x in line) for line in lines]
    if stream.isatty():
        width = min(shutil.get_terminal_size().columns, 110)
        lines = [_wrapped(line, width) for line in lines]
    encoding = stream.encoding or "utf-8"
    try:
        print(
            "\n".join(lines).encode(encoding, "replace").decode(encoding), file=stream, flush=True
        )
    except BrokenPipeError:
        # As after `| head`. Python would fail again when it flushes the stream at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _wrapped(line: str, width: int) -> str:
    indent = " " * (len(line) - len(line.lstrip(" -")))
    return textwrap.fill(
        line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
