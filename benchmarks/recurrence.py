"""Measure the bias of b and the rate, and how often the true value is within one standard error.

Usage: recurrence.py [CATALOGUES_FOR_EACH_CASE]. The catalogues are synthetic, and their
completeness is estimated. The seeds are not those of the tests.
"""

import itertools
import sys
from pathlib import Path

import pandas as pd

import potres

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from synthetic_catalogues import LOWEST, synthetic_history

rows = []
cases = itertools.product(("sharp", "gradual", "drifting"), (100, 1000, 5000), (0, 0.25))
repeats = int(sys.argv[1]) if sys.argv[1:] else 40
for seed, (kind, count, sigma) in enumerate(list(cases) * repeats, 1000):
    events, rate = synthetic_history(seed, count, kind, sigma)
    [fit] = potres.estimate_recurrence(
        events, end_year=2020, reference_magnitude=LOWEST, max_magnitude=9
    ).itertuples()
    misses = fit.b_value - 1, fit.rate_per_yr - rate
    covered = abs(misses[0]) < fit.b_sigma, abs(misses[1]) < fit.rate_sigma
    rows.append([kind, count, sigma, misses[0], misses[1] / rate, *covered])
columns = ["kind", "count", "sigma", "b_bias", "rate_bias", "b_covered", "rate_covered"]
table = pd.DataFrame(rows, columns=columns)
for keys in (["kind", "count"], ["sigma"]):
    print(table.groupby(keys)[columns[3:]].mean().round(3))
