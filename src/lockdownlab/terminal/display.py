"""A run's progress: one line that redraws itself on a terminal, and a few lines in a file."""

import os
import shutil
import threading
import time
from typing import TextIO

from lockdownlab.terminal.remaining import Schedule
from lockdownlab.terminal.words import counted, duration

_LINES_IN_A_FILE = 8
_BAR = 20
_ERASE = "\r\033[K"


class ProgressLine:
    """Takes the jobs' starts and ends, from any thread."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.is_live = stream.isatty() and os.environ.get("TERM") != "dumb"
        self.schedule = Schedule({}, 1)
        self._began = time.monotonic()
        self._lock, self._ended = threading.RLock(), threading.Event()

    def begin(self, schedule: Schedule) -> None:
        self.schedule, self._began = schedule, time.monotonic()
        self._say(f"Running {counted(len(schedule.work), 'job')}. Each writes its log to logs/.")
        if self.is_live:
            threading.Thread(target=self._redraw, daemon=True).start()

    def started(self, job: int) -> None:
        with self._lock:
            if job in self.schedule.work:
                self.schedule.start(job, time.monotonic())

    def finished(self, job: int) -> None:
        with self._lock:
            if job not in self.schedule.work:
                return
            self.schedule.finish(job, time.monotonic())
            done, total = len(self.schedule.took), len(self.schedule.work)
            is_due = done * _LINES_IN_A_FILE // total > (done - 1) * _LINES_IN_A_FILE // total
            if is_due and done < total and not self.is_live:
                self._say(f"{done:,} of {total:,} jobs done, {self._time_left()}")

    def failed(self, job: int) -> None:
        with self._lock:
            if self.schedule.running.pop(job, None) is not None:
                self._say(f"Failed: {self.schedule.work[job].name}")

    def end(self) -> None:
        with self._lock:
            if self.schedule.work and not self._ended.is_set():
                self._ended.set()
                self.schedule.remember()
                done, seconds = len(self.schedule.took), time.monotonic() - self._began
                self._say(f"Ran {counted(done, 'job')} in {duration(seconds)}.")

    def clear(self) -> None:
        """Make room for a line of someone else's."""
        if self.is_live:
            self._write(_ERASE)

    def _redraw(self) -> None:
        while not self._ended.wait(0.5):
            with self._lock:
                if not self._ended.is_set():
                    # A line that wraps could not be erased.
                    self._write(_ERASE + self._line()[: shutil.get_terminal_size().columns - 1])

    def _line(self) -> str:
        schedule, now = self.schedule, time.monotonic()
        spent, left = now - self._began, schedule.seconds_left(now)
        filled = 0 if left is None else round(_BAR * spent / (spent + left))
        names = [schedule.work[job].name for job in schedule.running]
        doing = "".join(f"  {name}" for name in names[:1])
        more = f" and {len(names) - 1} more" if len(names) > 1 else ""
        count = f"{len(schedule.took):,}/{len(schedule.work):,}"
        return f"[{'#' * filled:.<{_BAR}}] {count}, {self._time_left()}{doing}{more}"

    def _time_left(self) -> str:
        left = self.schedule.seconds_left(time.monotonic())
        if left is None:
            return "estimating the time left"
        rounded = 5 * max(1, round(left / 5)) if left < 57 else 60 * round(left / 60)
        return f"about {duration(rounded)} left"

    def _say(self, line: str) -> None:
        self.clear()
        self._write(line + "\n")

    def _write(self, text: str) -> None:
        try:
            self.stream.write(text)
            self.stream.flush()
        except OSError:
            self.is_live = False  # a closed terminal or pipe must not end the work
