import json

import pandas as pd
import pytest
from helpers import ROOT, code_blocks, shell

import potres

QUERY = "select year, place, depth_km, 1.5 as x from events where year = 1756"


def test_a_table_csv_json_and_a_file(cli):
    asked = "sql", QUERY, "--edition", "core"
    assert cli(*asked).splitlines()[2].split() == ["1756", "Düren", "(D)", "1.5"]
    assert cli(*asked, "--format", "csv") == "year,place,depth_km,x\n1756,Düren (D),,1.5\n"
    row = {"year": 1756, "place": "Düren (D)", "depth_km": None, "x": 1.5}
    assert json.loads(cli(*asked, "--format", "json")) == [row]
    cli("sql", QUERY, "-o", "out.xlsx")
    assert pd.read_excel("out.xlsx")["place"].item() == "Düren (D)"


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("selec 1", "syntax"),
        ("from catalog", "catalogue"),
        ("drop table catalogue", "read-only"),
        ("", "no table"),
    ],
)
def test_a_bad_query(cli, query, message):
    assert message in cli("sql", query, exit_code=1)


def test_load_gives_a_frame_with_blank_integers():
    assert potres.load("catalogue", ROOT)["month"].dtype == "Int64"
    with pytest.raises(potres.PotresError, match="Did you mean 'catalogue'"):
        potres.load("catalog", ROOT)


def test_the_manual_shows_the_true_result():
    blocks = code_blocks("docs/methods/magnitudes.md", "console")
    [query] = [code for _, code in blocks if code.startswith("$ potres sql")]
    command, _, result = query.partition("\n")
    assert shell(command.removeprefix("$ "), ROOT) == result
