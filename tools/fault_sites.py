"""Every one-token fault that can be planted in the SQL and the numerical code.

Python's faults are those of Cosmic Ray's operators. SQL is split by DuckDB's own tokenizer.
"""

import ast
import random
import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[1]
SUBJECTS = ("catalogue", "magnitudes", "intensity", "seismicity", "hazard", "location")
NUMERICAL = (
    *(f"src/potres/{name}/**/*.py" for name in (*SUBJECTS, "simulation", "study", "places")),
    *(f"src/potres/{name}.py" for name in ("calendars", "geodesy", "outliers")),
    "pipelines/sql/**/*.sql",
)
# Modules that draw, word, check an input's form, or read and write files, and compute nothing.
NOT_NUMERICAL = re.compile(
    r"(plot|beachballs|charts|drawing|site/map|page|wording|explain|notes|caveats|doubts|references"
    r"|description|_checks|read|read_\w+|nrml|specfem|hypo71|nonlinloc|bulletin|bulletin_picks"
    r"|station_files|station_lists|side_tables|naming|names|outputs|worker|allocation)\.py$"
)
# Of Cosmic Ray's replacements, the slips that a person could make. Most others only raise an error.
ARITHMETIC = ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "FloorDiv_Mul", "Pow_Mul", "Mod_FloorDiv")
MASKS = ("BitAnd_BitOr", "BitOr_BitAnd")
COMPARISONS = ("Lt_LtE", "Lt_Gt", "LtE_Lt", "LtE_GtE", "Gt_GtE", "Gt_Lt", "GtE_Gt", "GtE_LtE")
OPERATORS = (
    *(f"ReplaceBinaryOperator_{name}" for name in (*ARITHMETIC, *MASKS)),
    *(f"ReplaceComparisonOperator_{name}" for name in (*COMPARISONS, "Eq_NotEq", "NotEq_Eq")),
    "ReplaceUnaryOperator_USub_UAdd",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "NumberReplacer",
)
SQL_SWAPS = {
    "+": ["-"], "-": ["+"], "*": ["/"], "/": ["*"], "//": ["*"], "%": ["//"],
    "<": ["<=", ">"], "<=": ["<", ">="], ">": [">=", "<"], ">=": [">", "<="],
    "=": ["!="], "!=": ["="], "and": ["or"], "or": ["and"], "asc": ["desc"], "desc": ["asc"],
    "min": ["max"], "max": ["min"], "least": ["greatest"], "greatest": ["least"],
    "sin": ["cos"], "cos": ["sin"], "first": ["last"], "last": ["first"],
}  # fmt: skip
_SQL_TOKEN = re.compile(r"\d+\.?\d*(?:e-?\d+)?|\w+|->|:=|[<>!=]+|//|.")
# A star that selects columns, and the `and` of a range, are no operators.
_BEFORE_NO_OPERATOR = {"*": r"(select|[,.(])\s*$", "and": r"\bbetween\b((?!\band\b)[^\n])*\s*$"}


@dataclass(frozen=True)
class Fault:
    """`new` stands in the place of `old`, which begins at the character `offset` of the file."""

    path: str
    offset: int
    old: str
    new: str

    def planted_in(self, text: str) -> str:
        return text[: self.offset] + self.new + text[self.offset + len(self.old) :]

    def shown_in(self, text: str) -> str:
        marked = Fault(self.path, self.offset, self.old, f"«{self.old} → {self.new}»")
        line = text.count("\n", 0, self.offset)
        return f"{self.path}:{line + 1}: {marked.planted_in(text).splitlines()[line].strip()}"


def _without_arithmetic(text: str) -> set[tuple[int, int]]:
    """The lines and columns of annotations, error messages and formatted text."""
    places = set()
    for node in ast.walk(ast.parse(text)):
        own = node if isinstance(node, ast.Raise | ast.JoinedStr) else None
        for part in (own, getattr(node, "annotation", None), getattr(node, "returns", None)):
            if part is not None:
                start, end = (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)
                lines = range(start[0], end[0] + 1)
                places |= {(n, c) for n in lines for c in range(120) if start <= (n, c) < end}
    return places


def python_faults(path: str, text: str) -> Iterator[Fault]:
    from cosmic_ray.ast import ast_nodes, get_ast
    from cosmic_ray.plugins import get_operator

    operators = [get_operator(f"core/{name}")() for name in OPERATORS]
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    skipped = _without_arithmetic(text)

    def offset_of(position: tuple[int, int]) -> int:
        return starts[position[0] - 1] + position[1]

    for node, operator in product(ast_nodes(get_ast(text)), operators):
        for index, (start, end) in enumerate(operator.mutation_positions(node)):
            # The star before keyword-only arguments is taken for a product.
            if start in skipped or text.startswith("*,", offset_of(start)):
                continue
            before = text[offset_of(node.start_pos) : offset_of(start)].rstrip()
            after = text[offset_of(end) : offset_of(node.end_pos)]
            # An operator changes the node that it is given.
            changed = operator.mutate(deepcopy(node, {id(node.parent): node.parent}), index)
            new = changed.get_code(include_prefix=False).removeprefix(before).removesuffix(after)
            old = text[offset_of(start) : offset_of(end)]
            yield Fault(path, offset_of(start), old, new.strip())


def sql_faults(path: str, text: str) -> Iterator[Fault]:
    import duckdb

    # The tokenizer counts bytes.
    for offset, kind in duckdb.tokenize(text.encode("ascii", "replace").decode()):
        old = _SQL_TOKEN.match(text, offset)[0]
        if kind == duckdb.token_type.numeric_const:
            number = ast.literal_eval(old)
            yield from (Fault(path, offset, old, f"({number + step})") for step in (1, -1))
        elif kind == duckdb.token_type.comment:
            continue
        elif not re.search(_BEFORE_NO_OPERATOR.get(old, "(?!)"), text[:offset][-200:]):
            yield from (Fault(path, offset, old, new) for new in SQL_SWAPS.get(old, ()))


def files(within: tuple[str, ...] = ()) -> list[str]:
    """The files that faults are drawn from, or those of them whose path holds one of the texts."""
    found = {path.relative_to(ROOT).as_posix() for glob in NUMERICAL for path in ROOT.glob(glob)}
    numerical = (path for path in sorted(found) if not NOT_NUMERICAL.search(path))
    return [path for path in numerical if not within or any(text in path for text in within)]


def draw(seed: int, count: int, within: tuple[str, ...] = ()) -> list[Fault]:
    """Each token is as likely as any other, however many faults it can take."""
    by_token: dict[tuple[str, int], list[Fault]] = {}
    for path in files(within):
        faults_of = sql_faults if path.endswith(".sql") else python_faults
        for fault in faults_of(path, (ROOT / path).read_text(encoding="utf-8")):
            by_token.setdefault((path, fault.offset), []).append(fault)
    chance = random.Random(seed)
    tokens = chance.sample(sorted(by_token), min(count, len(by_token)))
    return [chance.choice(by_token[token]) for token in tokens]
