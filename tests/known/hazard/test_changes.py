from dataclasses import astuple

import pytest
from scipy.integrate import quad

from potres.hazard.changes import Change, Law

LAW = Law(3.7, 0.9, 4.6, 7.1)


def moment(law):
    """The integral of the density of earthquakes times their moment, without constant factors."""
    return quad(lambda m: law.b * 10 ** (law.a - law.b * m + 1.5 * m), law.low, law.high)[0]


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("abGRAbsolute", "4.1 1.2", (4.1, 1.2, 4.6, 7.1)),
        ("maxMagGRAbsolute", "6.4", (3.7, 0.9, 4.6, 6.4)),
    ],
)
def test_an_absolute_change_replaces_its_numbers_alone(kind, text, expected):
    assert astuple(Change.of(kind, text, {}).applied(LAW)) == expected


@pytest.mark.parametrize(
    ("kind", "text", "b", "high"),
    [
        ("bGRRelative", "-0.2", 0.7, 7.1),
        ("bGRRelative", "0.6", 1.5, 7.1),
        ("bGRRelative", "0.9", 1.8, 7.1),
        ("maxMagGRRelative", "+0.3", 0.9, 7.4),
    ],
)
@pytest.mark.parametrize("a", [3.7, -6.3])
def test_a_relative_change_keeps_the_integral_of_the_moment(kind, text, b, high, a):
    changed = Change.of(kind, text, {}).applied(law := Law(a, 0.9, 4.6, 7.1))
    assert (changed.b, changed.low, changed.high) == pytest.approx((b, 4.6, high))
    assert moment(changed) == pytest.approx(moment(law), rel=1e-9)


@pytest.mark.parametrize(("high", "text"), [(7.0, "-2.5"), (7.0, "-3"), (4.5, "1")])
def test_a_relative_change_needs_earthquakes_before_and_after(high, text):
    with pytest.raises(ValueError, match="no earthquakes"):
        Change.of("maxMagGRRelative", text, {}).applied(Law(3.7, 0.9, 4.5, high))


@pytest.mark.parametrize("text", ["4", "4 1 1", "4 nan", "4 b"])
def test_a_branch_needs_its_count_of_numbers(text):
    with pytest.raises(ValueError, match="must hold 2"):
        Change.of("abGRAbsolute", text, {})


def test_a_change_is_for_the_sources_that_meet_all_its_filters():
    filters = {"applyToSources": "a b", "applyToTectonicRegionType": "Craton", "branchSetID": "1"}
    change = Change.of("bGRRelative", "0.1", filters)
    found = [change.is_for(*each) for each in (("b", "Craton"), ("c", "Craton"), ("a", None))]
    assert found == [True, False, False]
    assert Change.of("bGRRelative", "0.1", {}).is_for("c", "Volcanic")
    with pytest.raises(ValueError, match="applyToSourceType"):
        Change.of("bGRRelative", "0.1", {"applyToSourceType": "area"})
