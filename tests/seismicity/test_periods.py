"""Completeness by period, on synthetic catalogues whose thresholds are known."""

import numpy as np
import pytest

from potres.seismicity.events import Events
from potres.seismicity.periods import complete_magnitudes

THRESHOLDS = {1700: 6.0, 1900: 5.0, 1964: 4.3, 1985: 3.5, 2009: 4.3}


def synthetic(rate, seed):
    random = np.random.default_rng(seed)
    year = np.sort(random.uniform(1700, 2026, int(rate * 326)))
    magnitude = 3.5 + random.exponential(1 / np.log(10), len(year))
    least = np.array(list(THRESHOLDS.values()))[np.searchsorted(list(THRESHOLDS), year) - 1]
    seen = magnitude >= least
    return Events(year[seen], magnitude[seen], year[seen], year[seen], 2026.0, [], 0 * year)


@pytest.mark.parametrize("seed", range(3))
def test_a_later_period_may_be_worse_and_none_is_called_too_complete(seed):
    table = complete_magnitudes(synthetic(1000, seed), list(THRESHOLDS), 3.5)
    above = table["magnitude"] - list(THRESHOLDS.values())
    assert above.between(-0.01, 0.41).all()
    assert table["end_year"].tolist() == [1899, 1963, 1984, 2008, 2025]


def test_a_quiet_region_joins_its_modern_periods_and_leaves_the_old_blank():
    table = complete_magnitudes(synthetic(2, 0), list(THRESHOLDS), 3.5).set_index("start_year")
    assert table.loc[1985, "end_year"] == 2025
    assert np.isnan(table.loc[1700, "magnitude"])
    assert "too few" in table.loc[1700, "note"]
