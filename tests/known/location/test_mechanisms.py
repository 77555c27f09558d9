"""A file of solutions is described, and any other is fitted."""

from potres.location.mechanisms import mechanisms_of


def test_solutions_keep_their_places_and_rays_are_counted(file):
    [row] = mechanisms_of(file("strike,dip,rake,lat,lon\n20,45,90,45.3,16.4\n")).itertuples()
    assert (row.strike2_deg, row.style, row.latitude, row.longitude) == (200, "reverse", 45.3, 16.4)
    assert mechanisms_of(file("azimuth,takeoff,polarity\n10,40,C\n")).polarity_count[0] == 1
