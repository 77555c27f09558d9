"""Which equations the sources of a tectonic region get."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from potres.geodesy import CRUST_KM
from potres.hazard.equations.description import Equation
from potres.hazard.equations.eshm20 import ESHM20, Branches

CRUST, STABLE, CRATON = "crust", "stable", "craton"
# The names that OpenQuake, SHARE, ESHM20 and GEM's models use. The first match counts.
_KINDS = {
    "interface": r".*(interface|megathrust).*",
    "deep": r".*(vrancea|non.?subduction).*",
    "slab": r".*slab.*",
    "volcanic": r".*volcan.*",
    CRATON: r"(?!.*non.?craton).*(craton|shield).*",
    STABLE: r".*(stable|non.?craton).*|scr\b.*",
    CRUST: r"active(?!.*deep).*|shallow.?(default|crust|active.*)|asc|crust(al)?",
}
_DEEP = re.compile(r".*(deep|intermediate).*", re.I)


@cache
def kind_of_region(name: str | None) -> str | None:
    """None for a name that is not known. A source without a region is in the crust."""
    name = (name or "").strip() or CRUST
    kinds = (kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, name, re.I))
    return next(kinds, "deep" if _DEEP.fullmatch(name) else None)


def kind_of_source(region: str | None, depth_km: float) -> str | None:
    kind = kind_of_region(region)
    return "slab" if kind in (CRUST, STABLE, CRATON) and depth_km > CRUST_KM else kind


@dataclass(frozen=True)
class GroundMotion:
    """The weighted equations of each tectonic region.

    A user's tree goes by the name of a source's region first. Ours goes by the kind of region,
    and takes a crustal source below 40 km for one in a slab.
    """

    name: str
    branches: Mapping[str, Branches]
    is_users_tree: bool = False
    # The regions whose equations were not asked for, but stand in for one that does not fit.
    supplied: frozenset[str] = frozenset()

    @property
    def chosen(self) -> list[Equation]:
        regions = (each for name, each in self.branches.items() if name not in self.supplied)
        return [equation for branches in regions for _, equation in branches]

    def region_of(self, region: str | None, depth_km: float) -> str | None:
        """The region of `branches` that a source belongs to, if there is one."""
        kind = kind_of_source(region, depth_km)
        if self.is_users_tree:
            names = {name.casefold(): name for name in self.branches}
            if own := names.get((region or "").strip().casefold(), names.get("*")):
                return own
        elif kind == STABLE:
            # ESHM20 also gives stable crust outside the craton the equations of active crust.
            kind = CRUST
        for wanted in (kind, {"deep": "slab", "slab": "deep"}.get(kind or "")):
            alike = [name for name in self.branches if wanted and kind_of_region(name) == wanted]
            if alike:
                return alike[0] if len(alike) == 1 else None
        return None


ESHM20_TREE = GroundMotion("eshm20", ESHM20)


def for_crust(equation: Equation) -> GroundMotion:
    """One equation for shallow crust, and ESHM20's for the regions that it is not made for."""
    others = {name: each for name, each in ESHM20.items() if kind_of_region(name) != CRUST}
    branches = {"Active Shallow Crust": ((1.0, equation),), **others}
    return GroundMotion(equation.scope.name, branches, supplied=frozenset(others))
