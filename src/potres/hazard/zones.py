"""What the readers of source models share: a zone, and the user's limits on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from potres.errors import InputError
from potres.geodesy import Numbers
from potres.hazard.sources import MAGNITUDE_STEP, Source, outline_edges, valid_outline, weighted
from potres.tables.archives import File

# The smallest magnitude in Bulajić et al. (2022).
DEFAULT_MIN_MAGNITUDE = 4.0
DEEPEST_KM = 700

Pair = tuple[Numbers, Numbers]


class Unsupported(ValueError):
    """Its message is the kind of source."""


@dataclass(frozen=True)
class Zone:
    """A polygon, a fault, a file's points or a grid. `shapes` are what it covers."""

    name: str
    sources: list[Source]
    shapes: Any
    # Its typical b, if it is given by one.
    b_value: float = np.nan
    # Why it has no earthquakes, if its own limits are to blame.
    flaw: str | None = None


@dataclass(frozen=True)
class Limits:
    min_magnitude: float | None
    depth_km: float
    skip_unsupported: bool
    magnitude_step: float = MAGNITUDE_STEP

    def low(self, own: float | None = None) -> float:
        """The user's minimum only cuts a source that has its own. It never extends one."""
        if own is None:
            return DEFAULT_MIN_MAGNITUDE if self.min_magnitude is None else self.min_magnitude
        return max(float(own), -10 if self.min_magnitude is None else self.min_magnitude)

    def source(self, edges: Pair, bins: Pair, depths: Pair, rakes: Pair, region: Any) -> Source:
        magnitudes, rates = bins
        if magnitudes.shape != rates.shape or not np.all((rates >= 0) & (abs(magnitudes) <= 10)):
            raise ValueError("each magnitude needs a rate of 0 or more")
        if depths[0].max() > DEEPEST_KM:
            raise ValueError(f"a depth is {depths[0].max():g}, but depths are in km")
        kept = magnitudes >= self.low(-10)
        return Source(
            *edges,
            magnitudes[kept],
            rates[kept],
            *depths,
            rakes=tuple(zip(*rakes, strict=True)),
            region=str(region).strip() or None if region else None,
        )

    def area(self, name: Any, polygon: Any, *parts: Any) -> Zone:
        """`parts` are those of `source`, after the edges."""
        outline = valid_outline(polygon)
        return Zone(str(name), [self.source(outline_edges(outline), *parts)], np.array([outline]))

    @contextmanager
    def naming(self, path: File, name: Any, skipped: list[tuple[str, str]]) -> Iterator[None]:
        """Errors name the source. The kind and name of one that is left out go to `skipped`."""
        try:
            yield
        except Unsupported as kind:
            if not self.skip_unsupported:
                cause = f"the source {name} is a {kind}, which is not supported"
                raise InputError(path, f"{cause}. --skip-unsupported leaves it out.") from None
            skipped.append((str(kind), str(name)))
        except KeyError as missing:
            raise InputError(path, f"the source {name} lacks {missing}.") from None
        except (ValueError, TypeError, OverflowError, shapely.errors.ShapelyError) as error:
            raise InputError(path, f"the source {name}: {error}.") from None


def with_law(zone: Zone, b: float, low: float, high: float) -> Zone:
    """The zone, with what its Gutenberg-Richter law says of it."""
    flaw = "a maximum magnitude that is not above the minimum" if high <= low else None
    return replace(zone, b_value=b, flaw=flaw)


def weighted_rakes(rakes: Any, weights: Any) -> Pair:
    turned, shares = weighted((np.array(rakes, float) + 180) % 360, weights, "rake")
    return turned - 180, shares


def first_few(names: Any, most: int = 3) -> str:
    names = list(dict.fromkeys(map(str, names)))
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
