"""Which values of the hazard rest on more than the sources and the equations can give."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from potres.calendars import Flags
from potres.geodesy import CRUST_KM, EARTH_RADIUS_KM, Numbers, chord, unit_vectors
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.ground_motion import AKKAR
from potres.hazard.integral import in_reach
from potres.hazard.parts import Part
from potres.hazard.site_rates import NEAR_KM, is_beyond_magnitudes
from potres.hazard.source_model import Doubt
from potres.hazard.sources import Source
from potres.hazard.zones import first_few
from potres.tables.notes import Note, warning

# The shares of the hazard that bring a warning. The limit is lower for sources of another tectonic
# region, since their share is itself computed with the wrong equation.
_MUCH, _MUCH_FOREIGN = 0.25, 0.1
_STRONGEST_G = {"PGA": 3, "SA": 8}
# Only a truncated curve falls by this factor from one level to the next.
_SHEER_DROP = 1e-3
_NAMED = 3
# From this magnitude a rupture is over 10 km long.
_LARGE = 6.0
# Europe's strong deep earthquakes: where they are, and how far they govern the hazard.
_NESTS = {"Vrancea": (45.7, 26.6, 250), "the Aegean slab": (36.3, 25.3, 200)}


def site_names(sites: pd.DataFrame, rows: Flags) -> str:
    shown = sites[rows].head(_NAMED)
    names = [
        f"{each.latitude:g},{each.longitude:g}" if pd.isna(each.name) else each.name
        for each in shown.itertuples()
    ]
    more = f" and {rows.sum() - len(shown):,} more" if rows.sum() > len(shown) else ""
    return " and ".join(names) + more


def at_sites(cause: str, sites: pd.DataFrame, rows: Flags, is_warning: bool = True) -> list[Doubt]:
    """The remark for these sites, if there are any. Their names fill the {} of the cause."""
    if not rows.any():
        return []
    text = cause.replace("{}", site_names(sites, rows))
    in_row = cause.replace("{}", "this site") if rows.sum() > _NAMED else None
    return [Doubt(warning(text) if is_warning else Note(text), rows[:, None, None], in_row)]


def shares_of_values(strained: Sequence[Numbers], levels: Numbers, values: Numbers) -> Numbers:
    """`Curves.strained` as shares of the exceedances, by part, cause, site and both periods."""
    below = (np.searchsorted(levels, np.nan_to_num(values), "right") - 1).clip(0)
    rates = np.take_along_axis(np.moveaxis(np.array(strained), 2, 1), below[None, None], axis=-1)
    shares = np.clip(rates / np.maximum(rates[:, 0].sum(axis=0), 1e-300), 0, 1)
    return np.where(np.isfinite(values), shares, 0)


def _strains(part: Part, motion: GroundMotion) -> list[tuple[str, float, str | None]]:
    """For each cause of `shares_of_values`: its words, its limit, and what to say below that."""
    scope = part.scope
    equation = "the equation" if scope.name == motion.name else scope.name
    far = f"beyond {scope.data_reach_km:g} km, where {equation} has few data"
    if "soil" in scope.site_fields:
        far += f" and may run high. See --model {AKKAR}"
    span = "M {:g} to {:g}".format(*scope.magnitudes)
    beyond = f"magnitudes outside {equation}'s range of {span}"
    beyond += ". See --model for others" if scope.name == motion.name else ""
    is_beyond = is_beyond_magnitudes(part).any()
    given = "an equation for shallow crustal earthquakes of active regions"
    if part.region in motion.supplied:
        given = f"{scope.name} in place of {motion.name}, since that is for active shallow crust"
    foreign = (
        f"sources {part.foreign}, which get {given}",
        _MUCH_FOREIGN,
        f"sources {part.foreign} get {given}",
    )
    return [
        foreign if part.foreign else ("", np.inf, None),
        (far, _MUCH, None),
        (beyond, _MUCH, f"{equation} is used beyond its range of {span}" if is_beyond else None),
    ]


def equation_doubts(
    shares: Numbers, is_sample: bool, parts: Sequence[Part], motion: GroundMotion
) -> list[Doubt]:
    """From `shares_of_values`. What a sample of the sites shows is said of them all."""
    totals: dict[tuple[str, float], Numbers] = defaultdict(lambda: np.zeros(shares.shape[2:]))
    milder: dict[tuple[str, float], str | None] = {}
    for part, of_part in zip(parts, shares, strict=True):
        for (cause, limit, mild), share in zip(_strains(part, motion), of_part, strict=True):
            totals[cause, limit] += share
            milder[cause, limit] = milder.get((cause, limit)) or mild
    doubts = []
    for (cause, limit), share in totals.items():
        if share.max() > limit:
            note = warning(f"up to {share.max():.0%} of the hazard comes from {cause}")
            doubts.append(Doubt(note, True if is_sample else share > limit))
        elif mild := milder[cause, limit]:
            doubts.append(Doubt(Note(mild)))
    return doubts


def part_doubts(parts: Sequence[Part], sites: pd.DataFrame) -> list[Doubt]:
    """What the equations assume of the sources and the sites."""
    notes, doubts = [], []
    for part in parts:
        scope, sources = part.scope, [member.source for member in part.members]
        if scope.distance in ("joyner_boore", "rupture") and any(
            each.has_size and each.magnitudes.max() >= _LARGE for each in sources
        ):
            cause = (
                "area and point sources have point ruptures, whatever their magScaleRel, so "
                f"{scope.name} gives less than it would for ruptures of a size"
            )
            notes.append(warning(cause))
        if "vs30" in scope.site_fields:
            low, high = scope.vs30
            cause = f"{scope.name} holds from a Vs30 of {low:g} m/s, which is taken for {{}}"
            is_soft = (sites["vs30"] < low).to_numpy()
            doubts += at_sites(f"{cause}. Such soil needs its own study", sites, is_soft)
            cause = f"{scope.name} holds to a Vs30 of {high:g} m/s, which is taken for {{}}"
            doubts += at_sites(cause, sites, (sites["vs30"] > high).to_numpy(), False)
    return list({doubt.note: doubt for doubt in [*doubts, *map(Doubt, notes)]}.values())


def arc_doubts(shares: Numbers, parts: Sequence[Part], sites: pd.DataFrame) -> list[Doubt]:
    """For sites without a distance to the volcanic front, from `shares_of_values`."""
    if not any(needs := ["xvf_km" in part.scope.site_fields for part in parts]):
        return []
    share = shares[needs, 0].sum(axis=0).max(axis=(1, 2))
    is_blank = sites["xvf_km"].isna().to_numpy()
    cause = (
        "deep earthquakes shake {} as if it lay in front of a volcanic arc. Behind one, as in "
        "Transylvania or the inner Aegean, they shake it far less. A site may have its xvf_km"
    )
    if len(share) < len(sites):
        return at_sites(cause, sites, is_blank, is_warning=False)
    return at_sites(cause, sites, is_blank & (share > _MUCH))


def missing_nests(sources: Sequence[Source], sites: pd.DataFrame, vectors: Numbers) -> list[Doubt]:
    """Many models of Europe keep their deep sources in a file of their own."""
    deep, doubts = [each for each in sources if each.mean_depth_km > CRUST_KM], []
    for name, (latitude, longitude, reach_km) in _NESTS.items():
        nest = unit_vectors([latitude], [longitude])
        is_near = np.linalg.norm(vectors - nest, axis=1) <= chord(reach_km)
        if is_near.any() and not in_reach(deep, nest, reach_km / 2):
            cause = (
                f"the sources lack the deep earthquakes of {name}, so the hazard at {{}} may be "
                "several times too low. `potres hazard europe` has them"
            )
            doubts += at_sites(cause, sites, is_near)
    return doubts


def near_rim(grids: Sequence[pd.DataFrame], sites: Numbers) -> Flags:
    """Whether the ground `NEAR_KM` to the north, south, east or west of a site is in no cell."""
    nodes = pd.concat(grids)
    tree = cKDTree(unit_vectors(nodes["latitude"], nodes["longitude"]))
    # Half the diagonal of a cell, and some more for those that are not square.
    radii = 0.9 * np.sqrt(nodes["cell_area_km2"].to_numpy()) / EARTH_RADIUS_KM
    east = unit_vectors(0, np.degrees(np.arctan2(sites[:, 1], sites[:, 0])) + 90)
    marks = np.zeros(len(sites), bool)
    for way in (east, -east, np.cross(sites, east), np.cross(east, sites)):
        away, nearest = tree.query(sites + way * NEAR_KM / EARTH_RADIUS_KM)
        marks |= away > radii[nearest]
    return marks


def site_doubts(
    sites: pd.DataFrame, is_reached: Flags, is_near: Flags, is_at_rim: Flags, reach_km: float
) -> list[Doubt]:
    causes = {
        f"not estimable: no source lies within {reach_km:g} km of {{}}. "
        "Is the latitude first?": ~is_reached,
        f"no source lies within {NEAR_KM} km of {{}}, so local earthquakes are not counted, and "
        "the hazard may be too low. Check the position, or add a source": is_reached & ~is_near,
        f"the gridded rates end within {NEAR_KM} km of {{}}, so the hazard is too low. "
        "It needs rates for a wider box": is_near & is_at_rim,
    }
    return [doubt for cause, rows in causes.items() for doubt in at_sites(cause, sites, rows)]


def curve_doubts(
    rates: Numbers,
    is_reached: Flags,
    levels: Numbers,
    periods: Numbers,
    years: Numbers,
    values: Numbers,
) -> list[Doubt]:
    """For return periods, in `years`, that lie off a site's curve, or at its end."""
    is_blank, is_short = np.isnan(values), rates[..., :1] < 1 / years
    above = np.searchsorted(levels, np.nan_to_num(values), "right").clip(max=len(levels) - 1)
    after, before = (np.take_along_axis(rates, each, axis=-1) for each in (above, above - 1))
    has_ended = ~is_blank & (after < _SHEER_DROP * before)
    is_rare = is_short & is_blank & is_reached[:, None, None]
    rare = f"not estimable at {{}} years: even {levels[0]:g} g comes more rarely"
    causes = {
        f"{rare}. Return periods are in years, so 10% in 50 years is 475": is_rare & (years < 50),
        f"{rare}, since the sources have so few earthquakes within reach": is_rare & (years >= 50),
    }
    for name, is_own in (("PGA", periods[:, None] == 0), ("SA", periods[:, None] > 0)):
        causes |= {
            f"not estimable at {{}} years: the {name} is above {levels[-1]:g} g. "
            "Check the rates and the return period": is_own & is_blank & ~is_short,
            f"at {{}} years the {name} is above {_STRONGEST_G[name]} g, which no record supports. "
            "Check the rates and the return period": is_own & (values > _STRONGEST_G[name]),
            f"at {{}} years the truncated curve has ended, so the {name} may be a fifth too low. "
            "Raise --truncation": is_own & has_ended,
        }
    return [
        Doubt(warning(cause.format(first_few(f"{p:g}" for p in years[rows.any((0, 1))]))), rows)
        for cause, rows in causes.items()
        if rows.any()
    ]


def note_column(doubts: Sequence[Doubt], shape: tuple[int, ...]) -> pd.Series:
    """For each site and period, its remarks. A map has millions, but few that differ."""
    own = [doubt for doubt in doubts if doubt.rows is not True]
    shared = [doubt.note.cause for doubt in doubts if doubt.rows is True]
    codes = np.zeros(shape, np.int64)
    for bit, doubt in enumerate(own):
        codes |= np.broadcast_to(doubt.rows, shape).astype(np.int64) << bit
    kinds, positions = np.unique(codes.ravel(), return_inverse=True)
    texts = [
        "; ".join(
            [d.in_row or d.note.cause for bit, d in enumerate(own) if kind >> bit & 1] + shared
        )
        or None
        for kind in kinds
    ]
    return pd.Series(pd.array(texts, "str").take(positions))
