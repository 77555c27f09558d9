"""Agencies' own layouts and archives, as synthetic rows in each layout."""

import bz2
import io
import lzma
import tarfile
import zipfile

import pytest
from helpers import values

import potres
from potres.formats.fake_list import verdict

SHARE = "event_id,Year,Mo,Da,Ho,Mi,Se,Ax,Lat,Lon,LatUnc,LonUnc,H,I0,Mw,MwUnc,TMW\n"
DAY = "time,lat,lon,mw\n2001-02-{:02}T04:05:06,45,16,4\n"


def share_row(id, time):
    return f"{id},{time},SHARE,45,16,10,10,7,,5.1,0.3,\n"


@pytest.mark.parametrize(
    ("time", "precision", "month", "day"),
    [
        ("1601,1,1,0,0,0", "year", None, None),
        ("1601,3,1,0,0,0", "month", 3, None),
        ("1601,1,2,0,0,0", "day", 1, 2),
        ("1601,1,1,5,0,0", "hour", 1, 1),
        ("1601,1,1,0,30,0", "minute", 1, 1),
        ("1991,1,1,5,0,0", "minute", 1, 1),
        ("1991,1,1,0,0,7", "second", 1, 1),
    ],
)
def test_shares_padding_is_not_taken_for_a_date(file, time, precision, month, day):
    row = potres.read(file(SHARE + share_row(1, time))).to_frame().iloc[0]
    assert values(row[["time_precision", "month", "day"]]) == [precision, month, day]
    assert values(row[["source", "depth_km", "magnitude_sigma"]]) == ["SHARE", 7, 0.3]


def test_one_id_on_two_earthquakes_keeps_both_in_either_order(file):
    rows = [share_row(7, "1918,8,2,6,39,40"), share_row(7, "1400,3,2,0,0,0")]
    for text in (rows, rows[::-1]):
        table = potres.read(file(SHARE + "".join(text))).to_frame()
        assert table[["id", "year"]].to_numpy().tolist() == [["7", 1400], ["7~2", 1918]]


def test_the_revision_that_was_updated_last_wins_in_either_order(file):
    head = "id,time,lat,lon,mw,updated\n"
    old = file(head + "a,2001-02-03T04:05:06,45,16,4.0,2001-03-01T00:00:00Z\n", "a.csv")
    new = file(head + "a,2001-02-03T04:05:09,45,16,4.4,2002-03-01T00:00:00Z\n", "b.csv")
    for files in ([old, new], [new, old]):
        table = potres.read(files, potres.ReadOptions(source="S")).to_frame()
        assert table[["id", "magnitude"]].to_numpy().tolist() == [["a", 4.4]]


def test_koeri_is_turkish_and_zero_is_no_magnitude(file):
    text = (
        "No\tDeprem Kodu\tOlus tarihi\tOlus zamani\tEnlem\tBoylam\tDer(km)\txM\tMD\tML\tMw\tMs\tMb"
        "\tTip\tYer\n1\t20010203040506\t2001.02.03\t04:05:06.70\t39.1\t38.2\t003.1\t4.1\t0.0\t4.1"
        "\t\t0.0\t3.9\tKe\tŞİLE\n"
    )
    row = potres.read(file(text, encoding="cp1254")).to_frame().iloc[0]
    names = ["source", "magnitude_type", "magnitude", "other_strengths", "place"]
    assert values(row[names]) == ["KOERI", "ML", 4.1, "mb=3.9", "ŞİLE"]


def test_noa_has_month_names_and_more_fields_than_headers(file):
    text = (
        " DATE         TIME     LAT.   LONG.  DEPTH    MAGNITUDE\n"
        "                   (GMT)    (N)    (E)    (km)       (Local)\n"
        " 2001 FEB  3   04 05 06.7 38.1000 21.2000    8         4.2\n"
    )
    row = potres.read(file(text)).to_frame().iloc[0]
    names = ["source", "month", "second", "longitude", "magnitude_type", "line"]
    assert values(row[names]) == ["NOA", 2, 6.7, 21.2, "ML", 3]


def test_isc_gem_as_kmz_tells_tensors_from_proxies(tmp_path):
    marks = "".join(
        f"<Placemark><name>Event {n}</name><description><![CDATA[Origin time : 199{n}-02-03 "
        f"04:05:06.70<br> Lat = 45.1 Lon = -16.2 quality A<br> Depth = 15.0 quality C<br> "
        f"Mw = 6.0{n} {kind}]]></description></Placemark>\n"
        for n, kind in enumerate(["direct , quality A", "direct , quality B", "proxy , quality B"])
    )
    with zipfile.ZipFile(tmp_path / "synthetic.kmz", "w") as archive:
        archive.writestr("a.kml", f"<kml xmlns='kml'><!-- ISC-GEM -->\n{marks}</kml>")
        archive.writestr("image/a.png", b"\x89PNG")
    read = potres.read(tmp_path / "synthetic.kmz")
    assert read.entries["source_id"].tolist() == ["0", "1", "2"]
    assert read.strengths["strength"].tolist() == [6.0, 6.01, 6.02]
    assert read.strengths["is_moment_tensor"].tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("", "fake"),
        ("storm", "fake"),
        ("duplicate to 1100 and location error", "fake"),
        ("location error; X", "mislocated"),
        ("confused with earthquake at other location", "mislocated"),
        ("probably duplicate to 1100", "doubtful"),
    ],
)
def test_a_row_of_the_fake_list_may_only_move_or_doubt_an_event(comment, expected):
    assert verdict(comment) == expected


@pytest.mark.parametrize("name", ["days.zip", "days.tar", "days.tar.bz2", "days.tar.xz", "days"])
def test_an_archive_or_folder_of_many_files_is_one_source(tmp_path, file, name):
    members = {f"2001/{day}.csv": DAY.format(day).encode() for day in (3, 4)}
    members["README.md"] = b"Synthetic."
    path = tmp_path / name
    if name.endswith("zip"):
        with zipfile.ZipFile(path, "w") as archive:
            for inner, content in members.items():
                archive.writestr(inner, content)
    elif ".tar" in name:
        with tarfile.open(path, "w:" + name.partition(".tar")[2][1:]) as archive:
            for inner, content in members.items():
                item = tarfile.TarInfo(inner)
                item.size = len(content)
                archive.addfile(item, io.BytesIO(content))
    else:
        for inner, content in members.items():
            file(content, f"days/{inner}")
    table = potres.read(path).entries
    assert table["source"].tolist() == ["days", "days"]
    assert table["file"].tolist() == [f"{path}/2001/{day}.csv" for day in (3, 4)]


@pytest.mark.parametrize("packer", [bz2, lzma])
def test_compressed_files_are_read_and_refused_if_huge_or_cut(file, packer):
    packed = packer.compress(DAY.format(3).encode())
    assert potres.read(file(packed, "a.packed")).entries["day"].tolist() == [3]
    with pytest.raises(potres.InputError, match="damaged archive"):
        potres.read(file(packed[:-20], "a.packed"))
    with pytest.raises(potres.InputError, match="expands"):
        potres.read(file(packer.compress(b"1" * (20 << 20)), "a.packed"))
