from pathlib import Path

import pandas as pd
import pytest
from synthetic_study import PLACE

from potres.errors import PotresError
from potres.study.site.result import SiteStudy


@pytest.mark.parametrize(("given", "stem"), [(None, "synthetic"), ("bridge.html", "bridge")])
def test_the_files_are_named_after_the_place_unless_a_name_is_given(
    tmp_path, monkeypatch, given, stem
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("potres.study.site.page.render", lambda *_: "page")
    study = SiteStudy(PLACE, *[pd.DataFrame({"a": [1]})] * 7, {}, "synthetic", "2020", [])
    written = study.write(given)
    assert written[:2] == [Path(f"{stem}.html"), Path(f"{stem}_hazard.csv")]
    assert sorted(written) == sorted(Path().iterdir())
    with pytest.raises(PotresError, match="is a web page"):
        study.write("bridge.csv")
