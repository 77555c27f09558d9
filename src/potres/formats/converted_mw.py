"""Finding out whether a column of Mw was measured, or converted from the reported magnitude."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres.formats.misleading import TYPED_MAGNITUDES
from potres.formats.vocabulary import strength_family
from potres.tables.columns import Columns
from potres.tables.findings import Findings
from potres.tables.own_outputs import own_headers
from potres.tables.values import Numbers, parse_numbers

# With the rows sorted by their reported magnitude, a converted Mw rises with it in nearly every
# step from row to row. A measured Mw scatters, and does so in only about half.
_LEAST_SHARE = 0.9
_ENOUGH_STEPS = 12
_STEEPEST_SLOPE = 2


def _numbers(table: Columns, name: str) -> Numbers:
    # Bad cells are ignored here, since they are reported when the column is parsed later.
    return parse_numbers(
        table.cells[name], name, Findings(table.findings.path, table.findings.lines)
    )


def _steps_of_a_relation(
    reported: Numbers, mw: Numbers, types: NDArray[np.int64]
) -> NDArray[np.bool_]:
    """For each step to the next larger magnitude of a type: whether Mw changes as by a formula."""
    order = np.lexsort((reported, types))
    step, mw_step = np.diff(reported[order]), np.diff(mw[order])
    # Rounding may add a tenth.
    most = np.where(step > 0, _STEEPEST_SLOPE * step + 0.1, 0)
    follows = (mw_step > -1e-6) & (mw_step < most + 1e-6)
    return follows[np.diff(types[order]) == 0]


def _has_hundredths(values: Numbers) -> bool:
    return bool((np.abs(values - values.round(1)) > 1e-6).any())


def _judge_beside_types(table: Columns, mw: Numbers) -> None:
    labels = table.cells["magnitude_type"].fill_null("").dictionary_encode()
    families = [(strength_family(label) or ("",))[0] for label in labels.dictionary.to_pylist()]
    types, reported = labels.indices.to_numpy(), _numbers(table, "magnitude")
    family = np.array(families)[types]
    is_other = np.isfinite(reported) & ~np.isin(family, ["Mw", ""])
    both = is_other & (mw > 0)
    follows = _steps_of_a_relation(reported[both], mw[both], types[both])
    is_sure = len(follows) >= _ENOUGH_STEPS
    is_filled = both.sum() >= _LEAST_SHARE * is_other.sum()
    if not both.any() or follows.sum() < _LEAST_SHARE * len(follows) or not (is_sure or is_filled):
        return
    header, hint = table.header("mw"), table.options.hint
    keep, drop = hint("--map", f"{header}=mw"), hint("--map", f"{header}=ignore")
    copies_mw = ((family == "Mw") & (mw == reported)).any()
    is_finer = _has_hundredths(mw[both]) and not _has_hundredths(reported[both])
    if is_sure or copies_mw or is_finer:
        is_copy = (family == "Mw") & (mw == reported)
        table.cells["mw"] = pc.if_else(
            both | is_copy, pa.scalar(None, pa.string()), table.cells["mw"]
        )
        what = (
            f"{header!r} looks converted from the reported magnitude, which is used instead. "
            f"To use it all the same, give {keep}"
        )
    else:
        what = (
            f"{header!r} is taken as measured, but may be converted from the reported magnitude. "
            f"If it is, give {drop}"
        )
    table.findings.count(both, what, "caution", "warning")


def _judge_beside_column(table: Columns, mw: Numbers, name: str) -> None:
    """Only warn, since the file does not say which of the two columns was converted."""
    other = _numbers(table, name)
    both = (mw > 0) & (other > 0)
    follows = _steps_of_a_relation(other[both], mw[both], np.zeros(both.sum(), np.int64))
    if len(follows) >= _ENOUGH_STEPS and follows.all() and (mw != other)[both].any():
        header = table.header("mw")
        table.findings.count(
            both,
            f"{header!r} is taken as measured, but follows {table.header(name)!r} exactly. "
            f"If it is converted, give {table.options.hint('--map', f'{header}=ignore')}",
            "caution",
            "warning",
        )


def judge_mw(table: Columns) -> None:
    """Ignore a column `mw` that looks converted, or warn of it.

    Our own outputs are trusted, and so is a column that the user has mapped.
    """
    others = [n for n in ("magnitude", *TYPED_MAGNITUDES) if n != "mw" and n in table]
    if "mw" not in table or not others or table.is_mapped("mw") or own_headers(table.grid.headers):
        return
    mw = _numbers(table, "mw")
    if "magnitude" in table and "magnitude_type" in table:
        _judge_beside_types(table, mw)
    else:
        for name in others:
            _judge_beside_column(table, mw, name)
