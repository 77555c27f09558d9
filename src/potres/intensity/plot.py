"""The map and the attenuation plot of one earthquake."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from potres.figures import draw_map, figure_file
from potres.geodesy import KM_PER_DEGREE, Numbers, Plane, distance_km
from potres.intensity.by_radii.analysis import Analysis
from potres.intensity.by_radii.field import AZIMUTHS
from potres.intensity.screening import Screened

_ROMAN = {4: "IV", 5: "V", 6: "VI"}
_STYLES = {4: ":", 5: "--", 6: "-"}


def _beside(longitudes: Any, middle: float) -> Numbers:
    """Within half a turn of the map's middle, so that it has no seam at 180 degrees."""
    return np.asarray(longitudes) - 360 * np.round((np.asarray(longitudes) - middle) / 360)


def _isoseismals(axes: Axes, analysis: Analysis, middle: float) -> None:
    plane, field = analysis.plane, analysis.field
    for degree, radius in analysis.radii.items():
        assert field is not None  # There are no radii without a field.
        line, turn = (
            field.isolines(np.array([degree - 0.5]))[0],
            np.append(np.arange(len(AZIMUTHS)), 0),
        )
        ring = plane.unproject(
            field.east + line * np.sin(AZIMUTHS), field.north + line * np.cos(AZIMUTHS)
        )
        axes.plot(
            _beside(ring[1][turn], middle),
            ring[0][turn],
            f"k{_STYLES[degree]}",
            lw=1,
            label=f"{_ROMAN[degree]}: {radius:.0f} km",
        )


def _map(axes: Axes, event: pd.Series, points: pd.DataFrame, analysis: Analysis | None) -> None:
    plane = Plane(event["latitude"], event["longitude"])
    distance = np.hypot(*plane.project(points["latitude"], points["longitude"]))
    radii = analysis.radii.values() if analysis else ()
    reach = 1.2 * max([np.quantile(distance, 0.75), 10, event["ellipse_major_km"], *radii])
    height = reach / KM_PER_DEGREE
    width = height / np.cos(np.radians(plane.latitude))
    # The borders go on beyond 180 degrees east, but not west.
    middle = plane.longitude + 360 if plane.longitude - width < -180 else plane.longitude
    points = points.assign(longitude=_beside(points["longitude"], middle))
    degrees = points[points["report"] == "degree"].sort_values("intensity")
    style: dict[str, Any] = {"cmap": "YlOrRd", "edgecolors": "0.4", "linewidths": 0.3, "zorder": 2}
    dots = axes.scatter(
        degrees["longitude"], degrees["latitude"], 18, degrees["intensity"], **style
    )
    axes.figure.colorbar(dots, ax=axes, label="Intensity", shrink=0.7)
    for report, marker in (("felt", "."), ("not_felt", "x")):
        if len(rows := points[points["report"] == report]):
            label = report.replace("_", " ")
            axes.plot(rows["longitude"], rows["latitude"], marker, color="0.5", ms=3, label=label)
    if analysis:
        _isoseismals(axes, analysis, middle)
    turn = np.linspace(0, 2 * np.pi, 60)
    edge = event["ellipse_major_km"] * np.cos(turn) + 1j * event["ellipse_minor_km"] * np.sin(turn)
    edge = edge * np.exp(1j * np.radians(event["ellipse_azimuth_deg"]))
    latitudes, longitudes = plane.unproject(edge.imag, edge.real)
    axes.plot(_beside(longitudes, middle), latitudes, color="navy", lw=1)
    axes.plot(middle, plane.latitude, "+", ms=12, color="navy", label="epicentre, 68% region")
    south, west = plane.latitude - height, middle - width
    draw_map(axes, (south, south + 2 * height, west, west + 2 * width))
    axes.legend(fontsize=8, loc="lower left")


def _field(axes: Axes, analysis: Analysis, distance: Numbers) -> None:
    field = analysis.field
    if field:
        along = np.geomspace(distance.min(), distance.max(), 200)
        for turn, name, style in ((0, "along the long axis", "-"), (np.pi / 2, "across it", "--")):
            axes.plot(
                along,
                field.at(along, np.full(200, field.values[5] + turn)),
                style,
                color="tab:red",
                label=f"field {name}",
            )
    axes.plot(
        list(analysis.radii.values()),
        [n - 0.5 for n in analysis.radii],
        "ko",
        label="equal-area radii",
    )


def _attenuation(
    axes: Axes, event: pd.Series, earthquake: Screened, analysis: Analysis | None
) -> None:
    def away_km(rows: pd.DataFrame) -> Numbers:
        place = event["latitude"], event["longitude"]
        return np.maximum(distance_km(rows["latitude"], rows["longitude"], *place), 0.5)

    degrees, strays = (
        rows[rows["report"] == "degree"] for rows in (earthquake.points, earthquake.strays)
    )
    distance = away_km(degrees)
    if len(strays):
        axes.plot(away_km(strays), strays["intensity"], "x", color="tab:blue", label="left out")
    axes.plot(distance, degrees["intensity"], ".", color="0.55", ms=4, label="observed")
    if analysis:
        _field(axes, analysis, distance)
    if len(degrees):
        shown = [*degrees["intensity"], *strays["intensity"]]
        limits = min(shown) - 0.7, max(shown) + 1
        axes.set(xscale="log", ylim=limits)
    axes.set(xlabel="Epicentral distance (km)", ylabel="Intensity")
    axes.legend(fontsize=8)


def plot_event(
    event: pd.Series, earthquake: Screened, analysis: Analysis | None, path: Path | None
) -> Figure:
    """`event` is a row of `intensity_events`, and `analysis` that of the radius method."""
    with figure_file(path, 11, 5) as figure:
        left, right = figure.subplots(1, 2, width_ratios=[1.15, 1])
        _map(left, event, earthquake.points, analysis)
        _attenuation(right, event, earthquake, analysis)
        figure.suptitle(f"{event['event_id']}: Mw {event['mw']:.2f} ± {event['mw_sigma']:.2f}")
    return figure
