"""A relation for a rulebook, from the events that two sources share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from potres.catalogue import calibration_checks as checks
from potres.catalogue.chi_square import ChiSquareFit, chi_square_fit
from potres.database import Connection
from potres.errors import PotresError
from potres.files import PathLike
from potres.formats.vocabulary import INTENSITY_TYPES, strength_family
from potres.tables.frames import conform, from_arrow, validate
from potres.tables.notes import tally

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Grünthal et al. (2009) take intensities to err by 0.5 and magnitudes by 0.3. They leave out events
# shallower than 5 km, where an error in depth changes log h most.
_INTENSITY_ERROR_RATIO = 5 / 3
_LEAST_DEPTH_KM = 5
_MEASURED = "select event_id, time_s, mw as y from measured"
_NAMED = """
    select event_id, time_s, if(strength_type = 'M0', mw, strength) as y from event_strengths
    where lower(source) = lower($to_source)
        and (strength_type = $to_type or ($to_type = 'Mw' and strength_type = 'M0'))
    qualify row_number() over (partition by event_id order by strength_type desc) = 1
"""


@dataclass(frozen=True)
class Calibration:
    """The result of `calibrate`.

    relation: one row for a rulebook's relations.csv, with its error equation.
    pairs: `event_id`, `x`, `y`, `depth_km`, `is_held_out`, the `predicted` y with its `sigma`,
        and `is_outlier`.
    notes: the remarks on the pairs and on the fit.
    rulebook: the folder of the project's rulebook, if the relation was put into one.
    edition: the edition whose sources were compared, in that case.
    """

    relation: pd.DataFrame
    pairs: pd.DataFrame
    _fit: ChiSquareFit = field(repr=False)
    _labels: tuple[str, str] = field(repr=False)
    notes: list[str] = field(default_factory=list)
    rulebook: Path | None = None
    edition: str | None = None

    def __repr__(self) -> str:
        formula = self.summary().splitlines()[0]
        return f"<Calibration: {formula}, from {len(self.pairs):,} pairs; {tally(self.notes)}>"

    def summary(self) -> str:
        row, sigma = self.relation.iloc[0], self.pairs["sigma"]
        terms = {
            "c2": f" {row['from_type']}²",
            "c1": f" {row['from_type']}",
            "c_log_depth": " log h",
            "c0": "",
        }
        formula = " ".join(f"{row[c]:+.4g}{unit}" for c, unit in terms.items() if pd.notna(row[c]))
        lines = [
            f"{row['relation']}: {row['to_type']} = {formula.removeprefix('+')}",
            f"{row['note']} Valid from {row['valid_min']:g} to {row['valid_max']:g}; "
            f"sigma {sigma.min():.2f} to {sigma.max():.2f}.",
        ]
        judged = self.pairs[self.pairs["is_held_out"]]
        if len(judged):
            error = judged["predicted"] - judged["y"]
            lines.append(
                f"On {len(judged)} held-out events: "
                f"bias {error.mean():+.2f}, scatter {error.std():.2f}."
            )
        return "\n".join(lines)

    def figure(self, path: PathLike | None = None) -> "Figure":
        """The pairs, the fit and its 68% prediction bounds. With a `path`, it is saved too."""
        from potres.catalogue.calibration_plot import plot_calibration

        title = self.summary().splitlines()[0]
        return plot_calibration(
            self.pairs, self._fit, self._labels, title, Path(path) if path else None
        )

    def plot(self, path: PathLike) -> None:
        """Save the figure at `path`."""
        self.figure(path)


def source_and_type(text: str) -> tuple[str, str]:
    source, _, label = text.rpartition(":") if ":" in text else (text, "", "Mw")
    return source, (strength_family(label) or (label,))[0]


def relation_name(words: str) -> str:
    return re.sub(r"^[^a-z]+|[^a-z0-9]+", "_", words.lower()).strip("_")


def _pairs(
    connection: Connection,
    given: str,
    wanted: str | None,
    polygons: Sequence[str],
    years: Sequence[int],
) -> pd.DataFrame:
    source, label = source_and_type(given)
    parameters: dict[str, object] = {"source": source, "label": label, "polygons": list(polygons)}
    parameters |= {"first": years[0], "last": years[1]}
    if wanted:
        parameters |= dict(zip(("to_source", "to_type"), source_and_type(wanted), strict=True))
    query = f"""
        select given.event_id, given.strength as x, y, depth_km,
            is_held_out(wanted.time_s) as is_held_out
        from event_strengths as given
        join ({_NAMED if wanted else _MEASURED}) as wanted using (event_id)
        where (lower(source) = lower($source) or $source = '*')
            and strength_type = $label and y is not null
            and (len($polygons::varchar[]) = 0 or polygon in $polygons::varchar[])
            and year between $first and $last {"" if wanted else "and not is_circular"}
        order by wanted.time_s, given.entry_id
    """
    pairs = from_arrow(connection.sql(query, params=parameters).to_arrow_table())
    if pairs.empty:
        present = connection.sql(
            "select distinct source || ':' || strength_type from event_strengths order by 1"
        )
        names = [name for (name,) in present.fetchall()]
        cause = f"No event has both {given} and {wanted or 'a moment tensor'}."
        # The list helps only where a name may be mistyped.
        if wanted or given not in names:
            cause += f" There are: {', '.join(names[:40])}."
        raise PotresError(cause)
    return pairs


def fit_relation(
    connection: Connection,
    given: str,
    wanted: str | None = None,
    *,
    form: str | None,
    polygons: Sequence[str],
    error_ratio: float | None = None,
    hold_out: bool,
    name: str | None,
    years: Sequence[int] | None = None,
    keep_outliers: bool,
) -> Calibration:
    """`potres.calibrate`, on a database that has the tables of `unify` and of the SQL `pairs`."""
    pairs = _pairs(connection, given, wanted, polygons, years or (-9999, 9999))
    from_type, to_type = source_and_type(given)[1], source_and_type(wanted or "")[1]
    is_intensity = from_type in INTENSITY_TYPES
    form = form or ("intensity" if is_intensity else "linear")
    if error_ratio is None:
        error_ratio = _INTENSITY_ERROR_RATIO if is_intensity else 1
    if form == "intensity":
        pairs = pairs[pairs["depth_km"] >= _LEAST_DEPTH_KM].reset_index(drop=True)
    x, y = pairs["x"].to_numpy(), pairs["y"].to_numpy()
    log_depth = np.log10(pairs["depth_km"].to_numpy()) if form == "intensity" else np.zeros(len(x))
    held_out = pairs["is_held_out"].to_numpy(bool) & hold_out
    is_outlier = np.zeros(len(x), bool)
    if not keep_outliers:
        seen = x[~held_out], y[~held_out], log_depth[~held_out]
        is_outlier[~held_out] = checks.outlying_pairs(*seen, form, error_ratio)
    used = ~held_out & ~is_outlier
    fit = chi_square_fit(x[used], y[used], log_depth[used], form, error_ratio)
    pairs = pairs.assign(
        is_held_out=held_out,
        predicted=fit.predict(x, log_depth),
        sigma=fit.sigma(x, log_depth),
        is_outlier=is_outlier,
    )
    doubts = checks.doubts(pairs[used], fit, form)

    numbers = dict(zip(("c0", "c1", "c2", "c_log_depth"), fit.coefficients, strict=True))
    numbers |= fit.error_equation()
    region = f" in {', '.join(polygons)}" if polygons else ""
    region += f", {years[0]} to {years[1]}" if years else ""
    row = {
        "relation": name or relation_name(given),
        "from_type": from_type,
        "to_type": to_type,
        "form": "polynomial",
        **{k: float(f"{v:.6g}") for k, v in numbers.items() if v or k in ("c0", "c1", "v0")},
        "valid_min": x[used].min(),
        "valid_max": x[used].max(),
        "reference": "potres calibrate",
        "note": f"{form.capitalize()} fit of {wanted or 'moment tensors'} on {given}{region}, "
        f"from {used.sum()} events{' of even days' if hold_out else ''}."
        + "".join(f" Doubt: {note.split('. ')[0].rstrip('.')}." for note in doubts),
    }
    labels = (given, wanted or "Mw of moment tensors")
    relation = validate("relations", conform("relations", [row]))
    return Calibration(relation, pairs, fit, labels, checks.left_out(pairs[~held_out]) + doubts)
