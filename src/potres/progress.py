"""Saying what a long command is doing, a line to a step, on standard error."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from shutil import get_terminal_size

# A build sets this variable for its stages, whose output it reads.
LISTENING = "POTRES_BUILD"


class Steps:
    """Numbered steps. In a terminal, the line of the running step shows its time as it passes."""

    def __init__(self, total: int | None) -> None:
        self.total, self.number = total, 0
        # What the running step says of itself, such as how much it has downloaded.
        self.detail = ""
        self._line, self._began = "", 0.0
        self._ticker: threading.Thread | None = None
        self._is_over = threading.Event()

    def skip(self) -> None:
        self.number += 1

    def begin(self, what: str) -> None:
        self.end()
        self.number += 1
        place = f"{self.number}/{self.total}" if self.total else self.number
        self._line, self._began, self.detail = f"[{place}] {what} ...", time.monotonic(), ""
        _write(self._line)
        if sys.stderr.isatty():
            self._is_over.clear()
            self._ticker = threading.Thread(target=self._tick, daemon=True)
            self._ticker.start()

    def end(self, outcome: str = "") -> None:
        """Finish the running step's line, with its time unless there is another outcome."""
        if not self._line:
            return
        if self._ticker:
            self._is_over.set()
            self._ticker.join()
            self._ticker = None
            _write(f"\r\x1b[K{self._line}")
        _write(f" {outcome or self._elapsed()}\n")
        self._line = ""

    def say(self, text: str) -> None:
        """A result, under its step."""
        self.end()
        _write(f"      {text}\n")

    def _elapsed(self) -> str:
        return f"{time.monotonic() - self._began:.0f} s"

    def _tick(self) -> None:
        while not self._is_over.wait(0.5):
            line = f"{self._line} {self._elapsed()} {self.detail}"
            # A line that wraps could not be written over.
            _write(f"\r\x1b[K{line[: get_terminal_size().columns - 1]}")


def _write(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


@contextmanager
def steps(total: int | None) -> Iterator[Steps]:
    shown = Steps(total)
    try:
        yield shown
    except BaseException:
        shown.end("stopped")
        raise
    shown.end()
