import numpy as np
import pandas as pd
import pytest
from plain_hazard import synthetic_records
from scipy.optimize import curve_fit
from scipy.stats import binom, norm

from potres.errors import PotresError
from potres.hazard import regression
from potres.hazard.regression import (
    _Fit,
    _heavy_tail,
    _is_outlier,
    _remarks,
    _trends,
    _two_phases,
    _without_outliers,
    fit_ground_motion,
)

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
# The printed eq. 3 of Bulajić et al. (2022), which the synthetic records follow.
EQ3 = {"c1": -1.2864, "c2": 0.3937, "c3": -1.382, "r0_km": 19.5, "stiff": 0.1764, "deep": -0.082}
EQ3 |= {"intermediate": -0.1498, "sediments": -0.1085}


def fit(absorbed=(), errors=None, **changes):
    row = pd.Series(EQ3 | {"distance": "epicentral", "sigma": 0.27} | changes)
    return _Fit(row, list(absorbed), errors or {})


def off_by(residuals):
    """Records with just these residuals from eq. 3."""
    records = synthetic_records(len(residuals))
    return records.assign(pga_g=records["pga_g"] * 10.0 ** np.asarray(residuals))


@pytest.fixture
def few_r0(monkeypatch):
    """A short search that holds the true R0."""
    monkeypatch.setattr(regression, "_R0_KM", np.array([5, 19.5, 60]))


@pytest.mark.parametrize("distance", ["epicentral", "hypocentral"])
def test_both_phases_beside_scipys_nonlinear_least_squares(distance):
    records = synthetic_records(45, 0.1)
    km = np.hypot(records["distance_km"], records["depth_km"] * (distance == "hypocentral"))
    marks = [
        records["soil"] == "stiff",
        *(records["geology"] == g for g in ("intermediate", "sediments")),
    ]
    observed, is_deep = np.log10(records["pga_g"]), records["soil"] == "deep"

    def median(r0_km, c1, c2, c3, *terms):
        path = c3 * np.log10(km**2 + r0_km**2) / 2
        return c1 + c2 * records["magnitude"] + path + np.dot(terms, marks)

    free, _ = curve_fit(
        lambda _, *p: median(*p)[~is_deep], None, observed[~is_deep], [20] + [0.1] * 6
    )
    r0_km = round(abs(free[0]), 1)
    values, covariance = curve_fit(
        lambda _, *p: median(r0_km, *p)[~is_deep],
        None,
        observed[~is_deep],
        free[1:],
        absolute_sigma=True,
    )
    residuals = observed - median(r0_km, *values)
    deep = residuals[is_deep].mean()
    # Eight numbers are fitted.
    sigma = np.sqrt(np.sum((residuals - deep * is_deep) ** 2) / (45 - 8))
    found = _two_phases(records, distance)
    names = ["c1", "c2", "c3", "stiff", "intermediate", "sediments", "deep", "r0_km", "sigma"]
    assert found.equation[names].tolist() == pytest.approx([*values, deep, r0_km, sigma], abs=1e-5)
    errors = sigma * np.sqrt(np.diag(covariance))
    assert found.errors == pytest.approx({"magnitude": errors[1], "distance": errors[2]}, rel=1e-3)


@pytest.mark.parametrize(("r0_km", "end"), [(0, 0.1), (130, 100)])
def test_r0_is_searched_from_0_1_to_100_km_and_an_end_is_doubtful(r0_km, end):
    records = synthetic_records(30)
    km = records["distance_km"]
    records["pga_g"] *= (np.hypot(km, 19.5) / np.hypot(km, r0_km)) ** 1.382
    found = _two_phases(records, "epicentral")
    assert found.equation["r0_km"] == end
    assert "R0 is at the end" in _remarks(found, records)[0]


def test_twenty_records_off_deep_soil_give_a_fit_whose_sigma_is_at_least_0_001(few_r0):
    records = synthetic_records(29)
    found = _two_phases(records, "epicentral").equation
    assert dict(found[[*EQ3, "sigma"]]) == pytest.approx(EQ3 | {"sigma": 0.001})
    with pytest.raises(PotresError, match="fewer than 20 records"):
        _two_phases(records[:28], "epicentral")


def test_without_rock_the_constant_takes_the_first_class_and_an_absent_class_is_blank(few_r0):
    records = synthetic_records(200).query("soil == 'stiff' and geology != 'rock'")
    found = _two_phases(records, "epicentral")
    expected = {"c1": -1.2864 + 0.1764 - 0.1498, "stiff": 0, "intermediate": 0, "deep": np.nan}
    expected["sediments"] = -0.1085 + 0.1498
    assert dict(found.equation[list(expected)]) == pytest.approx(expected, nan_ok=True)
    assert [(note.level, note.split()[-1]) for note in _remarks(found, records)] == [
        ("warning", "stiff"),
        ("note", "intermediate"),
    ]


@pytest.mark.parametrize(("spread", "least_sigma"), [(0.2, 0), (0.02, 0.4), (0.02, 0)])
def test_an_outlier_is_one_that_sound_records_show_once_in_500_fits_and_over_0_5(
    spread, least_sigma
):
    # Half of a normal scatter lies within 0.6745 sigmas.
    limit = max(norm.isf(0.001 / 25) * max(spread / 0.67449, least_sigma), 0.5)
    ends = limit * np.array([0.999, -0.999, 1.001, -1.001])
    residuals = pd.Series(0.7 + np.r_[ends, 0, [spread, -spread] * 10])
    assert np.flatnonzero(_is_outlier(residuals, least_sigma)).tolist() == [2, 3]


