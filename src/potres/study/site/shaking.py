"""The hazard runs of a study: the model `europe`, and its two halves."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import shapely
from threadpoolctl import threadpool_limits

from potres.files import PathLike
from potres.hazard.compute import Hazard, compute_hazard
from potres.hazard.europe import fault_half
from potres.hazard.source_model import SourceModel
from potres.study.named import hazard_model
from potres.study.site import eurocode
from potres.study.site.place import ROCK_VS30, Place
from potres.tables.frames import conform
from potres.tables.notes import is_warning
from potres.tables.remarks import collecting, report

MODEL, HALVES = "europe", ("eshm20", "europe-faults")
RETURN_PERIODS = (95, 475, 975, 2475)
SPECTRUM_RETURN_PERIODS = (475, 2475)
MAIN_PERIODS_S, DISAGGREGATED_PERIODS_S = (0, 0.2, 1), (0, 1)
_OTHER_PERIODS_S = (0.05, 0.1, 0.15, 0.3, 0.5, 0.75, 2, 4)
_MEDIANS = ["median_magnitude", "median_distance_km", "radius99_km"]
_KEY = ["period_s", "return_period_yr"]


@dataclass(frozen=True)
class Shaking:
    """`models` lacks the halves outside ESHM20's area. `rock_pga_g` is by return period."""

    models: dict[str, SourceModel]
    values: pd.DataFrame
    curves: pd.DataFrame
    disaggregation: pd.DataFrame
    rock_pga_g: pd.Series


def _run(model: SourceModel, place: Place, periods: Sequence[float], **settings: Any) -> Hazard:
    """Its remarks stay in the result, since a thread cannot report them."""
    site = {name: [getattr(place, name)] for name in ("latitude", "longitude", "name")}
    usual = {"vs30": place.vs30, "return_periods": RETURN_PERIODS, "quantiles": False}
    with collecting():
        return compute_hazard(model, pd.DataFrame(site), periods=periods, **usual | settings)  # type: ignore[arg-type]


def _halves(
    place: Place, whole: SourceModel, project: PathLike | None
) -> dict[str, tuple[SourceModel, Hazard]]:
    """Each with its result, or none where ESHM20 does not reach."""
    areas = hazard_model(HALVES[0], project=project)
    shapes = [shape for zone in areas.zones for shape in zone.shapes]
    if not shapely.intersects_xy(shapes, place.longitude, place.latitude).any():
        return {}
    models = dict(zip(HALVES, [areas, fault_half(whole)], strict=True))
    return {name: (model, _run(model, place, MAIN_PERIODS_S)) for name, model in models.items()}


def shaking_at(place: Place, release: PathLike | None, project: PathLike | None) -> Shaking:
    model = hazard_model(MODEL, release=release, project=project)
    run = partial(_run, model, place)
    # One site's matrices are too small to share among threads, so two runs go side by side.
    with threadpool_limits(1), ThreadPoolExecutor(1) as pool:
        # Quantiles take twice as long as the mean, so the main periods alone get them.
        of_main = pool.submit(run, MAIN_PERIODS_S, quantiles=True)
        of_others = pool.submit(run, _OTHER_PERIODS_S)
        halves = _halves(place, model, project)
        years = SPECTRUM_RETURN_PERIODS
        parts = run(DISAGGREGATED_PERIODS_S, return_periods=years, disaggregation=True)
        rock = of_main.result() if place.vs30 == ROCK_VS30 else run([0], vs30=ROCK_VS30)
        main, others = of_main.result(), of_others.result()
    # The whole model's remarks include those of its halves.
    report([*main.notes, *filter(is_warning, others.notes)])
    values = pd.concat([main.values, others.values]).drop(columns=_MEDIANS).sort_values(_KEY)
    values = values.merge(parts.values[_KEY + _MEDIANS], "left", _KEY)
    curves = pd.concat([main.curves, others.curves]).sort_values("period_s", kind="stable")
    return Shaking(
        {MODEL: model} | {name: half for name, (half, _) in halves.items()},
        conform("hazard_values", _joined(values, *(each.values for _, each in halves.values()))),
        _joined(curves, *(each.curves for _, each in halves.values())),
        parts.disaggregation,
        rock.values.query("period_s == 0").set_index("return_period_yr")["sa_g"],
    )


def _joined(*tables: pd.DataFrame) -> pd.DataFrame:
    return pd.concat(tables, ignore_index=True)


def spectrum_table(place: Place, shaking: Shaking) -> pd.DataFrame:
    values = shaking.values
    rows = values[(values["sources"] == MODEL) & values[_KEY[1]].isin(SPECTRUM_RETURN_PERIODS)]
    rows = rows.sort_values(_KEY[::-1], ignore_index=True)
    rock = rows["return_period_yr"].map(shaking.rock_pga_g)
    shapes = {
        f"eurocode_type{each}_g": rock
        * eurocode.shape_of(each, place.vs30).spectrum(1, rows["period_s"])
        for each in eurocode.TYPES
    }
    ground = {"vs30": place.vs30, "ground_type": eurocode.ground_type(place.vs30)}
    return conform("site_spectrum", rows.assign(rock_pga_g=rock, **ground, **shapes).round(6))
