"""Hazard maps, curves and disaggregation."""

from pathlib import Path
from typing import Any

import pandas as pd

from potres.figures import draw_nodes, figure_file

_MOST_CURVES = 10
_SHARES = {"share": "Exceedance", "occurrence_share": "Occurrence"}


def _ground(table: pd.DataFrame) -> str:
    soil, geology = table[["soil", "geology"]].iloc[0]
    return f"Soil: {soil}. Geology: {geology}. A research result, not a design value"


def plot_maps(values: pd.DataFrame, path: Path) -> None:
    periods = values.groupby("return_period_yr")
    columns, rows = min(len(periods), 2), -(-len(periods) // 2)
    with figure_file(path, 5.8 * columns, 3.6 * rows + 0.5) as figure:
        for number, (period, nodes) in enumerate(periods, 1):
            axes = figure.add_subplot(rows, columns, number)
            draw_nodes(axes, nodes, "pga_g", f"PGA (g) at {period:g} years", cmap="YlOrRd")
        figure.suptitle(_ground(values), fontsize=10)


def _draw_shares(figure: Any, shares: pd.DataFrame) -> None:
    """Of the first site, at the period nearest to 475 years."""
    first = shares.iloc[(shares["return_period_yr"] - 475).abs().argmin()]
    keys = ["latitude", "longitude", "return_period_yr"]
    bins = shares[(shares[keys] == first[keys]).all(axis=1)]
    bins = 100 * bins.groupby(["distance_km", "magnitude"])[list(_SHARES)].sum()
    distance, magnitude = bins.index.to_frame().to_numpy().T
    highest = bins.max(axis=None)
    for number, (name, title) in enumerate(_SHARES.items(), 2):
        axes = figure.add_subplot(1, 3, number)
        dots = axes.scatter(
            distance + 5, magnitude + 0.125, 40 * bins[name], bins[name], vmin=0, vmax=highest
        )
        title += " at {:g}, {:g} in {:g} years".format(*first[keys])
        axes.set(xlabel="Epicentral distance (km)", ylabel="Magnitude", title=title)
    figure.colorbar(dots, ax=axes, label="Share (%)")


def plot_curves(curves: pd.DataFrame, shares: pd.DataFrame, path: Path) -> None:
    with figure_file(path, 16 if len(shares) else 6.5, 4.8) as figure:
        left = figure.add_subplot(1, 3 if len(shares) else 1, 1)
        for site, curve in list(curves.groupby(["latitude", "longitude"], sort=False))[
            :_MOST_CURVES
        ]:
            left.loglog(curve["pga_g"], curve["rate_per_yr"], label=f"{site[0]:g}, {site[1]:g}")
        left.set(
            xlabel="PGA (g)", ylabel="Yearly rate of exceedance", xlim=(1e-3, 3), ylim=(1e-6, 1)
        )
        left.grid(alpha=0.3)
        left.legend(fontsize=8)
        if len(shares):
            _draw_shares(figure, shares)
        figure.suptitle(_ground(curves), fontsize=10)
