"""Cutting a line of a fixed-width format into its fields."""

from collections.abc import Mapping

Spans = Mapping[str, tuple[int, int]]
_NUMERIC = set("0123456789.-")


def cut(line: str, spans: Spans) -> dict[str, str]:
    """The fields by name. A number that runs over an edge of its field raises ValueError."""
    for name, span in spans.items():
        for edge in span:
            if (
                0 < edge < len(line)
                and line[edge - 1] in _NUMERIC
                and line[edge] in _NUMERIC - {"-"}
            ):
                raise ValueError(f"{name} overflows its columns {span[0] + 1}-{span[1]}")
    return {name: line[start:end].strip() for name, (start, end) in spans.items()}
