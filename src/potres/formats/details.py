"""What some sources add to an origin: its error, whether its depth was fixed, and a fault plane."""

import math
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.tables.findings import Findings
from potres.tables.values import FALSE_WORDS, Numbers, parse_numbers

PLANE = ("strike", "dip", "rake")
# In the column is_depth_fixed, "f" is the agencies' mark for "fixed", and does not mean false.
_FIXED = ["f", "fix", "fixed", "true", "t", "yes", "y", "1", "1.0"]
_FREE = ["free", *(word for word in FALSE_WORDS if word not in _FIXED)]
_LARGEST_ERROR_KM = 2000


def sigmas_in_ellipse(confidence: float) -> float:
    """The semi-axes of an ellipse that holds this share of a normal error, in standard errors."""
    return math.sqrt(-2 * math.log(1 - confidence))


def _numbers(fields: Mapping[str, pa.Array], name: str, findings: Findings) -> Numbers:
    if name not in fields:
        return np.full(len(findings.lines), np.nan)
    with findings.optional() as lenient:
        return parse_numbers(fields[name], name, lenient)


def _location_sigma(fields: Mapping[str, pa.Array], findings: Findings) -> Numbers:
    """The largest of the stated errors. Zero and huge values mean that none is known."""
    errors = [
        _numbers(fields, name, findings)
        for name in ("location_sigma_km", "latitude_sigma_km", "longitude_sigma_km")
    ]
    errors.append(_numbers(fields, "semi_major_90_km", findings) / sigmas_in_ellipse(0.9))
    sigma = np.round(np.fmax.reduce(errors), 2)
    return np.where((sigma > 0) & (sigma < _LARGEST_ERROR_KM), sigma, np.nan)


def _plane(fields: Mapping[str, pa.Array], findings: Findings) -> dict[str, Numbers]:
    if not fields.keys() >= set(PLANE):
        return dict.fromkeys(PLANE, np.full(len(findings.lines), np.nan))
    strike, dip, rake = angles = np.array([_numbers(fields, name, findings) for name in PLANE])
    is_plane = (np.abs(strike) <= 360) & (dip >= 0) & (dip <= 90) & (np.abs(rake) <= 360)
    # Three zeros mean that no plane is known.
    is_plane &= angles.any(axis=0)
    is_given = (np.nan_to_num(angles) != 0).any(axis=0)
    findings.count(is_given & ~is_plane, "strike, dip and rake are not a plane, and are blank")
    rake = np.where(np.abs(rake) > 180, rake - 360 * np.sign(rake), rake)
    angles = np.where(is_plane, [np.where(strike < 0, strike + 360, strike), dip, rake], np.nan)
    return dict(zip(PLANE, angles, strict=True))


def _fixed(cells: pa.Array | None, count: int) -> pa.Array:
    if cells is None:
        return pa.nulls(count, pa.bool_())
    words = pc.utf8_lower(cells)
    is_known = pc.is_in(words, pa.array([*_FIXED, *_FREE]))
    return pc.if_else(is_known, pc.is_in(words, pa.array(_FIXED)), None)


def parse_details(fields: Mapping[str, pa.Array], findings: Findings) -> dict[str, pa.Array]:
    numbers = {"location_sigma_km": _location_sigma(fields, findings), **_plane(fields, findings)}
    return {
        **{name: pa.array(values, from_pandas=True) for name, values in numbers.items()},
        "is_depth_fixed": _fixed(fields.get("is_depth_fixed"), len(findings.lines)),
    }
