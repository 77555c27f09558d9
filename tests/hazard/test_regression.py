import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import METHOD_CASES

import potres
from potres.tables.remarks import collecting

SITE_TERMS = {
    "rock": 0,
    "stiff": 0.1764,
    "deep": -0.0820,
    "intermediate": -0.1498,
    "sediments": -0.1085,
}


def synthetic_flatfile(noise, count=2000, seed=1):
    """Records that follow the printed eq. 3."""
    random = np.random.default_rng(seed)
    table = pd.DataFrame(
        {
            "magnitude": random.uniform(3, 6.8, count),
            "distance_km": 10 ** random.uniform(0, 2.3, count),
            "soil": random.choice(["rock", "stiff", "deep"], count),
            "geology": random.choice(["rock", "intermediate", "sediments"], count),
        }
    )
    log_pga = (
        -1.2864 + 0.3937 * table.magnitude - 1.382 * np.log10(np.hypot(table.distance_km, 19.5))
    )
    log_pga += table.soil.map(SITE_TERMS) + table.geology.map(SITE_TERMS)
    return table.assign(pga_g=10 ** (log_pga + random.normal(0, noise, count)))


def test_the_fit_gives_back_the_equation(cli, tmp_path):
    synthetic_flatfile(0.01).to_csv(tmp_path / "records.csv", index=False)
    cli("ground-motion", "records.csv", "--fit", "own.csv", "-o", "residuals.csv")
    fit = pd.read_csv("own.csv").iloc[0]
    expected = {"c2": 0.3937, "c3": -1.382, "sigma": 0.01} | SITE_TERMS
    del expected["rock"]
    assert dict(fit[list(expected)]) == pytest.approx(expected, abs=0.003)
    assert fit.r0_km == pytest.approx(19.5, abs=0.2)


def test_residuals_of_the_published_equation():
    residuals = potres.ground_motion_residuals(synthetic_flatfile(0.27).assign(depth_km=10))
    eq3 = residuals.query("equation == 'eq3'").residual
    assert (eq3.mean(), eq3.std()) == pytest.approx((0, 0.27), abs=0.015)
    assert residuals.query("equation == 'eq5' and is_in_range").distance_km.max() <= 30


def test_records_that_cannot_tell_a_term():
    records = synthetic_flatfile(0.1, 200)
    assert pd.isna(potres.fit_ground_motion(records[records.soil != "deep"]).deep[0])
    with pytest.raises(potres.PotresError, match="do not vary apart"):
        potres.fit_ground_motion(records.assign(magnitude=5))


def test_esm_components_units_and_classes(file):
    text = (
        "Mw;ML;epi_dist;U_pga;V_pga;vs30_m_sec;ec8_code\n5;4;10;-98.1;9.81;900;C\n;4;20;981;;;B*\n"
    )
    records = potres.read_records(file(text))
    assert records.pga_g.tolist() == pytest.approx([0.1, 0.01, 1])
    assert records.soil.tolist() == ["rock", "rock", "stiff"]
    assert records.magnitude.tolist() == [5, 5, 4]


@pytest.mark.filterwarnings("error::potres.PotresWarning")
def test_a_file_its_frame_and_our_records_give_the_same(tmp_path):
    synthetic_flatfile(0.27, 200).to_csv(path := tmp_path / "synthetic.csv", index=False)
    records = potres.read_records(path)
    again = potres.read_records(records)
    pd.testing.assert_frame_equal(records, again)
    assert again.attrs["notes"] == []
    for method in (potres.read_records, potres.ground_motion_residuals, potres.fit_ground_motion):
        one, other = (
            method(given).drop(columns=["file", "line"], errors="ignore")
            for given in (path, pd.read_csv(path))
        )
        pd.testing.assert_frame_equal(one, other)
    (fit := potres.fit_ground_motion(records)).to_csv(tmp_path / "own.csv", index=False)
    one, other = (
        potres.compute_hazard(METHOD_CASES / "zone.xml", (45.8, 16), model=model)
        for model in (fit, tmp_path / "own.csv")
    )
    pd.testing.assert_frame_equal(one.values, other.values)
    assert one.notes == other.notes


@pytest.mark.parametrize(
    ("header", "per_g"), [("PGA (cm/s²)", 981), ("pga_gal", 981), ("PGA (%g)", 100)]
)
def test_a_header_gives_the_unit(header, per_g):
    table = synthetic_flatfile(0.27, 30)
    given = table.assign(pga_g=per_g * table.pga_g).rename(columns={"pga_g": header})
    assert potres.read_records(given).pga_g.tolist() == pytest.approx(table.pga_g.tolist())


@pytest.mark.parametrize(
    ("column", "factor"), [("pga_g", 9.81), ("pga_g", 1 / 981), ("distance_km", 1000)]
)
def test_records_in_the_wrong_unit(column, factor):
    table = synthetic_flatfile(0.27, 50).query("pga_g < 0.5")
    with pytest.warns(potres.PotresWarning, match="a unit or the event's position may be wrong"):
        potres.read_records(table.assign(**{column: factor * table[column]}))
    with pytest.raises(potres.InputError, match="the median PGA would be"):
        potres.read_records(table.assign(pga_g=981 * table.pga_g))


