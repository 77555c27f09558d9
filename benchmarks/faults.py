"""Compare the hazard from faults with OpenQuake's engine, on ESHM20's meshes and on finer ones.

Usage: faults.py PYTHON_WITH_OPENQUAKE FOLDER_OF_ESHM20 [faults] [interfaces] [lone]. It compares
PGA, 0.2 s and 1 s at 475 and 2,475 years, on rock. The sites are drawn with a fixed seed. Each
program runs on one core.
"""

import os
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from lxml import etree
from openquake_job import PERIODS, differences, motions_of, openquake, tree_text, with_nearest_node

import potres
from potres.geodesy import Plane

SEED = 2020
LEVELS = np.geomspace(0.0002, 5, 60)
SIDES = ("hanging wall", "footwall", "off the end")
# Rake, dip, and the trace in km east and north.
LONE_FAULTS = {
    "strike-slip": (0, 90, [(0, 0), (0, 25)]),
    "normal": (-90, 55, [(0, 0), (-4, 9), (0, 20)]),
    "thrust": (90, 30, [(0, 0), (15, 10)]),
}
LONE_SOURCE = """<simpleFaultSource id="{0}" name="{0}" tectonicRegion="Shallow Default">
<simpleFaultGeometry><gml:LineString><gml:posList>{1}</gml:posList></gml:LineString><dip>{2}</dip>
<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>14</lowerSeismoDepth></simpleFaultGeometry>
<magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
<truncGutenbergRichterMFD aValue="2.8" bValue="0.9" minMag="5" maxMag="6.7"/><rake>{3}</rake>
</simpleFaultSource>"""


def write_model(sources, path):
    path.write_text(
        '<nrml xmlns="http://openquake.org/xmlns/nrml/0.4" xmlns:gml="http://www.opengis.net/gml">'
        f'<sourceModel name="faults">{"".join(sources)}</sourceModel></nrml>'
    )
    return path


def site_beside(trace, side, km, along=0.5):
    """A site at a given distance from a fault's trace, across or along its mean strike."""
    place = len(trace) - 1 if side == "off the end" else along * (len(trace) - 1)
    longitude, latitude = (np.interp(place, np.arange(len(trace)), each) for each in trace.T)
    local = Plane(latitude, longitude)
    east, north = (each[-1] - each[0] for each in local.project(trace[:, 1], trace[:, 0]))
    azimuth = np.arctan2(east, north) + np.radians((90, -90, 0)[SIDES.index(side)])
    latitude, longitude = local.unproject(km * np.sin(azimuth), km * np.cos(azimuth))
    return {
        "side": side,
        "km": km,
        "latitude": round(latitude, 4),
        "longitude": round(longitude, 4),
    }


def positions(holder, width):
    return np.array(holder.findtext(".//{*}posList").split(), float).reshape(-1, width)


def style_of(source):
    rake = (float(source.findtext("{*}rake")) + 180) % 360 - 180
    return "strike-slip" if not 45 < abs(rake) < 135 else "thrust" if rake > 0 else "normal"


def compare(title, path, rows, meshes, model="eshm20", reach_km=200, ground_motion=None):
    sites = with_nearest_node(pd.DataFrame(rows), folder)
    given = sites[["latitude", "longitude", "attenuation_region", "xvf_km"]]
    for _ in range(2):  # The first run loads the compiled code.
        start = time.process_time()
        hazard = potres.compute_hazard(
            path, given, model=model, vs30=800, periods=PERIODS, levels_g=LEVELS, truncation=3,
            max_distance_km=reach_km, quantiles=False,
        )  # fmt: skip
        seconds = time.process_time() - start
    ours, table = motions_of(hazard, len(sites), LEVELS), sites[["source", "side", "km"]].round(1)
    lines = [f"{title}, {len(sites)} sites: {seconds:.2f} s"]
    for km in meshes:
        theirs = openquake(
            python, folder, [([path], 1)], sites, LEVELS, ground_motion,
            rupture_mesh_spacing=km, complex_fault_mesh_spacing=km, number_of_logic_tree_samples=0,
            maximum_distance=reach_km,
        )  # fmt: skip
        errors = np.nan_to_num(ours / theirs.motions - 1).reshape(len(sites), -1)
        table[f"mesh {km} km"] = [f"{row[abs(row).argmax()]:+.1%}" for row in errors]
        lines.append(f"  OpenQuake, mesh of {km} km: {theirs.seconds / seconds:.0f} times as long;")
        lines.append(f"    {differences(ours, theirs.motions)}")
    print(*lines, "Each site's largest difference:", table.to_string(index=False), "", sep="\n")