def test_records_that_only_the_published_equation_doubts_return_to_the_fit(few_r0):
    """They are stronger with magnitude than eq. 3, and one is a hundred times too strong."""
    records = synthetic_records(60)
    records.loc[:1, "magnitude"] += 9
    records.loc[:1, "pga_g"] *= 10 ** (9 * 0.3937)
    records["pga_g"] *= 10 ** (0.2 * records["magnitude"])
    records.loc[20, "pga_g"] *= 100
    found, is_out = _without_outliers(records, "epicentral")
    assert np.flatnonzero(is_out).tolist() == [20]
    assert found.equation["c2"] == pytest.approx(0.5937)


@pytest.mark.parametrize(("count", "is_left_out"), [(31, True), (29, False)])
def test_outliers_are_left_out_at_first_only_if_twenty_records_remain(
    monkeypatch, count, is_left_out
):
    sizes = []
    monkeypatch.setattr(regression, "_two_phases", lambda own, _: sizes.append(len(own)) or fit())
    _, is_out = _without_outliers(off_by([3] + [0] * (count - 1)), "epicentral")
    assert sizes == ([count - 1] if is_left_out else [count, count - 1])
    assert np.flatnonzero(is_out).tolist() == [0]


@pytest.mark.parametrize("name", ["magnitude", "distance_km"])
@pytest.mark.parametrize(("sigma", "limit"), [(0.27, 4 * 0.27 / 20**0.5), (0.1, 0.15)])
def test_a_fifth_of_the_records_bends_beyond_four_errors_and_0_15(name, sigma, limit):
    is_in_fifth = synthetic_records(100)[name].rank().between(21, 40)
    assert _trends(fit(sigma=sigma), off_by(-0.99 * limit * is_in_fifth)) == []
    assert _trends(fit(sigma=sigma), off_by(-1.01 * limit * is_in_fifth)) == [name]


def tail(count, total, size, spread):
    residuals = np.r_[
        [size] * count, np.resize([0, spread, -spread, 0, spread, -spread], total - count)
    ]
    return len(_heavy_tail(fit(), off_by(residuals + 0.3)))


@pytest.mark.parametrize(("spread", "limit"), [(0.2, 2.6 * 0.2 / 0.67449), (0.02, 0.5)])
@pytest.mark.parametrize("side", [1, -1])
def test_a_tail_begins_at_2_6_sigmas_and_at_0_5(spread, limit, side):
    assert [tail(8, 100, side * limit * each, spread) for each in (0.99, 1.01)] == [0, 8]


def test_a_tail_is_heavy_if_rarer_than_1_in_500_and_a_fiftieth_of_the_records():
    least = int(binom.isf(0.002, 100, norm.sf(2.6))) + 1
    assert [tail(count, 100, 1, 0.1) for count in (least - 1, least)] == [0, least]
    assert [tail(count, 1000, 1, 0.1) for count in (19, 20)] == [0, 20]


def doubts(records, **more):
    return "".join(_remarks(fit(**more), records))


def test_slopes_are_doubtful_above_errors_of_0_1_and_0_5():
    records = synthetic_records(45)
    assert doubts(records, errors={"magnitude": 0.1, "distance": 0.5}) == ""
    found = doubts(records, errors={"magnitude": 0.11, "distance": 0.51})
    assert "magnitude is uncertain by 0.11, and its slope in distance is uncertain by 0.51" in found


def test_a_fit_needs_five_magnitudes_and_five_records_of_each_class():
    records = synthetic_records(45)
    for count, is_doubtful in ((4, True), (5, False)):
        few = records.assign(magnitude=np.resize(np.arange(count), 45))
        assert (f"rests on {count} magnitudes" in doubts(few)) == is_doubtful
        few = records.assign(soil=["deep"] * count + ["rock"] * (45 - count))
        assert (f"{count} record(s) stand for deep soil" in doubts(few)) == is_doubtful


def test_the_row_has_the_ranges_of_the_crustal_records_within_the_distance(few_r0):
    records = synthetic_records(60, 0.01)
    records.loc[:1, "depth_km"] = [40, 40.1]
    farthest = records["distance_km"].nlargest(4).iloc[-1]
    kept = records.query("distance_km <= @farthest and depth_km <= 40")
    [row] = fit_ground_motion(records, max_distance_km=farthest).to_dict("records")
    assert row["note"] == f"{len(kept)} records"
    assert [row[name] for name in ("min_magnitude", "max_magnitude", "data_reach_km")] == [
        round(each, 4)
        for each in (
            *np.percentile(kept["magnitude"], [0, 100]),
            np.percentile(kept["distance_km"], 95),
        )
    ]


@pytest.mark.parametrize(("distance", "count"), [("epicentral", 45), ("hypocentral", 43)])
def test_only_a_hypocentral_fit_needs_depths(few_r0, distance, count):
    records = synthetic_records(45, 0.01).assign(soil="stiff", geology="rock")
    records.loc[:1, "depth_km"] = np.nan
    found = fit_ground_motion(records=records, distance=distance)
    assert found["note"][0].startswith(f"{count} records; no soil is rock")
    assert ("2 record(s) without a depth" in "".join(found.attrs["notes"])) == (count == 43)


def test_the_row_has_a_doubt_without_its_advice(few_r0):
    [note] = fit_ground_motion(synthetic_records(30, 0.01).assign(soil=["deep"] + ["rock"] * 29))[
        "note"
    ]
    assert "; the fit is doubtful: " in note
    assert "Add records" not in note
