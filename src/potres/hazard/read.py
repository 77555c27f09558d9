"""Reading area sources: shapefiles, GeoJSON, NRML, and the rates of a seismicity map."""

import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import cKDTree

from potres.errors import InputError, PotresError
from potres.geodesy import Numbers, chord, unit_vectors
from potres.hazard.sources import (
    Source,
    along_great_circles,
    area_source,
    gridded_sources,
    gutenberg_richter,
    weighted,
)
from potres.tables.contracted import as_table
from potres.tables.findings import Findings
from potres.tables.frames import conform, validate
from potres.tables.json_tables import load_json
from potres.tables.notes import Note
from potres.tables.safe_xml import Element, local_name, stream_elements
from potres.tables.text import head_text

# The paper's smallest magnitude.
DEFAULT_MIN_MAGNITUDE = 4.0
_MOST_REMARKS, _GOVERNING_KM = 6, 100
_OWN_REGION = "Active Shallow Crust"


class _Unsupported(ValueError):
    pass


@dataclass
class SourceReader:
    min_magnitude: float | None
    depth_km: float
    skip_unsupported: bool
    sources: list[Source] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    nodes: list[pd.DataFrame] = field(default_factory=list)

    def _low(self, own: float | None = None) -> float:
        """The user's minimum only cuts a source that has its own. It never extends one."""
        if own is None:
            return DEFAULT_MIN_MAGNITUDE if self.min_magnitude is None else self.min_magnitude
        return max(float(own), -10 if self.min_magnitude is None else self.min_magnitude)

    @contextmanager
    def _naming(self, path: Path, name: Any) -> Iterator[None]:
        try:
            yield
        except _Unsupported as kind:
            cause = f"the source {name} is a {kind}, which is not supported"
            if not self.skip_unsupported:
                raise InputError(path, f"{cause}. --skip-unsupported leaves it out.") from None
            self.notes.append(Note(f"{cause}, and is left out of the hazard", "left_out"))
        except KeyError as missing:
            raise InputError(path, f"the source {name} lacks {missing}.") from None
        except (ValueError, TypeError, OverflowError, shapely.errors.ShapelyError) as error:
            raise InputError(path, f"the source {name}: {error}.") from None

    def _add(
        self,
        polygon: Any,
        bins: tuple[Numbers, Numbers],
        depths: tuple[Numbers, Numbers],
        rakes: tuple[Numbers, Numbers],
    ) -> None:
        source = replace(area_source(polygon, *bins, depths), rakes=tuple(zip(*rakes, strict=True)))
        kept = source.magnitudes >= self._low(-10)
        self.sources.append(replace(source, magnitudes=bins[0][kept], rates=bins[1][kept]))

    def _feature(self, geometry: Any, properties: dict[str, Any]) -> None:
        if geometry["type"] not in ("Polygon", "MultiPolygon"):
            raise _Unsupported(geometry["type"])
        given = _from_share(properties) if "maxmag01" in properties else properties
        if "rates" in given:
            bins = (
                np.array(given["magnitudes"], float, ndmin=1),
                np.array(given["rates"], float, ndmin=1),
            )
        else:
            low, b = (
                self._low(given.get("min_magnitude")),
                float(given["b_value"]),
            )
            maxima = weighted(
                given["max_magnitude"], given.get("max_magnitude_weights"), "maximum magnitude"
            )
            bins = gutenberg_richter(10 ** (float(given["a_value"]) - b * low), b, low, *maxima)
        depths = weighted(given.get("depth_km", self.depth_km), given.get("depth_weights"), "depth")
        self._add(
            shapely.geometry.shape(geometry),
            bins,
            depths,
            _rakes(given.get("rake", 0), given.get("rake_weights")),
        )

    def _features(self, path: Path, features: Any) -> None:
        if not (isinstance(features, list) and all(isinstance(each, dict) for each in features)):
            raise InputError(path, "expected a GeoJSON FeatureCollection.")
        tables: list[Any] = [
            each["properties"] if isinstance(each.get("properties"), dict) else {}
            for each in features
        ]
        if tables and "rate_per_10000km2" in tables[0]:
            with self._naming(path, "of gridded rates"):
                places = np.array([each["geometry"]["coordinates"][:2] for each in features], float)
                nodes = pd.DataFrame(tables).assign(longitude=places[:, 0], latitude=places[:, 1])
                self.add_nodes(nodes)
            return
        for number, (feature, table) in enumerate(zip(features, tables, strict=True), 1):
            properties = {key.lower(): value for key, value in table.items() if value is not None}
            name = next((properties[k] for k in ("idas", "name", "id") if k in properties), number)
            with self._naming(path, name):
                self._feature(
                    feature.get("geometry") or {"type": "feature without a shape"}, properties
                )

    def _nrml_source(self, source: Element) -> None:
        if local_name(source) != "areaSource":
            raise _Unsupported(local_name(source))
        group = source.getparent().attrib
        if (
            "mutex" in (group.get("src_interdep"), group.get("rup_interdep"))
            or group.get("cluster") == "true"
        ):
            raise _Unsupported("member of a mutex or cluster group")
        region = source.get("tectonicRegion") or group.get("tectonicRegion") or _OWN_REGION
        if region.lower() != _OWN_REGION.lower():
            note = Note(
                f"sources of the region {region!r} get an equation for shallow crustal earthquakes"
            )
            self.notes += [] if note in self.notes else [note]
        parts = {local_name(part): part for part in source.iter("{*}*")}
        kind = next((name for name in parts if name.endswith("MFD")), "MFD")
        law = parts[kind].attrib
        if kind == "truncGutenbergRichterMFD":
            a, b, own, high = (float(law[key]) for key in ("aValue", "bValue", "minMag", "maxMag"))
            low = self._low(own)
            bins = gutenberg_richter(
                max(0, 10 ** (a - b * low) - 10 ** (a - b * high)), b, low, [high]
            )
        elif kind == "incrementalMFD":
            rates = _numbers(parts["occurRates"])
            bins = float(law["minMag"]) + float(law["binWidth"]) * np.arange(len(rates)), rates
        elif kind == "arbitraryMFD":
            bins = _numbers(parts["magnitudes"]), _numbers(parts["occurRates"])
        else:
            raise _Unsupported(f"source with a {kind}")
        depths = [
            [each.attrib[key] for each in parts["hypoDepthDist"]]
            for key in ("depth", "probability")
        ]
        polygon = along_great_circles(_numbers(parts["posList"]).reshape(-1, 2))
        planes = list(parts.get("nodalPlaneDist", ()))
        rakes = [[each.attrib[key] for each in planes] for key in ("rake", "probability")]
        self._add(
            polygon,
            bins,
            weighted(depths[0], depths[1], "depth"),
            _rakes(*rakes if planes else (0, None)),
        )

    def add_nodes(self, nodes: pd.DataFrame) -> None:
        nodes = validate("seismicity_map", conform("seismicity_map", nodes))
        known = nodes.dropna(subset=["rate_per_10000km2", "b_value"])
        if known.empty:
            raise PotresError("Every node of the gridded rates is blank.")
        blanks = len(nodes) - len(known)
        where = "beyond the grid" + f" or at its {blanks} blank nodes" * bool(blanks)
        self.notes.append(
            Note(f"gridded rates count no earthquakes {where}, so the hazard near there is too low")
        )
        self.nodes = [*self.nodes, known.dropna(subset="note")]
        self.sources += gridded_sources(known, self._low(), self.depth_km)

    def notes_near(self, sites: Numbers) -> list[str]:
        """The warnings of the gridded rates that govern these unit vectors."""
        remarks: list[str] = []
        for table in self.nodes:
            away = cKDTree(sites).query(unit_vectors(table["latitude"], table["longitude"]))[0]
            near = table.loc[away <= chord(_GOVERNING_KM), "note"].unique()
            remarks += [remark for note in near for remark in note.split("; ")]
        return [Note(f"the rates: {each}") for each in list(dict.fromkeys(remarks))[:_MOST_REMARKS]]

    def add_file(self, path: Path) -> None:
        if not path.is_file():
            raise InputError(path, "no such file.")
        if path.suffix.lower() in (".zip", ".shp"):
            self._features(path, _shapefile_features(path))
        elif (first := head_text(path).lstrip()[:1]) == "{":
            content = load_json(Findings(path))
            self._features(path, content.get("features", [content]))
        elif first == "<":
            for model in stream_elements(path, "sourceModel"):
                for source in model.iter("{*}*"):
                    if local_name(source).endswith(("Source", "Rupture")):
                        with self._naming(path, source.get("name") or source.get("id")):
                            self._nrml_source(source)
        else:
            self.add_nodes(as_table(path, "seismicity_map", self.notes))


