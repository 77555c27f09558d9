"""Dates, flags and side tables, and frames in place of files."""

import numpy as np
import pandas as pd
import pytest
from helpers import METHOD_CASES
from synthetic_fields import synthetic_field

import potres
from potres import TableOptions
from potres.intensity.by_equation.mw import load_equations
from potres.intensity.known import read_events
from potres.tables.notes import is_warning

DATED = pd.read_csv(METHOD_CASES / "points_two_dates.csv")
TWO, ONE = DATED.drop(columns="Date"), DATED.drop(columns="Date")[:70]
SUSPECT = pd.read_csv(METHOD_CASES / "points_suspect.csv")


def analysed(points, *events, **options):
    return potres.analyse_intensities(points, *events, bootstraps=50, **options)


def either(first, second):
    return [first] * 70 + [second] * 60


def counts(points):
    return potres.read_intensities(points).groupby("event_id", sort=False).size().tolist()


@pytest.mark.parametrize(
    ("name", "mw", "years"), [("two_dates", [5.73, 5.3], [1891, 1923]), ("suspect", [5.73], [])]
)
def test_dates_and_flags_in_a_file_and_in_its_frame(name, mw, years):
    path = METHOD_CASES / f"points_{name}.csv"
    study = analysed(path)
    assert study.events.mw.tolist() == pytest.approx(mw, abs=0.02)
    assert study.events.year.dropna().tolist() == years
    assert not any(map(is_warning, study.notes))
    assert any("not used: No. of responses" in note for note in study.notes) == (not years)
    pd.testing.assert_frame_equal(
        *(each.events.drop(columns="event_id") for each in (study, analysed(pd.read_csv(path))))
    )


