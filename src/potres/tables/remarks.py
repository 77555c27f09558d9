"""The one way by which remarks reach the user, of the command line or of Python."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from potres.errors import PotresError, PotresWarning, warn
from potres.tables.hints import for_python, reword_error
from potres.tables.notes import as_note, is_warning, kind_of, merged

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_collected: ContextVar[list[str] | None] = ContextVar("remarks", default=None)


@contextmanager
def collecting() -> Iterator[list[str]]:
    """What the block reports goes into this list, and no further."""
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)


def report(notes: Iterable[str]) -> None:
    """Hand remarks to the running command or public function, or raise the warnings among them.

    Call it from that function's own thread, since other threads do not see its list.
    """
    if (collected := _collected.get()) is not None:
        collected.extend(notes)
        return
    for note in merged(filter(is_warning, notes)):
        warn(PotresWarning(str(note)))


def _attach(result: Any, notes: list[str]) -> None:
    if isinstance(getattr(result, "attrs", None), dict):
        result.attrs["notes"] = list(notes)
    elif isinstance(getattr(result, "notes", None), list):
        result.notes[:] = [note for note in notes if kind_of(note) != "bad_row"]


def _own_notes(result: Any) -> list[str]:
    is_frame = hasattr(result, "attrs")
    return own if not is_frame and isinstance(own := getattr(result, "notes", None), list) else []


def reporting(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a public function pass on every remark of its work.

    The remarks are those that the function reports, adds to its argument `notes`, or returns in
    `notes`. All end up in that argument, and in the result's `notes` or a frame's `attrs["notes"]`.
    If a user called the function directly, its warnings are raised, and its remarks and errors name
    its arguments instead of the command line's options.
    """
    signature = inspect.signature(function)

    def worded(text: str) -> str:
        return for_python(text, signature.parameters)

    @wraps(function)
    def public(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        is_outermost = _collected.get() is None
        call = signature.bind(*args, **kwargs)
        given = call.arguments.get("notes")
        try:
            with collecting() as notes:
                if "notes" in signature.parameters:
                    call.arguments["notes"] = notes
                result = function(*call.args, **call.kwargs)
        except PotresError as error:
            if given is not None:
                given.extend(notes)
            if is_outermost:
                reword_error(error, worded)
            else:
                report(notes)
            raise
        notes = list(dict.fromkeys([*notes, *_own_notes(result)]))
        if is_outermost:
            notes = [note.with_cause(worded(note.cause)) for note in map(as_note, notes)]
        if given is not None:
            given.extend(notes)
        _attach(result, notes)
        report(notes)
        return result

    return public