def faults(scratch):
    """Sites near nine faults of each style: first with all 1,003 faults, then with the 27 alone."""
    (path,) = folder.glob("source_models/fsm_v09/*SRA_MA*.xml")
    sources, rows = etree.parse(path).findall(".//{*}simpleFaultSource"), []
    random, alone = np.random.default_rng(SEED), []
    for style in LONE_FAULTS:
        shuffled = (sources[number] for number in random.permutation(len(sources)))
        chosen = {each.get("id")[:2]: each for each in shuffled if style_of(each) == style}
        for number, source in enumerate(list(chosen.values())[:9]):
            # Each side is tried near, midway and far.
            km = 2 * 50 ** ((number // 3 + random.random()) / 3)
            site = site_beside(positions(source, 2), SIDES[number % 3], km, random.random())
            rows.append({"source": f"{source.get('id')} {style}", **site})
            # Scale to one earthquake in 50 years, so that slow faults have a value at 475 years.
            law = source.find("{*}truncGutenbergRichterMFD").attrib
            law["aValue"] = str(np.log10(0.02) + float(law["bValue"]) * float(law["minMag"]))
            alone.append(etree.tostring(source, encoding="unicode"))
    compare("All ESHM20's faults", path, rows, (5,))
    compare("The chosen faults alone", write_model(alone, scratch / "alone.xml"), rows, (5, 2, 1))


def interfaces(scratch):
    """For each subduction interface, a site above it and one beyond its top or bottom edge."""
    random, sources, rows = np.random.default_rng(SEED), [], []
    for number, path in enumerate(sorted(folder.glob("source_models/interface_v12b/*.xml"))):
        source, name = etree.parse(path).find(".//{*}complexFaultSource"), path.name[:3]
        source.set("id", name)
        sources.append(etree.tostring(source, encoding="unicode"))
        beyond = ("faultBottomEdge", "hanging wall") if number % 2 else ("faultTopEdge", "footwall")
        for edge, side, km in (
            ("intermediateEdge", "hanging wall", 0),
            (*beyond, 2 * 50 ** random.random()),
        ):
            line = positions(source.find(f".//{{*}}{edge}"), 3)[:, :2]
            rows.append(
                {"source": f"{name} {edge}", **site_beside(line, side, km, random.random())}
            )
    path = write_model(sources, scratch / "interfaces.xml")
    compare("ESHM20's interfaces", path, rows, (50, 10, 5), reach_km=250)


def lone(scratch):
    """One small synthetic fault of each style, too far apart to affect each other's sites."""
    sources, rows = [], []
    for number, (style, (rake, dip, corners)) in enumerate(LONE_FAULTS.items()):
        trace = np.column_stack(Plane(45, 5 + 10 * number).unproject(*np.transpose(corners))[::-1])
        sources.append(LONE_SOURCE.format(style, " ".join(map(str, trace.ravel())), dip, rake))
        for side in SIDES:
            rows += [{"source": style, **site_beside(trace, side, km)} for km in (2, 10, 30, 100)]
    path = write_model(sources, scratch / "lone.xml")
    # OpenQuake refuses a mesh of 5 km for ruptures so small.
    compare("Lone faults, ESHM20's equations", path, rows, (2, 1))
    applies = 'applyToTectonicRegionType="Shallow Default"'
    (tree := scratch / "akkar.xml").write_text(
        tree_text("gmpeModel", [("AkkarEtAlRjb2014", 1)], applies)
    )
    compare("Lone faults, Akkar et al. (2014)", path, rows, (1,), "akkar2014", ground_motion=tree)


python, folder = sys.argv[1], Path(sys.argv[2])
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
# Faults alone are not a whole model, and we warn of that.
warnings.simplefilter("ignore", potres.PotresWarning)
cases = {case.__name__: case for case in (faults, interfaces, lone)}
with tempfile.TemporaryDirectory() as scratch:
    for name in sys.argv[3:] or cases:
        cases[name](Path(scratch))
