import pytest

from potres.study.site.eurocode import TYPES, ground_type, shape_of

# EN 1998-1, Tables 3.2 and 3.3: S, TB, TC and TD by type of spectrum and a Vs30 of each ground.
TABLES = {
    (1, 900): (1, 0.15, 0.4, 2),
    (1, 500): (1.2, 0.15, 0.5, 2),
    (1, 270): (1.15, 0.2, 0.6, 2),
    (1, 150): (1.35, 0.2, 0.8, 2),
    (2, 900): (1, 0.05, 0.25, 1.2),
    (2, 500): (1.35, 0.05, 0.25, 1.2),
    (2, 270): (1.5, 0.1, 0.25, 1.2),
    (2, 150): (1.8, 0.1, 0.3, 1.2),
}


@pytest.mark.parametrize(("kind", "vs30"), TABLES)
def test_the_four_branches_of_the_spectrum(kind, vs30):
    """Eqs. 3.2 to 3.5 of the standard, at 0, 0.03, 0.22, 0.9 and 3.3 s."""
    s, tb, tc, td = TABLES[kind, vs30]
    shape = [1, 1 + 0.03 / tb * 1.5, 2.5, 2.5 * tc / 0.9, 2.5 * tc * td / 3.3**2]
    assert kind in TYPES
    found = shape_of(kind, vs30).spectrum(0.23, [0, 0.03, 0.22, 0.9, 3.3])
    assert found == pytest.approx([0.23 * s * each for each in shape])


def test_a_vs30_on_a_boundary_has_the_stiffer_ground():
    assert "".join(map(ground_type, [800, 799, 360, 359, 180, 179])) == "ABBCCD"