@pytest.mark.parametrize(
    "columns",
    [
        {"Datum": either("02.04.1891", "15.09.1923")},
        {"date": either("02/04/91", "05/09/23")},
        {"Anno": either(-464, 1923)},
        {"when": DATED.Date},
        {"Local time": either("1976-05-06 20:00", "1980-01-01 00:10")},
        {"date": DATED.Date.mask(DATED.Date.duplicated())},
        {"Earthquake": either("Zagreb", "Bugojno")},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_other_columns_that_tell_earthquakes_apart(columns):
    assert counts(TWO.assign(**columns)) == [70, 60]


@pytest.mark.parametrize(
    ("columns", "expected", "cause"),
    [
        ({"date": DATED.Date, "event_id": 1}, [70, 60], "dates far apart"),
        ({"date": "1976-05-06", "time": either("20:00", "23:10")}, [70, 60], "within a month"),
        ({"date": DATED.Date.mask(DATED.index == 5)}, [69, 60], "without a date"),
        ({"date": DATED.Date.mask(DATED.index == 5, "1981-04-02")}, [69, 60], "another year"),
    ],
)
def test_doubtful_dates(columns, expected, cause):
    with pytest.warns(potres.PotresWarning, match=cause):
        assert counts(TWO.assign(**columns)) == expected


def test_the_times_of_reports_part_nothing():
    times = pd.Timestamp("2020-03-22 05:25") + pd.to_timedelta(np.arange(70) // 5, "min")
    points = potres.read_intensities(ONE.assign(time=times))
    assert points.groupby(["event_id", "date"]).size().to_dict() == {("1", "2020-03-22"): 70}


@pytest.mark.parametrize(
    ("header", "bad", "good"),
    [("Outlier", True, False), ("flag", "x", None), ("Gültig", "nein", "ja"), ("use", "0.0", "1")],
)
def test_other_flags(header, bad, good):
    flags = [bad if each else good for each in SUSPECT["Suspect?"]]
    assert counts(SUSPECT.drop(columns="Suspect?").assign(**{header: flags})) == [70]


def test_a_flag_on_most_rows_is_not_believed():
    with pytest.warns(potres.PotresWarning, match="most points"):
        assert counts(ONE.assign(flag=1)) == [70]


def test_decimals_are_web_reports_in_a_frame_too(tmp_path):
    points = ONE.assign(intensity=(ONE.intensity + 0.1).mask(ONE.index == 3))
    points.to_csv(tmp_path / "synthetic.csv", index=False, na_rep="null")
    one, other = (analysed(each).events.iloc[0] for each in (points, tmp_path / "synthetic.csv"))
    assert (one.kind, one.mw) == ("web", other.mw)


def test_petrinja_in_any_form(mirror):
    table = mirror / "events/20201229_M6.3_Petrijna/Stations_USGS.csv"
    bare = potres.read_intensities(table)[["latitude", "longitude", "intensity"]]
    forms = [table, table.with_name("stationlist.json"), pd.read_csv(table), bare]
    events = pd.concat(analysed(each).events for each in forms)
    assert set(events.kind) == {"web"}
    assert np.ptp(events.mw) <= 0.01


def test_points_read_back_whole_and_without_remarks(file, tmp_path):
    stations = "".join(
        f'<station netid="INTENSITY" lat="46.{n}" lon="14.5" intensity="{degree}"/>'
        for n, degree in enumerate(["8", "6.5", "F", "NF"])
    )
    file(f"<stationlist>{stations}</stationlist>", "old/synthetic_dat.xml")
    file('<earthquake time="1895-04-14T20:17:00Z" lat="46" lon="14" mag="5.9"/>', "old/event.xml")
    points = potres.read_intensities(tmp_path / "old")
    assert points[["date", "known_magnitude"]].iloc[0].tolist() == ["1895-04-14T20:17:00", 5.9]
    points.to_csv(tmp_path / "saved.csv", index=False)
    for given in (points, tmp_path / "saved.csv"):
        pd.testing.assert_frame_equal(again := potres.read_intensities(given), points)
        assert again.attrs["notes"] == []


def test_a_path_chooses_no_method_and_joins_no_events(file):
    text = ONE.to_csv(index=False)
    events = analysed([file(text, f"{name}/synthetic.csv") for name in ("a.xml", "b")]).events
    assert len(events) == 2
    assert len(events.drop(columns="event_id").drop_duplicates()) == 1


def test_side_tables_take_their_own_options(cli, file):
    ONE[:4].assign(event_id="a").to_csv("points.csv", index=False)
    events = file("a;02/04/1891;5,6\n", "known.txt")
    sides = ("--columns", "events::event_id,date,mw", "--date-order", "events::dmy")
    cli("intensity", "points.csv", "--events", events, *sides, "-o", "out.csv")
    assert pd.read_csv("out.csv")[["month", "known_magnitude"]].iloc[0].tolist() == [4, 5.6]


def test_side_tables_as_frames():
    first = analysed(ONE[:4])
    equations = load_equations(None)
    equations = equations.assign(intercept=equations.intercept + 1)
    options = TableOptions(tables={"equations": TableOptions(column_map={"b": "per_size"})})
    study = analysed(
        ONE[:4],
        pd.DataFrame({"id": [1], "year": [1891], "place": ["Zagreb"]}),
        equations=equations.rename(columns={"per_size": "b"}),
        relation=first.relations,
        options=options,
    )
    assert (study.events.year[0], study.events.mw[0]) == (
        1891,
        pytest.approx(first.events.mw[0] + 1),
    )
    assert any("not used: place" in note for note in study.notes)


def test_known_events_as_an_obspy_catalog():
    events = pytest.importorskip("obspy.core.event")
    origin = events.Origin(time="1991-04-02T03:04:05", latitude=45.9, longitude=15.9)
    magnitude = events.Magnitude(mag=5.6, magnitude_type="Mww")
    known = read_events(events.Catalog([events.Event(origins=[origin], magnitudes=[magnitude])]))
    assert known[["year", "magnitude", "magnitude_type"]].iloc[0].tolist() == [1991, 5.6, "Mw"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"mb": 5}, [5, "mb"]),
        ({"ML": 5, "Mw": 6}, [6, "Mw"]),
        ({"Mw": 5, "magType": "mb"}, [5, "mb"]),
        ({"mag": 5, "magType": "mwr"}, [5, "Mw"]),
    ],
)
def test_the_type_of_a_known_magnitude(columns, expected):
    known = read_events([{"event_id": "a", **columns}])
    assert known[["magnitude", "magnitude_type"]].iloc[0].tolist() == expected


