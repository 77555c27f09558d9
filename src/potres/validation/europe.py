"""The papers' results that need downloaded data, from the Europe edition's tables."""

from potres.catalogue.rulebook import load_rulebook
from potres.project.layout import Edition
from potres.project.sources import EMEC_EXPORT
from potres.tables.contracted import read_table
from potres.validation import emec

_ZAGREB_2020 = "20200322_M5.1_Zagreb"


def _zagreb(edition: Edition) -> dict[str, float]:
    events = read_table(edition.outputs / "intensity" / "intensity_events.csv", "intensity_events")
    zagreb = events.set_index("event_id").loc[_ZAGREB_2020]
    # The paper's own method is compared, so its epicentre too.
    zagreb[["latitude", "longitude"]] = zagreb[["radii_latitude", "radii_longitude"]].to_numpy()
    names = ("latitude", "longitude", "depth_km", "r5_km", "r6_km", "m_mr")
    return {f"zagreb.web_reports.{name}": float(zagreb[name]) for name in names}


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
    return _zagreb(edition) | _osijek(edition) | against_emec
