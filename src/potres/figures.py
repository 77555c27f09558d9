"""Figures saved to a file, with no window and no global state."""

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from potres.errors import PotresError
from potres.files import replacing
from potres.geodesy import unwrapped
from potres.resources import DATA

# Without dates, a figure is the same byte for byte each time.
_METADATA: dict[str, dict[str, None]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


def check_figure_path(path: Path | None) -> None:
    if path and path.suffix not in _METADATA:
        raise PotresError(f"End the name of the figure {path} in {', '.join(_METADATA)}.")


@contextmanager
def figure_file(path: Path | None, width: float = 6.5, height: float = 5) -> Iterator[Figure]:
    """A figure to draw on, which is saved at the end if there is a path."""
    check_figure_path(path)
    # A $ in a user's names must not start Matplotlib's math text.
    with matplotlib.rc_context({"text.parse_math": False, "svg.hashsalt": "potres"}):
        figure = Figure((width, height), dpi=130, layout="constrained")
        yield figure
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            if axis.get_scale() == "log":  # Its own labels would need math text.
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter("")
        if path:
            with replacing(path) as draft:
                figure.savefig(draft, metadata=_METADATA[path.suffix])


@cache
def _borders() -> list[list[list[float]]]:
    return json.loads((DATA / "borders.geojson").read_bytes())["coordinates"]


def draw_map(axes: Axes, box: Sequence[Any]) -> None:
    """Add borders, and frame the axes on a box of south, north, west and east."""
    south, north, west, east = map(float, box)
    beyond = [[[x + 360, y] for x, y in line] for line in _borders()] if east > 180 else []
    lines = LineCollection(_borders() + beyond, colors="0.35", linewidths=0.6, zorder=1.5)
    axes.add_collection(lines)
    axes.set(
        xlim=(west, east), ylim=(south, north), xlabel="Longitude (°E)", ylabel="Latitude (°N)"
    )
    axes.set_aspect(1 / max(0.1, math.cos(math.radians((south + north) / 2))))


def draw_nodes(axes: Axes, nodes: Any, column: str, title: str, **style: Any) -> None:
    """Map a column of a frame whose rows are the nodes of a grid."""
    nodes = nodes.assign(longitude=unwrapped(nodes["longitude"]))
    grid = nodes.pivot(index="latitude", columns="longitude", values=column).astype(float)
    mesh = axes.pcolormesh(grid.columns, grid.index, grid, shading="nearest", **style)
    corners: Any = mesh.get_coordinates()
    (west, south), (east, north) = corners[0, 0], corners[-1, -1]
    draw_map(axes, (south - 0.01, north + 0.01, west - 0.01, east + 0.01))
    if grid.notna().any(axis=None):
        axes.figure.colorbar(mesh, ax=axes, shrink=0.75)
    axes.set_title(title, fontsize=10)
