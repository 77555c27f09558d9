"""Rewording the options that messages name, for another command, Python or a source.yaml."""

import json
import re
import shlex
from collections.abc import Callable, Collection, Mapping
from inspect import Parameter
from typing import Any

from potres.errors import InputError, PotresError

# Spells an option, given its name, its value and its side table. None if it has no equivalent.
_Speller = Callable[[str, Any, str | None], str | None]
_FLAG = re.compile(r"(?<![^\s(])--([a-z][a-z0-9]*(?:-[a-z0-9]+)*)(?![\w=])")
_WORD = r"(?:'[^']*'|\"[^\"]*\"|[^\s'\"])*(?:'[^']*'|\"[^\"]*\"|[^\s'\".,;:)])"
_PROSE = r"(?:and|or|to|if|for|with|is|names|sets|takes|gives|chooses|keeps)\b"
# Options whose value may be an ordinary word.
_WITH_WORD = (
    "rules|model|date-order|edition|event-type|method|windows|kind|form|columns|kernel|soil|geology"
    "|takeoff-from"
)
_MAPS = re.compile(rf"(?:(?<![^\s(])--map (?=[^\s']*(?:'[^']*)?=){_WORD}(?: (?=--map ))?)+")
_OPTION = re.compile(
    rf"(?<![^\s(])--({_WITH_WORD}) (?!{_PROSE})({_WORD})"
    rf"|{_FLAG.pattern}(?: (?=[A-Z\d+]|-\d|[^\s]*[\w)](?:=|::?)\w)({_WORD}))?"
)
# A clause that quotes a whole command line is valid in any context, and is kept.
_COMMAND = re.compile(r"`[^`]*`|(?<!\S)potres [a-z-]+ --")
_TABLE_OPTIONS = {
    "map": "column_map",
    "columns": "columns",
    "date-order": "date_order",
    "timezone": "timezone",
    "encoding": "encoding",
    "sheet": "sheet",
    "bad-rows": "skip_bad_rows",
}
_READ_OPTIONS = {
    "source": "source",
    "magnitude-type": "magnitude_type",
    "event-type": "event_type",
    "keep-induced": "keep_induced",
}
_OTHER_NAMES = {
    "grid": ("box",),
    "site": ("sites",),
    "year": ("start_years", "years"),
    "clear": ("cleared",),
    "source": ("sources",),
    "events": ("known_events", "known"),
    "ignore-magnitude-errors": ("magnitude_errors",),
}
_FUNCTIONS = {
    **{name: name for name in ("read", "unify", "decluster", "calibrate", "locate", "events")},
    "completeness": "estimate_completeness",
    "recurrence": "estimate_recurrence",
    "smooth": "smooth_seismicity",
    "intensity": "analyse_intensities",
    "hazard": "compute_hazard",
}


def _without(text: str, lacks: Callable[[str], bool]) -> str:
    """Drop the clauses that name an option for which `lacks` is true, except the first clause.

    The first states the cause, so the message needs it.
    """
    parts = re.split(r"((?<=[.?])\s+|[;:] |, (?=or |see |and give )| (?=\(see ))", text)
    kept = parts[0]
    for joint, clause in zip(parts[1::2], parts[2::2], strict=True):
        if _COMMAND.search(clause) or not any(map(lacks, _FLAG.findall(clause))):
            kept += (" " if kept.endswith(".") and joint.strip() else joint) + clause
        elif clause.endswith(".") and not kept.endswith((".", "?")):
            kept += "."
    return kept


def for_command(text: str, options: Collection[str]) -> str:
    """Without the hints that a command with these options cannot follow."""
    return _without(text, lambda flag: f"--{flag}" not in options)


def _argument(flag: str, parameters: Collection[str]) -> str | None:
    name = flag.replace("-", "_")
    with_unit = (each for each in parameters if re.fullmatch(rf"{name}_\w{{1,3}}", each))
    return next(
        (each for each in (name, *with_unit, *_OTHER_NAMES.get(flag, ())) if each in parameters),
        None,
    )


