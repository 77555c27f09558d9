"""The ways in which a table is saved, and files that are no table."""

import gzip
import zipfile
from datetime import date, datetime

import openpyxl
import pandas as pd
import pytest

import potres

CLEAN = """id,time,latitude,longitude,depth_km,magnitude,magnitude_type,place
0012,1905-12-17 22:16:37,45.92,16.09,10,4.7,ML,Čučerje
12e3,1906-01-02 04:26:36,45.93,16.11,18.5,5.3,ML,Kašina
"""
HEADER, FIRST, SECOND = CLEAN.splitlines()
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def content(path, **options):
    table = potres.read(path, potres.ReadOptions(source="S", **options)).to_frame()
    return table.drop(columns=["file", "line"])


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1250"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        SEMICOLONS,
        "sep=;\n" + SEMICOLONS,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(" ", "T").replace(",", "   "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("Kašina", ' "Kašina" '),
        "Earthquakes near Zagreb, by time and place\n\n" + CLEAN,
        f"{HEADER}\n\n{FIRST}\n,,,,,,,\n# a remark\n{HEADER}\n{SECOND}\n\n",
        f"{HEADER.upper()}\n{SECOND}\n{FIRST}\n",
        f"Event ID,Origin time,Lat,Lon,Depth (km),Mag,Mag. type,Region\n{FIRST}\n{SECOND}\n",
        gzip.compress(CLEAN.encode()),
    ],
    ids=lambda _: "",
)
def test_a_resaved_table_reads_like_the_clean_one(file, data):
    pd.testing.assert_frame_equal(content(file(data, "resaved.txt")), content(file(CLEAN)))


def test_the_clean_table(file):
    row = content(file(CLEAN)).iloc[1]
    assert row[["id", "second", "depth_km", "place"]].tolist() == ["12e3", 36, 18.5, "Kašina"]


def test_a_workbook_reads_like_the_clean_table(file, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet("events")
    for row in (
        ["A title"],
        [],
        HEADER.split(","),
        [12, datetime(1905, 12, 17, 22, 16, 37), 45.92, 16.09, 10, 4.7, "ML", "Čučerje"],
        ["12e3", "1906-01-02 04:26:36", "45,93", 16.11, 18.5, 5.3, "ML", "Kašina"],
    ):
        sheet.append(row)
    sheet["A4"].number_format = "0000"
    book.save(tmp_path / "book.xlsx")
    pd.testing.assert_frame_equal(content(tmp_path / "book.xlsx"), content(file(CLEAN)))
    sheet["B4"] = date(1905, 12, 17)
    sheet["B4"].number_format = "yyyy-mm-dd"
    book.save(tmp_path / "book.xlsx")
    assert content(tmp_path / "book.xlsx")["time_precision"].tolist() == ["day", "second"]


@pytest.mark.parametrize("bad", [SECOND + ",extra", SECOND + ",", SECOND.replace(",ML", "")])
def test_a_field_too_many_or_too_few_never_shifts_columns(cli, file, bad):
    path = file(f"{HEADER}\n{FIRST}\n{bad}\n")
    assert "line 3" in cli("read", path, "-o", "out.csv", exit_code=1)
    assert not (path.parent / "out.csv").exists()
    cli("read", path, "-o", "out.csv", "--bad-rows", "bad.csv")
    assert len(pd.read_csv("out.csv")) == 1
    assert pd.read_csv("bad.csv")[["line", "text"]].to_numpy().tolist() == [[3, bad]]


def test_an_open_quote_does_not_swallow_rows(file):
    for text in (CLEAN.replace("Čučerje", '"Čučerje'), CLEAN.replace("Kašina", '"Kašina')):
        with pytest.raises(potres.InputError, match="quotes"):
            potres.read(file(text))


def test_lines_are_counted_through_quoted_newlines(file):
    path = file(CLEAN.replace("Čučerje", '"Ču\nčerje"'))
    assert potres.read(path).entries["line"].tolist() == [2, 4]


def test_unknown_headers_are_listed_and_can_be_mapped(cli, file):
    path = file("Kada;Sjever;Istok;Jačina\n1990-05-06;45,9;16,1;4,2\n")
    message = cli("read", path, "-o", "out.csv", exit_code=1)
    assert "Sjever, Istok, Jačina" in message
    assert "--map" in message
    maps = ["--map=Kada=time", "--map=Sjever=latitude", "--map=Istok=longitude"]
    assert "no column for magnitude" in cli("read", path, *maps, "-o", "out.csv", exit_code=1)
    cli("read", path, *maps, "--map=Jačina=ml", "-o", "out.csv")
    assert pd.read_csv("out.csv")[["magnitude", "magnitude_type"]].iloc[0].tolist() == [4.2, "ML"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "empty"),
        (" \n\n", "empty"),
        (HEADER, "header but no rows"),
        (b"%PDF-1.7 ...", "a PDF"),
        (bytes(range(256)), "binary"),
        (b"PAR1 broken", "damaged Parquet"),
        (b"PK\x03\x04 broken", "damaged archive"),
        ("Dear colleague,\nhere is the file.\n", "no column for"),
        (CLEAN.replace("depth_km", "latitude"), "two columns"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_file_that_is_no_catalogue(cli, file, data, cause):
    old = file("earlier result", "out.csv")
    assert cause in cli("read", file(data), "-o", old, exit_code=1)
    assert old.read_text() == "earlier result"


def test_an_archive_that_expands_hugely_is_refused(file, tmp_path):
    zeros = b"0" * (40 << 20)
    for name, members in (("a.zip", ["a.csv"]), ("a.xlsx", ["xl/workbook.xml"])):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(members[0], zeros)
    for path in (tmp_path / "a.zip", tmp_path / "a.xlsx", file(gzip.compress(zeros), "a.gz")):
        with pytest.raises(potres.InputError, match="expands"):
            potres.read(path)


def test_a_file_past_the_size_limit_is_refused(file):
    path = file(CLEAN)
    with path.open("ab") as stream:
        stream.truncate(2 << 30)
    with pytest.raises(potres.InputError, match="limit of 1024 MiB"):
        potres.read(path)


def test_an_input_is_never_overwritten(cli, file):
    path = file(CLEAN)
    assert "is an input" in cli("read", path, "-o", path, exit_code=1)
    assert "cannot be read" in cli("read", "missing.csv", "-o", "out.csv", exit_code=1)
    assert "Cannot tell the format" in cli("read", path, "-o", "out.docx", exit_code=1)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".parquet"])
def test_an_output_is_a_valid_input(file, tmp_path, suffix):
    path = file(
        "id,time,lat,lon,mag,magtype,imax,other_strengths,place\n"
        '1,1500-02-29,45,16,5,Mww,7-8,"mB=5.5+-0.1@X; M0=1e17; I0=7","a ""b"", <c>"\n'
        "2,2016-12-31T23:59:60,45,16,4,,,,=1+1\n"
    )
    potres.write(potres.read(path).to_frame(), tmp_path / f"again{suffix}")
    first, second = potres.read(path), potres.read(tmp_path / f"again{suffix}")
    pd.testing.assert_frame_equal(first.strengths, second.strengths)
    pd.testing.assert_frame_equal(
        *(r.entries.drop(columns=["file", "line"]) for r in (first, second))
    )
