"""Streaming XML safely: no entities, no document types, and nothing fetched."""

from collections.abc import Iterator
from typing import Any

from lxml import etree

from potres.errors import InputError
from potres.tables.archives import MAX_STREAM_BYTES, File, open_bytes
from potres.tables.text import head_text

Element = Any
SAFE_PARSING = {
    "resolve_entities": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}
_REFUSAL = "XML with a DOCTYPE or entities is refused."


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def stream_elements(path: File, name: str) -> Iterator[Element]:
    """Each element of that name in any namespace. It is freed when the next is asked for."""
    if "<!DOCTYPE" in head_text(path):
        raise InputError(path, _REFUSAL)
    with open_bytes(path, MAX_STREAM_BYTES) as stream:
        try:
            elements = etree.iterparse(
                stream, tag=f"{{*}}{name}", remove_blank_text=True, **SAFE_PARSING
            )
            for count, (_, element) in enumerate(elements):
                if count == 0 and element.getroottree().docinfo.doctype:
                    raise InputError(path, _REFUSAL)
                yield element
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]
        except etree.XMLSyntaxError as error:
            raise InputError(
                path, f"not well-formed XML: {error.msg}.", error.lineno or None
            ) from error
