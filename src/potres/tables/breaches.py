"""pandera checks, built from the Table Schemas, which say where a frame breaks its schema."""

from functools import cache
from typing import Any

import pandas as pd
import pandera.pandas as pandera
from pandera.errors import SchemaErrors

from potres.errors import InputError, ValidationError
from potres.tables.schemas import PANDAS_TYPES, fields, is_required, schema


def _checks(constraints: dict[str, Any]) -> list[pandera.Check]:
    checks = []
    if "minimum" in constraints:
        low = constraints["minimum"]
        checks.append(pandera.Check.ge(low, error=f"must be at least {low}"))
    if "maximum" in constraints:
        high = constraints["maximum"]
        checks.append(pandera.Check.le(high, error=f"must be at most {high}"))
    if "enum" in constraints:
        words = ", ".join(map(str, constraints["enum"]))
        checks.append(pandera.Check.isin(constraints["enum"], error=f"must be one of {words}"))
    if "pattern" in constraints:
        pattern = constraints["pattern"]
        checks.append(pandera.Check.str_matches(f"^(?:{pattern})$", error=f"must match {pattern}"))
    return checks


@cache
def frame_schema(name: str) -> pandera.DataFrameSchema:
    columns = {
        column: pandera.Column(
            # pandera's own "str" would inspect every value as a Python object.
            pd.api.types.pandas_dtype(PANDAS_TYPES[field["type"]]),
            _checks(field.get("constraints", {})),
            nullable=not is_required(field),
        )
        for column, field in fields(name).items()
    }
    return pandera.DataFrameSchema(columns, unique=schema(name).get("primaryKey"), name=name)


def validate_in_full(name: str, frame: pd.DataFrame, path: object = None) -> pd.DataFrame:
    try:
        return frame_schema(name).validate(frame, lazy=True, inplace=True)
    except SchemaErrors as errors:
        cases = errors.failure_cases
        key = schema(name).get("primaryKey", [])
        repeated = cases[cases["check"] == "multiple_fields_uniqueness"]
        if len(repeated):
            row = frame.index[frame.duplicated(key)][0]
            cause = f"an earlier row has the same {' and '.join(key)}"
        else:
            case = cases.sort_values("index", na_position="first").iloc[0]
            row, cause = case["index"], _describe(case)
        row = None if pd.isna(row) else int(row)
        if path is not None:
            raise InputError(path, f"{cause}.", row) from None
        raise ValidationError(f"{name}{'' if row is None else f', row {row}'}: {cause}.") from None


def _describe(case: pd.Series) -> str:
    if case["check"] == "not_nullable":
        return f"{case['column']} is blank"
    if case["check"] == "column_in_dataframe":
        return f"the column {case['failure_case']} is missing"
    return f"{case['column']} is {case['failure_case']}, but {case['check']}"