def _numbers(element: Element) -> Numbers:
    return np.array((element.text or "").split(), float)


def _rakes(rakes: Any, weights: Any) -> tuple[Numbers, Numbers]:
    turned, shares = weighted((np.array(rakes, float) + 180) % 360, weights, "rake")
    return turned - 180, shares


def _from_share(zone: dict[str, Any]) -> dict[str, Any]:
    def series(prefix: str) -> list[float]:
        return [float(zone[key]) for key in sorted(zone) if key.startswith(prefix)]

    given = {
        "a_value": zone["a"],
        "b_value": zone["b"],
        "max_magnitude": series("maxmag"),
        "max_magnitude_weights": series("wmaxmag"),
    }
    if sum(styles := [float(zone.get(style, 0)) for style in ("ss", "nf", "tf")]) > 0:
        given |= {"rake": [0, -90, 90], "rake_weights": np.divide(styles, sum(styles))}
    if sum(series("whdepth")) > 0:
        return given | {"depth_km": series("hypodepth"), "depth_weights": series("whdepth")}
    return given | (
        {"depth_km": np.mean(ends)} if (ends := series("mindepth") + series("maxdepth")) else {}
    )


def _shapefile_features(path: Path) -> list[dict[str, Any]]:
    import shapefile

    try:
        # An absolute path cannot be taken for an address to download.
        with shapefile.Reader(str(path.resolve()), encodingErrors="replace") as reader:
            return [each.__geo_interface__ for each in reader.iterShapeRecords()]
    except (shapefile.ShapefileException, zipfile.BadZipFile, struct.error, KeyError) as error:
        raise InputError(path, f"not a readable shapefile: {error}") from None
