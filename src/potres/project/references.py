"""The works to cite, as text and as BibTeX. data/references.csv has those of public sources."""

import csv
import re
from dataclasses import dataclass
from functools import cache

from potres.resources import DATA

_ENTRY_TYPES = {"article": "article", "report": "techreport"}
_PUBLISHER_FIELDS = {"article": "journal", "report": "institution"}
_TEX = {each: f"\\{each}" for each in "&%$#_"} | {
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


def _tex(text: str) -> str:
    return " ".join(text.split()).translate(str.maketrans(_TEX))


@dataclass(frozen=True)
class Reference:
    """The fields of the schema `references`. Of the kind "other", the title is all the text."""

    reference_id: str
    kind: str = "other"
    authors: str | None = None
    year: int | None = None
    title: str | None = None
    published_in: str | None = None
    volume: str | None = None
    pages: str | None = None
    doi: str | None = None
    url: str | None = None

    @property
    def text(self) -> str:
        """Without its DOI or address."""
        names = (self.authors or "").replace("; others", " et al.")
        journal = " ".join(filter(None, [self.published_in, self.volume]))
        parts = (
            f"{names} ({self.year})" if self.year else names,
            self.title,
            ", ".join(filter(None, [journal, self.pages])),
        )
        return " ".join(p if p[-1] in ".?!" else f"{p}." for p in parts if p)

    @property
    def link(self) -> str | None:
        return f"https://doi.org/{self.doi}" if self.doi else self.url

    def __str__(self) -> str:
        return f"{self.text} {self.link}" if self.link else self.text

    def bibtex(self) -> str:
        # In BibTeX, braces keep an institution's name in one piece, and a title's capitals.
        names = [
            _tex(name) if "," in name or name == "others" else f"{{{_tex(name)}}}"
            for name in (self.authors.split("; ") if self.authors else [])
        ]
        fields = {
            "author": " and ".join(names),
            "year": self.year,
            "title": self.title and f"{{{_tex(self.title)}}}",
            _PUBLISHER_FIELDS.get(self.kind, "howpublished"): _tex(self.published_in or ""),
            "volume": self.volume,
            "pages": self.pages and self.pages.replace("-", "--"),
            "doi": self.doi and re.sub(r"[{}]", "", self.doi),
            "url": self.url,
        }
        lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@{_ENTRY_TYPES.get(self.kind, 'misc')}{{{self.reference_id},\n{lines}}}"


def plain_reference(name: str, text: str, doi: str | None = None) -> Reference:
    """A citation that a user wrote as one text."""
    key = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-")
    key += "" if name.isascii() and key else name.encode().hex()
    return Reference(key, title=text, doi=doi and re.sub(r"(?i)^(.*doi\.org/|doi:\s*)", "", doi))


@cache
def known_references(name: str) -> tuple[Reference, ...]:
    """Those of a public source, or none."""
    found = []
    with (DATA / "references.csv").open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            names, year, _ = (row.pop(key) for key in ("cited_for", "year", "evidence"))
            if name in names.split("; "):
                given = {key: value for key, value in row.items() if value}
                found.append(Reference(**given, year=int(year) if year else None))
    return tuple(found)
