"""The rules are those under "Sites" in the manual."""

import numpy as np
import pytest

from potres.errors import PotresError
from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.description import Scope, Site
from potres.hazard.equations.regions import GroundMotion, for_crust
from potres.hazard.equations.sadigh import Sadigh1997
from potres.hazard.ground import check_ground, check_rock, described, ground_groups, with_ground
from potres.tables.frames import conform

BY_SPEED, BY_CLASS = for_crust(Akkar2014()), for_crust(Sadigh1997())


def sites(**columns):
    return conform("sites", columns)


def test_the_runs_vs30_lies_from_150_to_3000():
    for inside, outside in ((150, 149.9), (3000, 3000.1)):
        check_ground(BY_SPEED, "rock", "rock", inside)
        with pytest.raises(PotresError, match="150 to 3000"):
            check_ground(BY_SPEED, "rock", "rock", outside)


@pytest.mark.parametrize(
    ("motion", "ground", "message"),
    [
        (BY_CLASS, ("mud", "rock", None), "The soil is one of"),
        (BY_CLASS, ("rock", "mud", None), "The soil is one of"),
        (BY_CLASS, ("rock", "rock", 400), "takes a soil"),
        (BY_SPEED, ("rock", "sediments", None), "no geology"),
        (GroundMotion("tree", {}, is_users_tree=True), ("rock", "sediments", 400), "no geology"),
    ],
)
def test_ground_that_the_equation_does_not_take_is_refused(motion, ground, message):
    with pytest.raises(PotresError, match=message):
        check_ground(motion, *ground)


def test_a_vs30_is_rock_from_800_and_stiff_above_360_unless_the_site_has_a_soil():
    given = sites(vs30=[0.5, 360, 360.1, 799.9, 800, 200, None], soil=[None] * 5 + ["rock", None])
    found, notes = with_ground(given, BY_CLASS, "stiff", "sediments", None)
    assert found["soil"].tolist() == ["deep", "deep", "stiff", "stiff", "rock", "rock", "stiff"]
    assert set(found["geology"]) == {"sediments"}
    assert notes[0] == "6 site(s) have their own ground, and the other 1 the run's"
    assert "Vs30 gives its soil" in notes[1]
    assert len(with_ground(given[5:], BY_CLASS, "stiff", "rock", None)[1]) == 1


@pytest.mark.parametrize(("vs30", "usual"), [(None, 550), (410, 410)])
def test_a_soil_stands_for_a_vs30_of_800_550_or_270(vs30, usual):
    given = sites(soil=["rock", "stiff", "deep", "rock", None], vs30=[None] * 3 + [330, None])
    found, notes = with_ground(given, BY_SPEED, "stiff", "rock", vs30)
    assert found["vs30"].tolist() == [800, 550, 270, 330, usual]
    assert len(notes) == 1
    assert with_ground(given[4:], BY_SPEED, "stiff", "rock", vs30)[1] == [
        f"the equation: for a Vs30 of {usual} m/s"
    ]


def test_over_50_speeds_are_rounded_to_steps_of_2_per_cent():
    speeds = np.linspace(300, 420, 51)
    assert described(sites(vs30=speeds[:50]))["vs30"].tolist() == speeds[:50].tolist()
    steps = np.exp(0.02 * np.arange(500))
    nearest = steps[np.abs(np.log(speeds[:, None] / steps)).argmin(axis=1)]
    np.testing.assert_allclose(described(sites(vs30=speeds))["vs30"], nearest)


def test_the_distance_to_the_volcanic_front_is_rounded_to_2_km_and_is_in_the_forearc_if_blank():
    found = described(sites(xvf_km=[-12.9, 33.2, None], soil="deep"))
    assert found["xvf_km"].tolist() == [-12, 34, 150]
    assert found["vs30"].tolist() == [270] * 3


@pytest.mark.parametrize(("vs30", "geology"), [(750, "rock"), (900, "sediments")])
def test_an_equation_for_rock_needs_over_750_m_s_on_rock(vs30, geology):
    grounds = described(sites(vs30=[750.1, vs30], geology=["rock", geology]))
    check_rock(grounds[:1], [Sadigh1997().scope])
    check_rock(grounds, [Akkar2014().scope])
    with pytest.raises(PotresError, match=f"for rock alone, not rock on {geology}"):
        check_rock(grounds, [Sadigh1997().scope])


def test_sites_share_a_ground_if_the_equation_cannot_tell_them_apart():
    grounds = described(sites(vs30=[1300, 400, 1200, 90], xvf_km=[2, 4, 6, 8]))
    found = {site: rows.tolist() for site, rows in ground_groups(grounds, Akkar2014().scope)}
    assert found == {Site(1200): [0, 2], Site(400): [1], Site(150): [3]}
    [(_, rows)] = ground_groups(grounds, Scope("synthetic", "rupture", (), (4, 8)))
    assert rows.tolist() == [0, 1, 2, 3]
