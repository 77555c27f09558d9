"""The finite-difference grid: its materials, time step, usable frequency and cost.

x is north, y is east and z is down, in km. Normal stresses lie on the nodes, and the top nodes on
the free surface. Cells may grow with depth.
"""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from potres.geodesy import Numbers, Plane
from potres.simulation.model import QP_OVER_QS, EarthModel

POINTS_PER_WAVELENGTH = 5
# The fourth-order scheme is stable for a Courant number below 6/7.
_COURANT = 0.8
ABSORBING_CELLS = 8
# The share of a wave that an absorbing layer reflects at normal incidence, in theory.
_REFLECTED = 1e-4
# The absorbing layers' frequency shift (alpha of Komatitsch and Martin 2007), as a share of the
# usable frequency. Waves of lower frequency are hardly damped.
_SHIFT_SHARE = 0.05
# Measured by benchmarks/waves.py, with a margin.
_UPDATES_PER_CORE_S, _SITE_S = 3e7, 0.03
_BYTES_PER_CELL, _BYTES_BASE = 130, 7e8


@dataclass(frozen=True)
class Mesh:
    """`extent` is the south, north, west, east and bottom of the part that does not absorb."""

    model: EarthModel
    plane: Plane
    extent: tuple[float, float, float, float, float]
    spacing: float
    top_spacing: float
    growth: float

    def _axis(self, low: float, high: float) -> Numbers:
        first, last = math.floor(low / self.spacing), math.ceil(high / self.spacing)
        return self.spacing * np.arange(
            first - ABSORBING_CELLS, last + ABSORBING_CELLS + 1, dtype=np.float64
        )

    @cached_property
    def x(self) -> Numbers:
        return self._axis(*self.extent[:2])

    @cached_property
    def y(self) -> Numbers:
        return self._axis(*self.extent[2:4])

    def depth_at(self, index: Numbers) -> Numbers:
        return self.top_spacing * (
            np.expm1(self.growth * index) / self.growth if self.growth else index
        )

    def index_at(self, depth: Numbers) -> Numbers:
        cells = depth / self.top_spacing
        return np.log1p(self.growth * cells) / self.growth if self.growth else cells

    def thickness_at(self, index: Numbers) -> Numbers:
        return self.top_spacing * np.exp(self.growth * index)

    @cached_property
    def levels(self) -> Numbers:
        """The indices in depth. Their number is a multiple of 8, for vector instructions."""
        inner = self.index_at(np.array(self.extent[4])).item()
        return np.arange(8.0 * math.ceil((inner + 1 + ABSORBING_CELLS) / 8))

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.x), len(self.y), len(self.levels)

    def indices(self, places: Numbers) -> Numbers:
        across = (places[:, :2] - [self.x[0], self.y[0]]) / self.spacing
        return np.column_stack([across, self.index_at(places[:, 2])])

    def materials(
        self, x: Numbers, y: Numbers, frequency: float | None
    ) -> Iterator[dict[str, Numbers]]:
        """For each x, the means over cells: arithmetic of density, harmonic of the moduli.

        With a frequency, the moduli are the unrelaxed ones of a standard linear solid that has
        the model's speeds and Q there, and a loss is the share of a modulus that relaxes.
        """
        within = (np.arange(16) + 0.5) / 16 - 0.5
        whole, half = (
            self.model.weights(self.depth_at(np.abs(self.levels[:, None] + shift + within)))
            .mean(axis=1)
            .T
            for shift in (0, 0.5)
        )
        for north in x:
            vp, vs, density, qs = np.moveaxis(
                self.model.columns(*self.plane.unproject(y, north)), -1, 0
            )
            s_loss, p_loss = (
                2 / (q + 1) if frequency else np.zeros_like(q) for q in (qs, QP_OVER_QS * qs)
            )
            s_yield, p_yield = (
                (1 - s_loss / 2) / (density * vs**2),
                (1 - p_loss / 2) / (density * vp**2),
            )
            mu, stiffness = 1 / (s_yield @ whole), 1 / (p_yield @ whole)
            lam, lam_loss = (
                stiffness - 2 * mu,
                stiffness * (p_loss @ whole) - 2 * mu * (s_loss @ whole),
            )
            # The surface is in plane stress.
            relaxed = lam - lam_loss, mu * (1 - s_loss @ whole)
            top = [(2 * a * b / (a + 2 * b))[:, 0] for a, b in ((lam, mu), relaxed)]
            lam[:, 0], lam_loss[:, 0] = top[0], top[0] - top[1]
            yield {
                "light": 1 / (density @ whole),
                "light_below": 1 / (density @ half),
                "lam": lam,
                "mu": mu,
                "mu_below": 1 / (s_yield @ half),
                "lam_loss": lam_loss,
                "mu_loss": s_loss @ whole,
            }

    @cached_property
    def _speeds(self) -> tuple[Numbers, Numbers]:
        """By level, the slowest S wave and a bound on the fastest P wave, anywhere in the model."""
        vp, vs, _, qs = np.moveaxis(self.model.values, -1, 0)
        around = self.depth_at(np.abs(self.levels + np.linspace(-1, 1, 9)[:, None]))
        fastest = (vp * np.sqrt(1 + 1 / (QP_OVER_QS * qs))).max(axis=(0, 1))
        slowest = np.interp(around, self.model.depth, vs.min(axis=(0, 1))).min(axis=0)
        return slowest, np.interp(around, self.model.depth, fastest).max(axis=0)

    @property
    def usable_frequency_hz(self) -> float:
        coarsest = np.maximum(self.spacing, self.thickness_at(self.levels))
        return float(
            np.min((self._speeds[0] / coarsest)[:-ABSORBING_CELLS]) / POINTS_PER_WAVELENGTH
        )

    @property
    def time_step_s(self) -> float:
        fineness = np.sqrt(2 / self.spacing**2 + self.thickness_at(self.levels) ** -2)
        return float(_COURANT / np.max(self._speeds[1] * fineness))

    def absorption(self, axis: int, onwards: bool, step_s: float) -> tuple[Numbers, Numbers]:
        """Komatitsch and Martin's (2007) b and a along an axis, at the nodes or half a cell on.

        At each step, a layer's memory term keeps b of itself and gains a times the derivative.
        """
        count = self.shape[axis]
        index = np.arange(count, dtype=np.float64) + 0.5 * onwards
        # Nothing is absorbed at the free surface.
        to_edge = np.minimum(index if axis < 2 else np.inf, count - 0.5 - index)
        within = np.clip(1 - to_edge / (ABSORBING_CELLS - 0.5), 0, 1)
        thickness = ABSORBING_CELLS * (self.spacing if axis < 2 else self.thickness_at(index))
        rate = -1.5 * np.log(_REFLECTED) * self._speeds[1].max() / thickness * within**2
        shift = 2 * np.pi * _SHIFT_SHARE * self.usable_frequency_hz * (1 - within)
        kept = np.exp(-(rate + shift) * step_s)
        return kept, rate / (rate + shift) * (kept - 1)

    def cost(self, duration_s: float, receivers: int, ranks: int) -> tuple[float, float]:
        """Estimates of the seconds and the bytes that a run takes."""
        cells, steps = float(np.prod(self.shape, dtype=float)), duration_s / self.time_step_s
        seconds = 30 + _SITE_S * receivers
        seconds += cells * steps / _UPDATES_PER_CORE_S / max(ranks, os.cpu_count() or 1)
        return seconds, ranks * _BYTES_BASE + _BYTES_PER_CELL * cells + 100 * receivers * steps