def test_a_calibration_names_other_types_and_a_wrong_magnitude():
    sizes = np.linspace(6, 9, 14)
    points = pd.concat(synthetic_field(n, 4, i0=i0, noise=0.1)[0] for n, i0 in enumerate(sizes))
    sized = analysed(points).events
    known = sized[["event_id"]].assign(
        mag=sized.mw + 0.3, magType=["mb"] * 2 + ["Mww"] * 11 + [None]
    )
    known.loc[5, "mag"] -= 3
    with pytest.warns(potres.PotresWarning) as caught:
        equations, judged = analysed(points, known).fit_equations()
    other_type, no_type, outlier = (str(each.message) for each in caught)
    assert f"mb are no Mw, so the calibration leaves out {known.event_id[0]}" in other_type
    assert known.event_id[13] in no_type
    assert known.event_id[5] in outlier
    assert equations.event_count[0] == 11
    assert (judged.mw - judged.known_mw).abs().median() < 0.1


def test_a_radius_relation_is_fitted_to_one_type_without_a_wrong_magnitude():
    fields = [synthetic_field(n, 100, i0=6.6 + 0.2 * n, noise=0.3) for n in range(8)]
    known = pd.DataFrame(
        {
            "event_id": [f"synthetic{n}" for n in range(8)],
            "mag": [
                1.5 + 2 * np.log10(radii[0]) + 2 * (n == 1) for n, (_, radii) in enumerate(fields)
            ],
            "magType": ["mb"] + ["ML"] * 7,
        }
    )
    with pytest.warns(potres.PotresWarning, match="leaves out synthetic[01]") as caught:
        study = analysed(pd.concat(each for each, _ in fields), known).calibrated("ML")
    line = study.relations.set_index("isoseismal").loc[5]
    assert (len(caught), line.event_count, line.slope) == (2, 6, pytest.approx(2, abs=0.25))


def test_a_warning_on_the_dates_stands_in_the_notes_of_its_events_alone():
    points = pd.concat([DATED.assign(event_id="a"), DATED[:70].assign(event_id="b")])
    with pytest.warns(potres.PotresWarning, match="dates far apart"):
        events = analysed(points).events.set_index("event_id")
    marked = events.note.str.contains("dates far apart", na=False)
    assert marked.to_dict() == {"a": True, "a/1923-09-15": True, "b": False}


def test_a_column_that_rejects_points_is_not_passed_over():
    points = SUSPECT.rename(columns={"Suspect?": "QC"})
    points["QC"] = np.where(points.QC, "fail", "pass")
    with pytest.warns(potres.PotresWarning, match="'QC': 'is_valid'"):
        note = analysed(points, keep_all=True).events.note[0]
    assert "calls some points 'fail'" in note
    assert len(potres.read_intensities(points, column_map={"QC": "is_valid"})) == 70
    assert counts(SUSPECT.rename(columns={"Suspect?": "Doubtful (0/1)"})) == [70]


def test_remarks_on_the_radii_of_many_events_are_one():
    study = analysed(pd.concat(ONE[:count].assign(event_id=count) for count in (4, 6, 7)))
    assert study.events.note.str.contains("not estimable").all()
    [remark] = [note for note in study.notes if "radii" in note or "R5" in note]
    assert "3 of 3 events" in remark


@pytest.mark.parametrize("shift", [164.0, 164.3])
def test_a_map_across_180_degrees_has_no_seam(shift):
    study = analysed(ONE.assign(longitude=(ONE.longitude + shift + 180) % 360 - 180))
    axes = study.figure().axes[0]
    drawn = [axes.collections[0].get_offsets()[:, 0], *(line.get_xdata() for line in axes.lines)]
    assert np.abs(np.concatenate(drawn) - np.mean(axes.get_xlim())).max() < 5
