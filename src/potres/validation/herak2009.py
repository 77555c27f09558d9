"""The numbers of the 2009 paper on NW Croatia, recomputed."""

from collections.abc import Iterator

import numpy as np

from potres.location.geometry import describe_mechanisms
from potres.project.layout import Edition
from potres.seismicity.windows import herak2009
from potres.tables.contracted import read_table

Values = Iterator[tuple[str, float]]
_DERIVED = ("strike2", "dip2", "rake2", "p_trend", "p_plunge", "t_trend", "t_plunge")


def _planes(edition: Edition) -> Values:
    printed = read_table(
        edition.data / "sources" / "herak2009" / "fault_planes.csv", "fault_planes"
    )
    computed = describe_mechanisms(*(printed[f"{name}1_deg"] for name in ("strike", "dip", "rake")))
    for name in _DERIVED:
        theirs, ours = (table[f"{name}_deg"].to_numpy() for table in (printed, computed))
        # An axis points both ways, which shows when it is level; and 360 degrees are 0.
        turn = 180 if "trend" in name else 360
        for number, value in enumerate(ours - turn * np.round((ours - theirs) / turn), 1):
            yield f"table1.{number:02}.{name}", value


def _windows() -> Values:
    magnitudes = np.linspace(3, 7, 21)
    for magnitude, km, days in zip(magnitudes, *herak2009(magnitudes), strict=True):
        for unit, value in (("km", km), ("days", days), ("years", days / 365.25)):
            yield f"table2.{magnitude:.1f}.{unit}", value


def recompute(edition: Edition) -> dict[str, float]:
    return {f"nw_croatia.{key}": value for key, value in (*_planes(edition), *_windows())}
