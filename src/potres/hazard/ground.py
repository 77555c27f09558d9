"""The ground of each site, as its equations take it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from potres.calendars import Integers
from potres.errors import PotresError
from potres.hazard.equations.description import Scope, Site
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.ground_motion import AKKAR, GEOLOGIES, SOILS, VS30_OF_SOIL
from potres.hazard.records import SOIL_OF_EC8
from potres.hazard.zones import first_few
from potres.tables.findings import Findings
from potres.tables.notes import Note

VS30_RANGE = (150, 3000)
# Each Vs30 needs its own tables. Over 50 values are rounded to steps of 2%, moving a PGA by 0.5%.
_MOST_SPEEDS, _SPEED_STEP = 50, 0.02
# Likewise for the distance to the volcanic front, which moves the motion of a slab by up to 1%.
_XVF_STEP_KM = 2
_SLOWEST_ROCK = 750
_EC8 = r"(?i)^(?:ec8\W*)?([a-e])\*?$"


def known_classes(sites: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """The table with our classes of soil and geology, and blanks for those that are unknown."""
    by_ec8 = sites["soil"].str.extract(_EC8, expand=False).str.upper().map(SOIL_OF_EC8)
    sites = sites.assign(soil=sites["soil"].where(by_ec8.isna(), by_ec8))
    for name, classes in (("soil", SOILS), ("geology", GEOLOGIES)):
        given = sites[name].str.lower().str.removesuffix(" soil")
        is_unknown = given.notna() & ~given.isin(classes)
        cause = (
            f"an unknown {name} ({first_few(sites.loc[is_unknown, name])}) is left blank, so the "
            f"run's own is taken. It is one of {', '.join(classes)}"
        )
        findings.count(is_unknown.to_numpy(), cause, "repair", "warning")
        sites[name] = given.mask(is_unknown)
    return sites


def _takes_vs30(motion: GroundMotion) -> bool:
    return motion.is_users_tree or any("vs30" in each.scope.site_fields for each in motion.chosen)


def check_ground(motion: GroundMotion, soil: str, geology: str, vs30: float | None) -> None:
    if soil not in SOILS or geology not in GEOLOGIES:
        raise PotresError(
            f"The soil is one of {', '.join(SOILS)}, and the geology one of {', '.join(GEOLOGIES)}."
        )
    if not _takes_vs30(motion):
        if vs30 is not None:
            raise PotresError(
                f"The model {motion.name} takes a soil. Only {AKKAR}, eshm20 and logic trees take "
                "a Vs30."
            )
    elif geology != "rock" or not (vs30 is None or VS30_RANGE[0] <= vs30 <= VS30_RANGE[1]):
        raise PotresError(
            f"The model {motion.name} takes a Vs30 of 150 to 3000 m/s, and no geology."
        )


def _soil_of(vs30: pd.Series) -> pd.Series:
    # Site models give 800 m/s for reference rock, so that limit belongs to rock.
    return pd.cut(vs30, [0, 360, 800 - 1e-9, np.inf], labels=SOILS[::-1]).astype("str")


def with_ground(
    sites: pd.DataFrame, motion: GroundMotion, soil: str, geology: str, vs30: float | None
) -> tuple[pd.DataFrame, list[Note]]:
    """A site's own ground comes first. The arguments are for sites that have none."""
    notes, has_own = [], sites[["soil", "vs30"]].notna().any(axis=1)
    if has_own.any():
        others = "" if has_own.all() else f", and the other {np.sum(~has_own):,} the run's"
        notes.append(Note(f"{has_own.sum():,} site(s) have their own ground{others}"))
    if not _takes_vs30(motion):
        if (sites["soil"].isna() & sites["vs30"].notna()).any():
            cause = "a site's Vs30 gives its soil: rock from 800 m/s, stiff above 360, or deep"
            notes.append(Note(f"{cause}. --model {AKKAR} takes the Vs30 itself"))
        soils = sites["soil"].fillna(_soil_of(sites["vs30"])).fillna(soil)
        return sites.assign(soil=soils, geology=sites["geology"].fillna(geology)), notes
    if sites["geology"].dropna().ne("rock").any():
        notes.append(Note(f"the sites' geology is not used: {motion.name} has no term for it"))
    usual = VS30_OF_SOIL[soil] if vs30 is None else vs30
    speeds = sites["vs30"].fillna(sites["soil"].map(VS30_OF_SOIL).astype(float)).fillna(usual)
    if speeds.nunique() == 1:
        notes.append(Note(f"the equation: for a Vs30 of {speeds.iloc[0]:g} m/s"))
    return sites.assign(soil=_soil_of(speeds), geology=None, vs30=speeds), notes


def described(sites: pd.DataFrame) -> pd.DataFrame:
    """The sites that `with_ground` gave, with every field of `Site` filled."""
    usual = asdict(Site())
    speeds = sites["vs30"].fillna(sites["soil"].map(VS30_OF_SOIL).astype(float))
    if speeds.nunique() > _MOST_SPEEDS:
        speeds = np.exp((np.log(speeds) / _SPEED_STEP).round() * _SPEED_STEP)
    fronts = (sites["xvf_km"] / _XVF_STEP_KM).round() * _XVF_STEP_KM
    return sites[list(usual)].assign(vs30=speeds, xvf_km=fronts).fillna(usual)


def check_rock(grounds: pd.DataFrame, scopes: Sequence[Scope]) -> None:
    """An equation without a term for the ground is for rock."""
    soft = grounds[(grounds["vs30"] <= _SLOWEST_ROCK) | (grounds["geology"] != "rock")]
    for scope in scopes:
        if not scope.site_fields and len(soft):
            soil, geology = soft.iloc[0][["soil", "geology"]]
            raise PotresError(f"The model {scope.name} is for rock alone, not {soil} on {geology}.")


def ground_groups(grounds: pd.DataFrame, scope: Scope) -> Iterator[tuple[Site, Integers]]:
    """The rows of each ground that an equation tells apart."""
    if not scope.site_fields:
        yield Site(), np.arange(len(grounds))
        return
    keys = grounds.assign(vs30=grounds["vs30"].clip(*scope.vs30))[list(scope.site_fields)]
    for rows in keys.groupby(list(keys), sort=False).indices.values():
        [fields] = keys.iloc[rows[:1]].to_dict("records")
        yield Site(**fields), rows
