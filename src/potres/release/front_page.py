"""The README of a release, and its map."""

from pathlib import Path

import pandas as pd

from potres.catalogue_map import map_figure
from potres.project.layout import Edition
from potres.project.metadata import Package, package_of
from potres.project.sources import Study
from potres.project.terms import overall_licence
from potres.release.contents import Contents, coverage_cost
from potres.release.documents import markdown_table, plain_text
from potres.selection.choose import area_of
from potres.version import __version__

MAP = "map.png"
_COMPLETENESS_YEARS = (1850, 1920, 1950, 1975, 1995, 2012, 2024)
_EXAMPLE_MW = 4.5
_CORE = """
This is a core edition: the earthquakes that five papers print, with any sources of the project that
made it. It is not the catalogue of Europe, which has "Europe edition" in its title.
"""
_FILES = """
## Files

| File | Holds |
| --- | --- |
| `events.csv`, `events.parquet`, `events.geojson` | The earthquakes, one to a row, in time order |
| `DICTIONARY.md` | What each column means |
| `CITATION.cff`, `REFERENCES.bib`, `data/citations.parquet` | What to cite |
| `LICENSES.md` | The terms of each source |
| `SHA256SUMS` | Checksums: `sha256sum -c SHA256SUMS` |

The archive whose name ends in `-events.zip` has only those. The whole archive adds:

| File | Holds |
| --- | --- |
| `report.html` | A page that works offline, with a map, a search and the sources of each event |
| `data/catalogue.csv` | The same earthquakes, with the steps that led to each Mw |
| `data/entries.csv` | What each source says of each earthquake, and why it was or was not chosen |
| `data/` | Every other table, as CSV and Parquet |
| `potres.duckdb` | All tables in one database, with comments |
| `catalogue.xml` | The catalogue as QuakeML |
| `rules/` | The rules of choice and conversion, and their polygons, which are approximate |
| `CHECKS.md` | The checks that the data passed |
| `datapackage.json` | Schemas and hashes: `frictionless validate datapackage.json` |
| `.zenodo.json` | The description for Zenodo |
"""


def draw_map(events: pd.DataFrame, path: Path) -> None:
    south, north, west, east = area_of(events)
    map_figure(events, (south - 0.5, north + 0.5, west - 0.5, east + 0.5), path)


def _degrees(value: int, sides: str) -> str:
    return f"{abs(value)}° {sides[value >= 0]}"


def _extent(events: pd.DataFrame) -> str:
    south, north, west, east = area_of(events)
    first, last = (date.partition("T")[0] for date in events["date"].iloc[[0, -1]])
    facts = {
        "Earthquakes": f"{len(events):,}",
        "Main shocks": f"{events['is_mainshock'].sum():,}",
        "Latitudes": f"{_degrees(south, 'SN')} to {_degrees(north, 'SN')}",
        "Longitudes": f"{_degrees(west, 'WE')} to {_degrees(east, 'WE')}",
        "Period": f"{first} to {last}",
        "Mw": f"{events['mw'].min():g} to {events['mw'].max():g}",
    }
    return markdown_table(["Extent", "Value"], facts.items())


def _examples(events: pd.DataFrame) -> str:
    """The examples ask for the commonest country, so that they give rows in any catalogue."""
    country = next(iter(events["country"].mode()), "AL")
    least = min(_EXAMPLE_MW, events.loc[events["country"] == country, "mw"].median().round(1))
    return f"""
## Start here

```python
import pandas as pd

events = pd.read_parquet("events.parquet")
chosen = events.query("country == '{country}' and mw >= {least:g} and is_mainshock")
print(chosen.nlargest(5, "mw")[["date", "mw", "mw_sigma", "nearest_town"]])
```

```sh
duckdb -c "select date, mw, nearest_town, country from 'events.parquet' order by mw desc limit 5"
```

`mw_sigma` is the standard error of Mw, and `mw_evidence` says what Mw rests on. A row with a
`doubt` may not have happened as it is listed. `date` is only as precise as is known.
"""


def _completeness(periods: pd.DataFrame | None) -> str:
    if periods is None:
        return "\n## Completeness\n\nIt is not estimated, so counts of these events are no rates.\n"
    rows = (
        [
            region,
            *(
                own.loc[own["start_year"] <= year, "magnitude"].iloc[-1:].max()
                for year in _COMPLETENESS_YEARS
            ),
        ]
        for region, own in periods.groupby("region", sort=False)
    )
    return f"""
## Completeness

No catalogue has every earthquake. The table gives the Mw from which this one is estimated to hold
all main shocks of a region, in some years. A blank means that too few events are there to tell. The
column `is_complete` applies these limits to each event: count only within them for a rate. Later
years can be less complete than earlier ones, where the copy of a national catalogue ends.

{markdown_table(["Region", *map(str, _COMPLETENESS_YEARS)], rows)}"""


def _omissions(edition: Edition, events: pd.DataFrame, left_out: list[Study]) -> str:
    cost = coverage_cost(edition, events)
    return f"""
## What is left out

This open edition has {len(events):,} earthquakes. The full edition, which is titled
"{plain_text(package_of(edition).title)}", has {cost["Events, whole"].sum():,}.
They are different catalogues, so say which one you used.

The terms of these sources do not allow passing them on, or are not known:
{plain_text(", ".join(study.label for study in left_out))}.
The catalogue and every table made from it were derived again without them. Only the fitted
coefficients of the rules, and the few entries that the papers quote from these sources, are the
same as with them. This is what it costs:

{markdown_table(list(cost.columns), cost.to_numpy())}
An event that remains may also have another Mw, where a source that is left out gave a better one.
To have the whole edition at home, run `{edition.build_command}` in the project that made this
release, with potres {__version__}. For the public sources alone, `potres events` is enough.
"""


def readme(edition: Edition, package: Package, made: Contents, left_out: list[Study]) -> str:
    events = made.frames["events"]
    parts = (
        f"""# {plain_text(package.title)}

Version {package.version}, with {len(events):,} earthquakes in moment magnitude (Mw), under the
licence {overall_licence(made.sources)}.
It was built with potres {__version__}, which is not needed to use it.
""",
        _CORE if edition.name == "core" else "",
        f"\n![The epicentres, by magnitude]({MAP})\n\n{_extent(events)}",
        _examples(events),
        _completeness(made.frames.get("regional_completeness")),
        _omissions(edition, events, left_out) if left_out else "",
        _FILES,
    )
    return "".join(parts)
