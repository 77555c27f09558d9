"""What a stage, which DVC runs as a process of its own, tells the build that started it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from potres.errors import PotresError
from potres.progress import LISTENING
from potres.tables.hints import for_source_file, reword_error
from potres.tables.notes import as_note
from potres.tables.remarks import collecting, report

# Under a bare `dvc repro` no build listens, and a stage prints plain text instead.
_MARK = "potres-message: "


def _tell(kind: str, content: Any) -> None:
    print(_MARK + json.dumps([kind, content], default=int), flush=True)


def message_in(line: str) -> tuple[str, Any]:
    """The kind ("result", "note" or "error") and content of a line of output, or else "text"."""
    _, mark, message = line.partition(_MARK)
    kind, content = json.loads(message) if mark else ("text", line)
    return kind, content


def tell_result(text: str) -> None:
    """A build shows the lines that are not indented, and logs all."""
    if LISTENING in os.environ:
        _tell("result", text)
    else:
        print(text, flush=True)


@contextmanager
def to_build() -> Iterator[None]:
    """The block's remarks and errors name a source's settings, since a stage has no options."""
    notes: list[str] = []
    try:
        with collecting() as notes:
            yield
    except PotresError as error:
        reword_error(error, for_source_file)
        if LISTENING in os.environ:
            _tell("error", str(error))
        raise
    finally:
        worded = [note.with_cause(for_source_file(note.cause)) for note in map(as_note, notes)]
        if LISTENING in os.environ:
            for note in worded:
                _tell("note", vars(note))
        else:
            report(worded)
