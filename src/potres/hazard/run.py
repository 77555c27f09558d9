"""One hazard calculation: its curves, and what is read from them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.hazard.disaggregation import disaggregate, surroundings
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.exceedance import Exceedance
from potres.hazard.ground import ground_groups
from potres.hazard.map_rates import map_curves
from potres.hazard.parts import Part
from potres.hazard.quantiles import QUANTILES, quantile_rates
from potres.hazard.result_checks import shares_of_values
from potres.hazard.site_rates import Curves, site_curves

# The checks of where the hazard comes from run at up to 100 sites, or else at a sample of 16.
MOST_EXAMINED, _SAMPLE = 100, 16
# The rates of all branches are held for about this many curves at a time.
_MOST_CURVES = 2000


@dataclass(frozen=True)
class Run:
    """`sites` are unit vectors, `weights` those of the sources, and `years` return periods."""

    parts: list[Part]
    motion: GroundMotion
    weights: Numbers
    sites: Numbers
    grounds: pd.DataFrame
    exceedance: Exceedance
    years: Numbers

    @property
    def has_branches(self) -> bool:
        regions = {part.region for part in self.parts} - self.motion.supplied
        return len(self.weights) > 1 or any(len(self.motion.branches[r]) > 1 for r in regions)

    def _at(self, rows: Integers | slice, weights: Numbers | None = None) -> Curves:
        grounds = self.grounds.iloc[rows]
        return site_curves(self.parts, self.sites[rows], grounds, self.exceedance, weights)

    @property
    def _batch(self) -> int:
        return max(1, _MOST_CURVES // (len(self.weights) * len(self.exceedance.periods_s)))

    def curves(self, scheduler: str | None, with_branches: bool) -> Curves:
        if scheduler or len(self.sites) > MOST_EXAMINED:
            return map_curves(self.parts, self.sites, self.grounds, self.exceedance, scheduler)
        is_held = with_branches and len(self.sites) <= self._batch
        return self._at(slice(None), self.weights if is_held else None)

    def motions(self, rates: Numbers) -> Numbers:
        """By site, period and return period: interpolated in logarithms, and NaN off a curve."""
        levels, found = self.exceedance.levels_g, []
        for years in self.years:
            after = np.sum(rates >= 1 / years, axis=-1, keepdims=True)
            upper = np.clip(after, 1, len(levels) - 1)
            high, low = (
                np.log(np.take_along_axis(rates, n, -1) + 1e-30) for n in (upper - 1, upper)
            )
            share = np.clip((high + np.log(years)) / np.maximum(high - low, 1e-12), 0, 1)
            motion = levels[upper - 1] * (levels[upper] / levels[upper - 1]) ** share
            found.append(np.where(after == upper, motion, np.nan))
        return np.concatenate(found, axis=-1)

    @staticmethod
    def rounded(motions: Numbers) -> Numbers:
        return np.where(motions < 1e-4, motions.round(9), motions.round(6)).ravel()

    def strained_shares(self, curves: Curves, motions: Numbers) -> Numbers:
        """The `shares_of_values` at all sites, or at a sample of many."""
        rows: Integers | slice = slice(None)
        if (count := len(self.sites)) > MOST_EXAMINED:
            # Steps of the golden ratio spread the sample. Even steps could all fall in one column.
            rows = (np.arange(_SAMPLE) * 0.618034 % 1 * count).astype(int)
        strained = curves.strained or self._at(rows).strained
        return shares_of_values(strained, self.exceedance.levels_g, motions[rows])

    def quantile_curves(self, curves: Curves) -> dict[str, Numbers]:
        """The branches are computed anew, unless `curves` holds them."""
        found, is_held = [], any(each.size for each in curves.by_branch)
        for start in range(0, len(self.sites), self._batch):
            rows = slice(start, start + self._batch)
            by_branch = (curves if is_held else self._at(rows, self.weights)).by_branch
            for of_site in zip(*by_branch, strict=True):
                found.append(quantile_rates(self.parts, of_site, self.weights, self.motion))
        return dict(zip(QUANTILES, np.stack(found, axis=1), strict=True))

    def disaggregated(
        self, values: pd.DataFrame, motions: Numbers
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The values with their medians, and the shares."""
        tables, summaries = [], {}
        rows = np.arange(motions.size).reshape(motions.shape)
        for site, place in enumerate(self.sites):
            around = [
                surroundings(part, place, ground)
                for part in self.parts
                for ground, _ in ground_groups(self.grounds.iloc[[site]], part.scope)
            ]
            for number, period in enumerate(self.exceedance.periods_s.tolist()):
                known = rows[site, number][np.isfinite(motions[site, number])]
                found = disaggregate(
                    around, period, motions.flat[known], self.exceedance.truncation
                )
                for row, (shares, summaries[row]) in zip(known, found, strict=True):
                    tables.append(shares.assign(**values.loc[row].drop("note")))
        shares = pd.concat(tables or [pd.DataFrame()], ignore_index=True)
        return values.join(pd.DataFrame(summaries).T), shares
