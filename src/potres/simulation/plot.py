"""The shake map of a scenario."""

from pathlib import Path

import pandas as pd

from potres.figures import draw_nodes, figure_file
from potres.simulation.scenario import Scenario

_TITLES = {
    "pgv_cm_s": "PGV up to {:g} Hz (cm/s)",
    "arias_m_s": "Arias intensity up to {:g} Hz (m/s)",
    "broadband_pgv_cm_s": "Broadband PGV (cm/s)",
    "broadband_pga_g": "Broadband PGA (g)",
}


def plot_shake_map(nodes: pd.DataFrame, scenario: Scenario, path: Path) -> None:
    patches = scenario.fault.patches()[0]
    latitude, longitude = scenario.mesh.plane.unproject(patches[:, 1], patches[:, 0])
    with figure_file(path, 11, 10.5) as figure:
        for axes, (name, title) in zip(figure.subplots(2, 2).flat, _TITLES.items(), strict=True):
            draw_nodes(axes, nodes, name, title.format(scenario.max_frequency_hz), cmap="YlOrRd")
            axes.plot(longitude, latitude, "k.", ms=1, label="fault")
            axes.plot(scenario.fault.longitude, scenario.fault.latitude, "w*", mec="k", ms=11)
            for site in scenario.stations.itertuples():
                axes.plot(site.longitude, site.latitude, "^", color="tab:blue")
                axes.annotate(f" {site.station}", (site.longitude, site.latitude), fontsize=7)
        limits = f"Stochastic above {scenario.max_frequency_hz:g} Hz; without topography"
        figure.suptitle(f"{scenario.label}\n{limits}", fontsize=10)
