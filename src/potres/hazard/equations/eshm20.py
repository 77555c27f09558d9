"""The ground-motion logic tree of ESHM20 (Danciu et al. 2021), by tectonic region."""

from collections.abc import Callable

from potres.hazard.equations.bchydro import BCHydro
from potres.hazard.equations.craton import Craton
from potres.hazard.equations.description import Equation
from potres.hazard.equations.kotha import Kotha2020
from potres.hazard.equations.volcanic import LanzanoLuzi2019

Branches = tuple[tuple[float, Equation], ...]
# Values with their weights. _FIVE and _THREE are points that approximate a normal distribution.
_Choices = dict[float, float]
_FIVE = {-2.85697: 0.01126, -1.35563: 0.22208, 0.0: 0.53332, 1.35563: 0.22208, 2.85697: 0.01126}
_THREE = {-1.732051: 0.167, 0.0: 0.666, 1.732051: 0.167}
_THETA6 = {-0.0015: 0.167, 0.0: 0.666, 0.0015: 0.167}
_THETA6_OF_VRANCEA = {-0.0015: 0.2, 0.0: 0.6, 0.0015: 0.2}


def _crossed(
    make: Callable[[float, float], Equation], levels: _Choices, others: _Choices, share: float = 1
) -> Branches:
    return tuple(
        (share * levels[level] * others[other], make(level, other))
        for level in levels
        for other in others
    )


def _subduction(is_slab: bool, adjustments: _Choices) -> Branches:
    return _crossed(lambda level, theta6: BCHydro(is_slab, theta6, level), _FIVE, adjustments)


ESHM20: dict[str, Branches] = {
    "Shallow Default": _crossed(Kotha2020, _FIVE, _THREE),
    # A fifth of the weight goes to active crust with strong sources or slow attenuation.
    "Craton": _crossed(Craton, _FIVE, _THREE, 0.8)
    + _crossed(Kotha2020, {1.732051: 0.666, 0.0: 0.334}, {0.0: 0.334, 1.732051: 0.666}, 0.2),
    "Subduction Interface": _subduction(False, _THETA6),
    "Subduction Inslab": _subduction(True, _THETA6),
    "Non-Subduction Deep": _subduction(True, _THETA6_OF_VRANCEA),
    "Volcanic": ((1.0, LanzanoLuzi2019()),),
}
