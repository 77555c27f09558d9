"""Writing the tables of the Europe edition's analyses."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from potres.formats.write import write_frames
from potres.project.descriptor import ANALYSIS_TABLES
from potres.project.layout import Edition
from potres.tables.frames import conform, validate


def write_analysis(edition: Edition, stage: str, frames: Mapping[str, pd.DataFrame]) -> None:
    write_frames(
        {
            edition.outputs / stage / f"{name}.csv": validate(schema, conform(schema, frames[name]))
            for name, schema in ANALYSIS_TABLES[stage].items()
        }
    )


def relative(edition: Edition, table: pd.DataFrame) -> pd.DataFrame:
    files = {f: Path(f).relative_to(edition.root).as_posix() for f in table["file"].unique()}
    return table.assign(file=table["file"].map(files)).reset_index(drop=True)
