"""The error ellipse and the isoseismals lie on the map as their numbers say."""

from unittest.mock import MagicMock

import numpy as np
import pandas as pd
from pytest import approx
from synthetic_intensity import HOME, ellipse, exact_points

from potres.intensity import plot
from potres.intensity.by_radii.analysis import Analysis
from potres.intensity.by_radii.field import Field


def test_the_long_axes_on_the_map_have_their_azimuths(monkeypatch):
    monkeypatch.setattr(plot, "draw_map", lambda *_: None)
    region = {"ellipse_major_km": 20, "ellipse_minor_km": 6, "ellipse_azimuth_deg": 35}
    field = Field(0, 0, np.array([8.2, 2.2, 3, 0.004, 0.02, np.radians(110), 5, 0, 0]))
    analysis = Analysis(HOME, None, None, field, {6: 30}, {})
    plot._map(axes := MagicMock(), pd.Series(vars(HOME) | region), exact_points(5), analysis)
    isoseismal, edge = (
        np.array(HOME.project(call.args[1], call.args[0])) for call in axes.plot.call_args_list[:2]
    )
    assert np.sum(edge * np.linalg.solve(ellipse(20, 6, 35), edge), axis=0) == approx(1)
    farthest = isoseismal[:, np.argmax(np.hypot(*isoseismal))]
    assert np.degrees(np.arctan2(*farthest)) % 180 == approx(110)