def test_repeated_and_outlying_records_are_left_out_and_named():
    table = synthetic_flatfile(0.2, 200)
    expected = potres.fit_ground_motion(table[4:]).drop(columns="note")
    table.loc[[0, 1], "distance_km"] *= 1000
    table.loc[[2, 3], "pga_g"] /= 100
    with pytest.warns(potres.PotresWarning, match="4 outlying.*line 1, 2, 3, 4"):
        fit = potres.fit_ground_motion([table, table[100:]])
    pd.testing.assert_frame_equal(fit.drop(columns="note"), expected)
    assert "repeats an earlier one is left out (100 rows" in "".join(fit.attrs["notes"])
    with pytest.warns(potres.PotresWarning, match="lie far from all others"):
        potres.ground_motion_residuals(table)


def test_a_fit_that_its_records_do_not_support_is_marked():
    table = synthetic_flatfile(0.27, 200)
    shuffled = table.assign(pga_g=table.pga_g.to_numpy()[::-1])
    for records in (shuffled, synthetic_flatfile(0.27).query("5 < magnitude < 5.2")):
        with pytest.warns(potres.PotresWarning, match="the fit is doubtful"):
            assert "doubtful" in potres.fit_ground_motion(records).note[0]


def test_a_fitted_equation_beyond_its_records():
    fit = potres.fit_ground_motion(synthetic_flatfile(0.05, 300).query("distance_km < 15"))
    with pytest.warns(potres.PotresWarning, match=r"from beyond 1\d.* km, where the equation has"):
        potres.compute_hazard(METHOD_CASES / "zone.xml", (45.8, 16), model=fit)


@cache
def is_found_in_another_unit(seed):
    table = synthetic_flatfile(0.27, 200, seed)
    table.loc[:9, "pga_g"] *= 9.81
    with collecting():
        return bool(re.search("far to one side|outlying", potres.fit_ground_motion(table).note[0]))


def test_a_group_of_records_in_another_unit_can_be_found():
    assert is_found_in_another_unit(2)


@pytest.mark.xfail(strict=True, reason="4 of 6 are, since ten times is under four sigmas")
def test_a_group_of_records_in_another_unit_is_found_five_times_in_six():
    assert sum(map(is_found_in_another_unit, range(1, 7))) >= 5


def test_deep_records_are_in_range_for_the_slabs_equation_alone(cli, file):
    # OpenQuake 3.26's median for the first row is 0.02225 g, and 0.2691 more in log10 at xvf 150.
    text = (
        "magnitude,distance_km,depth_km,vs30,xvf,pga_g\n"
        "6.5,120,90,300,-40,0.02225\n6.5,120,90,300,,0.02225\n6.5,290,90,300,50,0.01\n"
        "4.5,20,90,300,50,0.005\n6.5,120,40,300,50,0.02\n6.5,120,,300,50,0.02\n"
    )
    output = cli("ground-motion", file(text), "-o", "residuals.csv")
    assert "1 deep record(s) without xvf" in output
    residuals = pd.read_csv("residuals.csv")
    in_range = residuals.query("is_in_range").groupby("equation").line.agg(list)
    assert dict(in_range) == {
        "akkar2014": [6, 7],
        "bchydro_slab": [2, 3],
        "eq3": [6, 7],
        "eq4": [6],
    }
    backarc, forearc, _, _ = residuals.query("equation == 'bchydro_slab'").residual
    assert (backarc, forearc) == pytest.approx((0, -0.2691), abs=2e-4)


def test_deep_records_do_not_bend_a_fit():
    crustal = synthetic_flatfile(0.2, 200).assign(depth_km=10)
    deep = synthetic_flatfile(0.2, 50, seed=2).assign(depth_km=100)
    fit = potres.fit_ground_motion(pd.concat([crustal, deep]))
    pd.testing.assert_frame_equal(fit, potres.fit_ground_motion(crustal))
    assert "50 record(s) from below 40 km" in "".join(fit.attrs["notes"])
    with collecting(), pytest.raises(potres.PotresError, match="down to 40 km"):
        potres.fit_ground_motion(deep)


def test_deep_records_in_the_wrong_unit():
    row = {"magnitude": 6.5, "distance_km": 120, "depth_km": 90, "vs30": 300, "xvf": -40}
    records = pd.DataFrame(row | {"pga_g": 9.81 * 0.02225 * np.linspace(0.9, 1.1, 5)})
    with pytest.warns(potres.PotresWarning, match="9.8 times what Abrahamson"):
        potres.read_records(records)


def test_the_flatfiles_of_deep_earthquakes(mirror):
    with pytest.warns(potres.PotresWarning, match="the Mw is taken") as warned:
        records = potres.read_records(sorted(mirror.glob("ground-motion/deep/*.csv")))
    assert len(warned) == 1
    assert records.magnitude.min() > 3
    assert records[["depth_km", "vs30", "xvf_km"]].notna().all(axis=None)
