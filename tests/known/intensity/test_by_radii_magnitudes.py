"""Magnitudes from radii, and the calibration of their relation on points that lie on a line."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import siegelslopes

from potres.errors import PotresError
from potres.geodesy import Plane
from potres.intensity.by_radii import magnitudes
from potres.magnitudes.revise import shipped_relations
from potres.tables.remarks import collecting


def on_a_line(off):
    radius = np.geomspace(12, 150, len(off))
    return pd.DataFrame(
        {
            "event_id": [f"e{n}" for n in range(len(off))],
            "latitude": 45.3,
            "longitude": 16.4,
            **{f"r{n}_km": radius if n == 5 else np.nan for n in (4, 5, 6)},
            "log_r5_sigma": 0.1,
            "known_magnitude": 1.4 + 2.1 * np.log10(radius) + off,
            "known_magnitude_type": "ML",
            "known_magnitude_sigma": np.nan,
        }
    )


def test_the_printed_relation_holds_within_its_region():
    relations = shipped_relations().query("variant == 'printed'").reset_index(drop=True)
    relations = relations.assign(magnitude_type=["ML", "x"])
    line = relations.iloc[0]
    away = line.region_km + np.array([-1, 1, 1])
    latitude, longitude = Plane(line.centre_latitude, line.centre_longitude).unproject(away, 0)
    measured = on_a_line([0] * 3).assign(
        latitude=latitude, longitude=longitude, r5_km=[43, 43, np.nan], note=["own", None, None]
    )
    events = magnitudes.with_magnitudes(measured, relations)
    # Herak et al. (2021), eq. 3.
    assert events.magnitude[:2].tolist() == [round(1.938 * np.log10(43) + 1.675, 3)] * 2
    assert events.magnitude_type.fillna("").tolist() == ["ML", "ML", ""]
    assert events.note.fillna("").str[:18].tolist() == ["own", "outside the region", ""]


def test_a_calibration_takes_one_type_of_magnitude():
    known = on_a_line([0] * 3).assign(known_magnitude_type=["Mw", "mb", None])
    with pytest.raises(PotresError, match="one type"):
        magnitudes._of_one_type(known, None)
    with collecting() as notes:
        kept, label = magnitudes._of_one_type(known, "Mww")
    assert (kept.event_id.tolist(), label, len(notes)) == (["e0", "e2"], "Mww", 1)
    assert magnitudes._of_one_type(known[1:], None)[1] == "mb"
    assert magnitudes._of_one_type(known[:0], None)[1] is None


def kept(known):
    with collecting():
        return len(magnitudes._without_outliers(known))


def test_an_outlier_misses_the_line_of_five_events_by_over_one_and_a_quarter():
    cases = ([0, 0, 0, 0, 1.24], [0, 0, 0, 0, 1.26], [-1.26, 0, 0, 0, 0], [0, 0, 0, 3])
    assert [kept(on_a_line(each)) for each in cases] == [5, 4, 4, 4]


def test_an_outlier_also_misses_siegels_line_by_four_times_the_scatter():
    off, outcomes = np.random.default_rng(1).normal(0, 0.9, 15), []
    for off[12] in np.arange(1.5, 4, 0.3):
        known = on_a_line(off)
        x, y = np.log10(known.r5_km), known.known_magnitude
        slope, intercept = siegelslopes(y, x)
        missed = abs(y - intercept - slope * x)
        outcomes.append(np.sum(missed <= max(1.25, 4 * 1.48 * missed.median())))
        assert kept(known) == outcomes[-1]
    assert outcomes[0] > outcomes[-1]


def test_five_events_give_their_line():
    relations, left_out = magnitudes.fit_relations(known := on_a_line([0] * 5), None)
    [line] = relations.itertuples()
    assert (line.slope, line.intercept) == approx((2.1, 1.4))
    assert (line.isoseismal, line.magnitude_type, len(left_out)) == (5, "ML", 5)
    with pytest.raises(PotresError, match="needs 5 events"):
        magnitudes.fit_relations(known[:4], None)


def test_a_known_magnitude_without_an_error_has_a_quarter(monkeypatch):
    monkeypatch.setattr(magnitudes.isoseismals, "refit_relations", lambda known, _: known)
    monkeypatch.setattr(magnitudes.isoseismals, "leave_one_out", lambda *_: None)
    known = on_a_line([0] * 5).assign(known_magnitude_sigma=[0.1, *[np.nan] * 4])
    assert magnitudes.fit_relations(known, None)[0].magnitude_sigma.tolist() == [0.1] + [0.25] * 4
