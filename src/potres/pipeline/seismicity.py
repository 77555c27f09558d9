"""The stage for main shocks, completeness and recurrence."""

from pathlib import Path

import pandas as pd

from potres.catalogue_map import map_figure
from potres.formats.write import write_frames
from potres.geodesy import grid_nodes
from potres.pipeline.analysis_tables import write_analysis
from potres.project.layout import Edition
from potres.seismicity import plot
from potres.seismicity.completeness import completeness_of
from potres.seismicity.decluster import with_clusters
from potres.seismicity.events import events_in
from potres.seismicity.maps import map_seismicity
from potres.seismicity.periods import regional_completeness
from potres.seismicity.poisson import poisson_tests_of
from potres.seismicity.recurrence import recurrence_of
from potres.seismicity.smoothing import smoothed
from potres.tables.remarks import collecting


def rate_model(
    edition: Edition, declustered: pd.DataFrame, end_year: float | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The gridded rates, and each region's relation."""
    params = edition.params("rate_model")
    end_year = end_year or events_in(declustered).end_year
    fits = {
        name: recurrence_of(
            events_in(rows, end_year),
            reference_magnitude=params["reference_magnitude"],
        )
        for name, codes in edition.params("regions").items()
        if ((rows := declustered[declustered["polygon"].isin(codes)])["year"] < end_year - 1).any()
    }
    nodes = grid_nodes(params["box"], params["spacing_km"])
    regional = pd.concat(fit.table.assign(region=name) for name, fit in fits.items())
    return smoothed(nodes, fits, "adaptive", 0, params["neighbours"]), regional.reset_index(
        drop=True
    )


def tables_of(
    edition: Edition, catalogue: pd.DataFrame, figures: Path | None = None
) -> dict[str, pd.DataFrame]:
    params = edition.params("seismicity")
    catalogue = with_clusters(catalogue, mw_to_ml=True)
    low, width = float(catalogue["mw"].min()), params["bin_width"]
    zagreb = events_in(catalogue, circle=params["zagreb_circle"])
    completeness = completeness_of(zagreb, "cumulative-rate", width, low, None)
    fitted = recurrence_of(zagreb, bin_width=width, reference_magnitude=low)
    recurrence, events = fitted.table, events_in(catalogue)
    model, regional = rate_model(edition, catalogue)
    nodes = map_seismicity(events, params["map_box"], min_magnitude=low)
    if figures:
        plot.plot_completeness(completeness, figures / "zagreb_completeness.png")
        plot.plot_recurrence(recurrence, figures / "zagreb_recurrence.png")
        map_figure(catalogue, params["catalogue_box"], figures / "catalogue.png")
        plot.plot_map(nodes, figures / "nw_croatia.png")
        plot.plot_rates(model, figures / "rate_model.png")
        write_frames({figures / "nw_croatia.geojson": nodes})
    return {
        "clusters": catalogue.dropna(subset="cluster_id"),
        "regional_completeness": regional_completeness(
            catalogue, edition.params("regions"), edition.params("completeness")["start_years"]
        ),
        "poisson_tests": poisson_tests_of(events),
        "zagreb_completeness": completeness,
        "zagreb_recurrence": recurrence,
        "nw_croatia": nodes,
        "regional_recurrence": regional,
        "rate_model": model,
    }


def run(edition: Edition) -> str:
    catalogue = pd.read_parquet(edition.outputs / "catalogue.parquet")
    # A user cannot act on a doubt about one region, so it goes only into the column `note`.
    with collecting():
        tables = tables_of(edition, catalogue, edition.outputs / "seismicity")
    write_analysis(edition, "seismicity", tables)
    nodes = tables["nw_croatia"]
    return (
        f"{tables['clusters']['is_mainshock'].sum()} main shocks; "
        f"{nodes['b_value'].count()} of {len(nodes)} nodes in NW Croatia have enough events."
    )
