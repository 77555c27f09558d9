"""The reference pages of a release, in Markdown."""

import re
from collections.abc import Iterable, Sequence

import pandas as pd

from potres.project.descriptor import Table
from potres.project.sources import Study
from potres.project.terms import OWN_LICENCE, overall_licence
from potres.tables.schemas import fields, is_required, schema
from potres.validation.published import by_method, headline


def plain_text(value: object) -> str:
    """A value as plain text, whatever Markdown or HTML it holds."""
    return (
        "" if pd.isna(value) else re.sub(r"([\\|<>*`\[\]])", r"\\\1", " ".join(str(value).split()))
    )


def markdown_table(headers: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [
        headers,
        ["---"] * len(headers),
        *([plain_text(value) for value in row] for row in rows),
    ]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def dictionary(tables: list[Table]) -> str:
    parts = ["# Data dictionary\n"]
    for name in dict.fromkeys(table.schema for table in tables):
        users = ", ".join(table.name for table in tables if table.schema == name)
        rows = (
            (
                column,
                field["type"],
                "yes" if is_required(field) else "",
                field["description"]
                + "".join(
                    f" One of: {', '.join(map(str, words))}."
                    for words in filter(None, [field.get("constraints", {}).get("enum")])
                ),
            )
            for column, field in fields(name).items()
        )
        columns = markdown_table(["Column", "Type", "Required", "Meaning"], rows)
        parts.append(f"## {users}\n\n{schema(name)['description']}\n\n{columns}")
    return "\n".join(parts)


def checks(published: pd.DataFrame, passed: list[str]) -> str:
    order = published["status"].map({"differs": 0, "not_checkable": 1, "reproduced": 2})
    ordered = published.loc[order.sort_values(kind="stable").index]
    columns = [
        "status",
        "kind",
        "method",
        "reference",
        "quantity",
        "published",
        "computed",
        "explanation",
    ]
    listed = "".join(f"- {line}\n" for line in passed)
    table = markdown_table([name.title() for name in columns], ordered[columns].to_numpy())
    counts = by_method(published)
    methods = markdown_table(list(counts), counts.to_numpy())
    return (
        f"# Checks\n\n{listed}\n## Published values\n\n{headline(published)}\n\n{methods}\n{table}"
    )


def licences(included: list[Study], left_out: list[Study], cleared: list[str]) -> str:
    def rows(sources: list[Study]) -> str:
        return markdown_table(
            ["Source", "Citation", "Licence", "Terms"],
            (
                (
                    study.label,
                    " ".join(map(str, study.references)),
                    (study.licence or "not known")
                    + (", cleared by the authors of this release" if study.name in cleared else ""),
                    study.terms,
                )
                for study in sources
            ),
        )

    whole = overall_licence(included)
    text = f"""# Licences

The release as a whole is under {whole} (<https://spdx.org/licenses/{whole}.html>).
Its own tables are under {OWN_LICENCE}. Rows from a source also remain under that source's terms.
The polygons, countries and borders are derived from Natural Earth, which is in the public domain.
The towns are from GeoNames (<https://www.geonames.org>), under CC-BY-4.0.

## Sources

{rows(included)}"""
    if left_out:
        text += (
            "\n## Left out\n\nThe catalogue was unified without these, since their terms do not "
        )
        text += f"allow passing them on, or are not known.\n\n{rows(left_out)}"
    return text
