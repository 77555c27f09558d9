"""The papers' results that need downloaded data, from the Europe edition's tables."""

from pathlib import Path

from potres.catalogue.rulebook import load_rulebook
from potres.formats.frames import as_frame
from potres.project.layout import Edition
from potres.project.sources import EMEC_EXPORT
from potres.seismicity.completeness import estimate_completeness
from potres.seismicity.decluster import decluster
from potres.seismicity.maps import map_seismicity
from potres.tables.contracted import read_table
from potres.validation import emec

_SHARE = "catalogues/share/SHARE.csv"
_ZAGREB_2020 = "20200322_M5.1_Zagreb"


def _zagreb(edition: Edition) -> dict[str, float]:
    events = read_table(edition.outputs / "intensity" / "intensity_events.csv", "intensity_events")
    zagreb = events.set_index("event_id").loc[_ZAGREB_2020]
    # The paper uses the method of radii, so that method's epicentre is the one to compare.
    zagreb[["latitude", "longitude"]] = zagreb[["radii_latitude", "radii_longitude"]].to_numpy()
    names = ("latitude", "longitude", "depth_km", "r5_km", "r6_km", "m_mr")
    return {f"zagreb.web_reports.{name}": float(zagreb[name]) for name in names}


def _nw_croatia(path: Path) -> dict[str, float]:
    """From SHARE's file alone, so that an update or a new source cannot move these."""
    rows = as_frame(path).query("43 < latitude < 49 and 12 < longitude < 21")
    events = decluster(rows, mw_to_ml=True)
    starts = estimate_completeness(
        events, "herak2009", min_magnitude=3.7, circle=(45.81, 15.98, 55)
    )
    nodes = map_seismicity(
        events, (45.35, 46.55, 15.25, 17.70), min_magnitude=3.5, completeness_method="herak2009"
    )
    return {
        "nw_croatia.share.completeness_year": starts["start_year"].iloc[0],
        "nw_croatia.share.b_value_min": nodes["b_value"].quantile(0.1),
        "nw_croatia.share.b_value_max": nodes["b_value"].quantile(0.9),
    }


def _osijek(edition: Edition) -> dict[str, float]:
    table = read_table(edition.outputs / "hazard" / "osijek_hazard.csv", "hazard_values")
    # The printed site is the western one.
    table = table[table["longitude"] == table["longitude"].min()].set_index("return_period_yr")
    deep, rock = table.query("soil == 'deep'"), table.query("soil == geology")
    values = {
        f"osijek.{name}.{period:g}": value
        for name in ("median_distance_km", "median_magnitude", "radius99_km")
        for period, value in deep[name].items()
    }
    return values | {f"osijek.rock.{period:g}": value for period, value in rock["pga_g"].items()}


def recompute(edition: Edition) -> dict[str, float]:
    export = edition.data / "downloads" / EMEC_EXPORT
    rules = load_rulebook(edition.rules("cenec2009"))
    against_emec = emec.recompute(export, rules) if export.is_file() else {}
    share = edition.data / "downloads" / _SHARE
    croatia = _nw_croatia(share) if share.is_file() else {}
    return _zagreb(edition) | _osijek(edition) | against_emec | croatia
