"""The ground-motion equations that a user names or gives."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from potres.errors import InputError, PotresError
from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.bulajic import Bulajic2022
from potres.hazard.equations.regions import ESHM20_TREE, GroundMotion, for_crust
from potres.hazard.equations.sadigh import Sadigh1997
from potres.hazard.ground_motion import AKKAR, log_pga_on_rock, paper_table
from potres.hazard.read_trees import branch_sets, ground_motion_of, has_equations, is_tree
from potres.tables.columns import read_columns
from potres.tables.contracted import typed_table
from potres.tables.findings import Findings
from potres.tables.grid import header_key
from potres.tables.inputs import Input, as_file
from potres.tables.notes import Note, warning
from potres.tables.options import TableOptions, for_side_table
from potres.tables.remarks import report
from potres.tables.schemas import fields
from potres.tables.values import parse_numbers

_OWN_FORMS = {
    AKKAR: for_crust(Akkar2014(is_adaptive=True)),
    "sadigh1997": for_crust(Sadigh1997()),
    ESHM20_TREE.name: ESHM20_TREE,
}
NAMES = ("eq3", "eq4", "eq5", "eq6", *_OWN_FORMS)
# Beyond this distance, the equations of Bulajić et al. (2022) give several times the recorded PGA.
_PAPER_DATA_KM = 100.0
_COEFFICIENTS = ["c1", "c2", "c3", "r0_km"]
_CHOICES = f"The model is {', '.join(NAMES)}, a logic tree, or a table of one equation"
# Wide limits for the median of M 6 at 20 km, which is near 0.1 g, and for a sigma in log10.
_LIKELY_PGA_G, _LIKELY_SIGMA = (0.015, 0.6), 0.55


def is_named(model: Input) -> bool:
    """A name wins over a file that is called so."""
    return isinstance(model, str) and model in NAMES


def _is_tree(model: Input) -> bool:
    return isinstance(model, str | Path) and Path(model).is_file() and is_tree(Path(model))


def is_table(model: Input) -> bool:
    return not (model is None or is_named(model) or _is_tree(model))


def read_equations(given: Input, options: TableOptions | None, side: str) -> pd.DataFrame:
    """A user's table of equations, with the reach of their records, or a blank for it."""
    findings = Findings(as_file(given, side))
    columns = read_columns(
        findings, "ground_motion_equations", for_side_table(options, side, findings.path)
    )
    [name] = fields("fitted_reach")
    reach = pd.Series(np.nan, findings.lines)
    for position in list(columns.unused):
        if header_key(columns.grid.headers[position]) == header_key(name):
            reach[:] = parse_numbers(columns.unused.pop(position), name, findings)
    table = typed_table(columns)
    report(findings.notes)
    return table.assign(**{name: reach})


def equation_doubts(equation: Any) -> list[str]:
    """The signs that an equation does not give log10 of the PGA in g."""
    doubts = []
    if equation["c2"] <= 0 or equation["c3"] >= 0:
        doubts.append("its PGA does not rise with magnitude and fall with distance")
    median = 10 ** np.clip(log_pga_on_rock(equation, 6, 20, 10), -99, 99)
    if not _LIKELY_PGA_G[0] < median < _LIKELY_PGA_G[1]:
        doubts.append(f"it gives {median:.2g} g for M 6 at 20 km, where about 0.1 g is usual")
    if equation["sigma"] > _LIKELY_SIGMA:
        doubts.append(f"its sigma is {equation['sigma']:.2f} in log10, where 0.3 is usual")
    return doubts


def _of_paper_form(model: Input, options: TableOptions | None) -> tuple[GroundMotion, list[Note]]:
    paper = paper_table("ground_motion_equations")
    if is_named(model):
        table = paper[paper["equation"] == model]
    elif isinstance(model, str) and not Path(model).exists():
        raise PotresError(f"{_CHOICES}, but there is no {model}.")
    else:
        table = read_equations(model, options, "model")
    if len(table) != 1:
        raise PotresError(f"{_CHOICES}, but this one has {len(table)}.")
    equation = dict(table.iloc[0])
    if pd.isna(equation.get("data_reach_km")):
        is_papers = (paper[_COEFFICIENTS] == table[_COEFFICIENTS].iloc[0]).all(axis=1).any()
        equation["data_reach_km"] = _PAPER_DATA_KM if is_papers else np.inf
    notes = [] if pd.isna(equation["note"]) else [Note(f"the equation: {equation['note']}")]
    if doubts := equation_doubts(equation):
        cause = f"the equation is doubtful: {', and '.join(doubts)}"
        notes.append(warning(f"{cause}. It must give log10 of the PGA in g"))
    return for_crust(Bulajic2022(equation)), notes


def load_motion(
    model: Input, options: TableOptions | None, own: GroundMotion | None
) -> tuple[GroundMotion, list[Note]]:
    """The equations, and the remarks on them. `own` are those that came with the sources."""
    if model is None:
        return (own, []) if own else _of_paper_form(NAMES[0], options)
    if is_named(model):
        return (_OWN_FORMS[model], []) if model in _OWN_FORMS else _of_paper_form(model, options)
    if not _is_tree(model):
        return _of_paper_form(model, options)
    if not has_equations(sets := branch_sets(Path(model))):
        raise InputError(model, "this is a tree of sources. --model takes a tree of equations.")
    return ground_motion_of(sets, Path(model)), []
