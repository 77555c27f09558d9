"""The fit to polarities, against sums over the radiation pattern of Aki and Richards."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_location import radiation, tensor, warnings_in

from potres.location import double_couple
from potres.location.geometry import axes_of, normal_and_slip, plane_of, rotation_deg

TRUE = (40, 70, 20)


def axes(plane):
    return axes_of(*normal_and_slip(*plane))


def polarities(count, wrong=0):
    random = np.random.default_rng(1)
    azimuth, takeoff = random.uniform([0, 20], [360, 160], (count, 2)).T
    signs = np.sign(radiation(TRUE, azimuth, takeoff)) * np.where(np.arange(count) < wrong, -1, 1)
    rays = {"azimuth_deg": azimuth, "takeoff_deg": takeoff}
    return pd.DataFrame(rays | {"polarity": signs, "polarity_weight": np.nan, "event_id": "a"})


@pytest.fixture
def tried(monkeypatch):
    def use(planes):
        tensors = np.array([tensor(*each).ravel() for each in planes])
        trials = tensors, axes(np.transpose(planes))
        monkeypatch.setattr(double_couple, "_trials", lambda: trials)
        return trials

    return use


def test_the_trials_are_five_degrees_apart_and_even_over_the_sphere():
    tensors, found = double_couple._trials()
    p, t = found[:, 0], found[:, 1]
    strike, dip, rake = plane_of((t + p) / 2**0.5, (t - p) / 2**0.5)
    dips, counts = np.unique(dip.round(6), return_counts=True)
    assert dips.tolist() == np.linspace(2.5, 87.5, 18).tolist()
    assert counts.tolist() == (72 * np.round(72 * np.sin(np.radians(dips)))).tolist()
    assert np.unique(rake.round(6) % 360).tolist() == list(range(0, 360, 5))
    assert np.unique(strike[dip > 87].round(6) % 360).tolist() == list(range(0, 360, 5))
    assert tensors[4321] == approx(tensor(strike[4321], dip[4321], rake[4321]).ravel())


@pytest.mark.parametrize("count", [12, 60])
def test_the_solution_is_the_likelihood_weighted_mean_within_45_degrees_of_the_best(tried, count):
    random, table = np.random.default_rng(2), polarities(count, wrong=1)
    table.loc[1:4, "polarity_weight"] = 0.4
    planes = random.normal(TRUE, [25, 8, 25], (200, 3))
    tensors, trial_axes = tried(planes)
    amplitude = radiation(planes.T[..., None], *table[["azimuth_deg", "takeoff_deg"]].to_numpy().T)
    # One in twenty is misread, and near a nodal plane the sign is a matter of chance.
    is_up = 1 / (1 + np.exp(-2 * amplitude / 0.1))
    is_up = 0.95 * is_up + 0.05 * (1 - is_up)
    trust = table.polarity_weight.fillna(1).to_numpy()
    chance = trust * np.where(table.polarity > 0, is_up, 1 - is_up) + (1 - trust) / 2
    weights = chance.prod(axis=1)
    near = rotation_deg(trial_axes, trial_axes[weights.argmax()]) < 45
    p, _, t = np.linalg.eigh((weights[near] @ tensors[near]).reshape(3, 3))[1].T
    row = double_couple._solution(table)
    plane = row["strike1_deg"], row["dip1_deg"], row["rake1_deg"]
    assert tensor(*plane) == approx(np.outer(t, t) - np.outer(p, p), abs=3e-4)
    spread = np.sqrt(weights @ rotation_deg(trial_axes, axes(plane)) ** 2 / weights.sum())
    assert row["spread_deg"] == round(spread, 1)
    wrong = radiation(plane, table.azimuth_deg, table.takeoff_deg) * table.polarity < 0
    assert (row["misfit_count"], row["note"]) == (wrong.sum(), None)


@pytest.mark.parametrize(("turn", "spread"), [(44.5, None), (45.5, 32.2), (63, 44.5), (64, 45.3)])
def test_of_two_equal_solutions_the_mean_is_taken_or_the_spread_shows_them(tried, turn, spread):
    # Polarities of 0 favour neither. Kept apart, the two have a spread of their angle over √2.
    tried([(10, 90, 0), (10 + turn, 90, 0)])
    row = double_couple._solution(polarities(8).assign(polarity=0))
    assert row["spread_deg"] == approx(spread or turn / 2, abs=0.051)
    assert (row["note"] == "poorly constrained") == (turn == 64)


@pytest.mark.parametrize(("count", "is_unfit"), [(10, False), (9, True)])
def test_a_solution_may_contradict_a_fifth_of_its_polarities(tried, count, is_unfit):
    tried([TRUE])
    [row] = double_couple.fit_double_couples(polarities(count, wrong=2), notes := []).itertuples()
    assert (row.misfit_count, np.isnan(row.spread_deg)) == (2, is_unfit)
    assert ("not fitting the polarities (a)" in warnings_in(notes)) == is_unfit


def test_a_solution_needs_eight_polarities(tried):
    tried([TRUE])
    table = pd.concat([polarities(8), polarities(7).assign(event_id="b")])
    fitted = double_couple.fit_double_couples(table, notes := [])
    assert (fitted.polarity_count.tolist(), fitted.dip1_deg.isna().tolist()) == (
        [8, 7],
        [False, True],
    )
    assert notes == ["1 mechanism(s) marked as not estimable: fewer than 8 polarities (b)"]
