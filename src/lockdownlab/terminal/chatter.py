"""Keep Snakemake's account of each job off the screen. Its log file still has everything."""

import logging
import os
import re
from collections.abc import Callable
from typing import Any

VERBOSE = "LOCKDOWNLAB_VERBOSE"
"""The environment variable that asks for Snakemake's own output."""

_NEWS = re.compile(r"Creating conda env|Trying to restart|Terminating|Will exit|Waiting at most")
_SAID_BETTER = re.compile(
    r"Exiting because a job execution failed|Error in group|Removing output files"
    r"|.*At least one job did not complete|.*CalledProcessError",
    re.DOTALL,
)


def wants_snakemake_output(settings: Any) -> bool:
    """Whoever sets one of Snakemake's options for its output means that output."""
    options = ("verbose", "printshellcmds", "debug_dag", "quiet", "log_handler_settings")
    is_asked = os.environ.get(VERBOSE, "") not in ("", "0")
    return is_asked or any(getattr(settings, option, None) for option in options)


def hide_chatter(logger: logging.Logger, before_writing: Callable[[], None]) -> None:
    """Let through only news of long waits, and warnings and errors of Snakemake's own."""
    seen: set[str] = set()

    def is_shown(record: logging.LogRecord) -> bool:
        text, event = str(record.msg), getattr(getattr(record, "event", None), "name", "")
        if record.levelno < logging.WARNING:
            matters = bool(_NEWS.match(text))
        else:
            matters = event != "JOB_ERROR" and not _SAID_BETTER.match(text)
        if not matters or text in seen:
            return False
        seen.add(text)
        before_writing()
        return True

    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(is_shown)