def _literal(value: str) -> str:
    if re.fullmatch(r"-?[\d.]+", value):
        return value
    is_numbers = re.fullmatch(r"-?[\d.]+(,-?[\d.]+)+", value)
    return f"({value.replace(',', ', ')})" if is_numbers else repr(value)


def _split_table(value: str) -> tuple[str | None, str]:
    table, _, rest = value.partition("::")
    return (table, rest) if rest else (None, value)


def _in_options(setting: str, table: str | None, holder: str) -> str:
    if table:
        return f"options={holder}(tables={{{table!r}: TableOptions({setting})}})"
    return f"options={holder}({setting})"


def _setting(flag: str, value: Any) -> tuple[str, Any]:
    """The field of `ReadOptions` for an option, and its value if there is one."""
    name = (_TABLE_OPTIONS | _READ_OPTIONS)[flag]
    if flag in ("bad-rows", "keep-induced"):
        return name, True
    if flag == "magnitude-type" and "=" in (value or ""):
        return "magnitude_labels", dict([value.rsplit("=", 1)])
    return name, value.split(",") if value and flag == "columns" else value


def _unquoted(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError:
        return text.split()


def _respelled(text: str, spell: _Speller) -> str:
    """Replace each option by what `spell` gives, or drop its clause if that is None."""

    def maps(match: re.Match[str]) -> str:
        items = [_split_table(word) for word in _unquoted(match[0]) if word != "--map"]
        pairs: dict[str, str] = {}
        for number, (_, item) in enumerate(items, 1):
            header, _, name = item.rpartition("=")
            # The placeholder COLUMN may occur several times, so it is numbered to keep the keys
            # apart.
            pairs[f"{header}{number}" if header in pairs else header] = name
        return spell("map", pairs, items[0][0]) or match[0]

    def option(match: re.Match[str]) -> str:
        flag, given = match[1] or match[3], match[2] or match[4]
        table, value = _split_table(" ".join(_unquoted(given))) if given else (None, None)
        return spell(flag, value, table) or match[0]

    text = _without(text, lambda flag: spell(flag, None, None) is None)
    pieces = re.split(r"(`[^`]*`)", text)
    pieces[::2] = [_OPTION.sub(option, _MAPS.sub(maps, piece)) for piece in pieces[::2]]
    return "".join(pieces)


def for_python(text: str, parameters: Mapping[str, Parameter]) -> str:
    """With the arguments of a function in place of options, and functions in place of commands."""
    annotation = str(parameters["options"].annotation) if "options" in parameters else ""
    holder = "ReadOptions" if "ReadOptions" in annotation else "TableOptions"
    reading = _TABLE_OPTIONS | (_READ_OPTIONS if holder == "ReadOptions" else {})

    def spell(flag: str, value: Any, table: str | None) -> str | None:
        if name := _argument(flag, parameters):
            if isinstance(default := parameters[name].default, bool):
                return f"{name}={not default}"
            return f"{name}={_literal(value)}" if value else f"`{name}`"
        if not annotation or flag not in reading:
            return None
        name, value = _setting(flag, value)
        return _in_options(f"{name}={'...' if value is None else repr(value)}", table, holder)

    text = re.sub(
        r"`potres (\w+)`", lambda m: f"potres.{f}" if (f := _FUNCTIONS.get(m[1])) else m[0], text
    )
    return _respelled(text, spell) if "--" in text else text


def for_source_file(text: str) -> str:
    """With the settings of a source.yaml in place of options, for a file that a build reads."""

    def spell(flag: str, value: Any, table: str | None) -> str | None:
        if flag not in _TABLE_OPTIONS | _READ_OPTIONS or flag == "bad-rows":
            return None
        name, value = _setting(flag, value)
        name = "map" if flag == "map" else name
        line = name if value is None else f"{name}: {json.dumps(value, ensure_ascii=False)}"
        return f"`{line}` in the source.yaml beside the file"

    return _respelled(text, spell) if "--" in text else text


def reword_error(error: PotresError, worded: Callable[[str], str]) -> None:
    if isinstance(error, InputError):
        error.cause = worded(error.cause)
        error.args = (error.path, error.cause, error.line)
    elif len(error.args) == 1 and isinstance(error.args[0], str):
        error.args = (worded(error.args[0]),)
