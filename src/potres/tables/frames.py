"""Frames in the shape of their Table Schemas, as they cross into SQL and back."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import pyarrow as pa

from potres.database import Connection
from potres.tables.schemas import PANDAS_TYPES, fields, is_required, schema, select_contracted


def conform(name: str, data: pd.DataFrame | Mapping[str, Any] | list[Any]) -> pd.DataFrame:
    """The schema's columns, in its order and with its types; missing ones are blank."""
    types = {column: PANDAS_TYPES[field["type"]] for column, field in fields(name).items()}
    frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    return pd.DataFrame(
        {
            column: frame[column].astype(kind)
            if column in frame
            else pd.Series(index=frame.index, dtype=kind)
            for column, kind in types.items()
        },
        copy=False,
    )


def completed(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Add blank optional columns, which a table from an earlier release may lack."""
    return frame.assign(
        **{
            column: pd.Series(index=frame.index, dtype=PANDAS_TYPES[field["type"]])
            for column, field in fields(name).items()
            if column not in frame and not is_required(field)
        }
    )


def from_arrow(table: pa.Table) -> pd.DataFrame:
    """A frame in which blank integers and flags stay integers and flags."""
    integers = (pa.int8(), pa.int16(), pa.int32(), pa.int64())
    nullable = dict.fromkeys(integers, pd.Int64Dtype()) | {pa.bool_(): pd.BooleanDtype()}
    return table.to_pandas(types_mapper=nullable.get)


def fetch(connection: Connection, name: str) -> pd.DataFrame:
    """The table of that name as a frame, with its schema's columns."""
    return from_arrow(connection.sql(select_contracted(name)).to_arrow_table())


def _meets(column: pd.Series, field: dict[str, Any]) -> bool:
    if column.dtype != PANDAS_TYPES[field["type"]]:
        return False
    limits = field.get("constraints", {})
    if is_required(field) and column.hasnans:
        return False
    if not limits.keys() & {"minimum", "maximum", "enum", "pattern"}:
        return True
    given = column.dropna()
    return given.empty or (
        ("minimum" not in limits or given.min() >= limits["minimum"])
        and ("maximum" not in limits or given.max() <= limits["maximum"])
        and ("enum" not in limits or set(given.unique()) <= set(limits["enum"]))
        and ("pattern" not in limits or given.str.fullmatch(limits["pattern"]).all())
    )


def is_sound(name: str, frame: pd.DataFrame) -> bool:
    key = schema(name).get("primaryKey")
    return all(
        column in frame and _meets(frame[column], field) for column, field in fields(name).items()
    ) and not (key and frame.duplicated(key).any())


def validate(name: str, frame: pd.DataFrame, path: object = None) -> pd.DataFrame:
    """Return the frame if it meets its schema. With a path, the index holds line numbers."""
    if is_sound(name, frame):
        return frame
    # Importing pandera takes longer than unifying a small file, so it judges only doubtful frames.
    from potres.tables.breaches import validate_in_full

    return validate_in_full(name, frame, path)
