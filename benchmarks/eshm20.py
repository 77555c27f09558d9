"""Compare the model `eshm20` with OpenQuake's engine, at 100 sites and three periods.

Usage: eshm20.py PYTHON_WITH_OPENQUAKE FOLDER_OF_ESHM20 [values | towns]. Both programs run on one
core, and compute the mean hazard only. OpenQuake uses ESHM20's settings, which gather point
sources onto a coarse grid.

By default, OpenQuake is timed on one of the twelve branches, and its time is scaled to all twelve.
With `values`, it gets the branches' mean rates as one model, and the values are compared. With
`towns`, its sources and equations are summed over a fine mesh about each town, without that grid.
"""

import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
from lxml import etree
from openquake_job import PERIODS, differences, motions_of, nodes_of, openquake, with_nearest_node
from openquake_mesh import summed_over_mesh

import potres

SEED = 2020
# ESHM20's own job has 25 levels too.
LEVELS = np.geomspace(0.0005, 3, 25)
TIMED_BRANCH = "ABM_MC"
TOWNS = {
    "Athens": (37.98, 23.73),
    "Heraklion": (35.34, 25.13),
    "Catania": (37.5, 15.09),
    "Naples": (40.85, 14.27),
    "Lisbon": (38.72, -9.14),
    "Nicosia": (35.17, 33.36),
    "Sofia": (42.7, 23.32),
    "Iasi": (47.16, 27.59),
    "Bucharest": (44.43, 26.1),
    "Zagreb": (45.81, 15.98),
    "Stockholm": (59.33, 18.07),
}


def area_branches(folder):
    """The files and the weight of each area branch. The weights are doubled, to add up to 1."""
    tree = etree.parse(folder / "source_model_logic_tree_eshm20_model_v12e.xml")
    return {
        branch.get("branchID"): (
            [folder / name for name in branch.findtext("{*}uncertaintyModel").split()],
            2 * float(branch.findtext("{*}uncertaintyWeight")),
        )
        for branch in tree.iter("{*}logicTreeBranch")
        if not branch.get("branchID").startswith("fs")
    }


def bins(law):
    """Magnitudes and rates, in ESHM20's bins of 0.1 if the law has none of its own."""
    given = {key: float(value) for key, value in law.attrib.items()}
    if "binWidth" in given:
        rates = np.array(law[0].text.split(), float)
        return given["minMag"] + given["binWidth"] * np.arange(len(rates)), rates
    edges = np.arange(given["minMag"], given["maxMag"] + 0.05, 0.1)
    return edges[:-1] + 0.05, -np.diff(10 ** (given["aValue"] - given["bValue"] * edges))


def write_mean_model(branches, shared, path):
    """Merge sources that differ only in their rates. It avoids our reader, to stay independent."""
    sources, totals = {}, defaultdict(Counter)
    for paths, weight in branches:
        for each in sorted(set(paths) - set(shared)):
            for source in etree.parse(each).findall(".//{*}areaSource"):
                (law,) = (part for part in source if str(part.tag).endswith("MFD"))
                source.remove(law)
                parts = [(p.items(), (p.text or "").split()) for p in source.iterfind(".//{*}*")]
                sources[key := str((source.get("tectonicRegion"), parts))] = source
                for magnitude, rate in zip(*bins(law), strict=True):
                    totals[key][round(magnitude, 3)] += weight * rate
    space = "{http://openquake.org/xmlns/nrml/0.4}"
    root = etree.Element(f"{space}nrml", nsmap={None: space[1:-1]})
    model = etree.SubElement(root, f"{space}sourceModel", name="mean")
    for number, (key, source) in enumerate(sources.items()):
        law = etree.Element(f"{space}arbitraryMFD")
        magnitudes, rates = zip(*sorted(totals[key].items()), strict=True)
        for name, values in (("occurRates", rates), ("magnitudes", magnitudes)):
            etree.SubElement(law, space + name).text = " ".join(map(str, values))
        source.find("{*}nodalPlaneDist").addprevious(law)
        source.set("id", f"mean{number}")
        model.append(source)
    path.write_bytes(etree.tostring(root))


def ours(sites):
    start = time.process_time()
    hazard = potres.compute_hazard(
        "eshm20", sites[["latitude", "longitude"]], periods=PERIODS, levels_g=LEVELS,
        quantiles=False,
    )  # fmt: skip
    return time.process_time() - start, motions_of(hazard, len(sites), LEVELS)


def compare_times(sites):
    ours(nodes_of(folder).sample(100, random_state=SEED + 1))  # This loads the compiled code.
    seconds = ours(sites)[0]
    once = openquake(python, folder, [(shared, 1)], sites, LEVELS).seconds
    one = openquake(python, folder, [(branches[TIMED_BRANCH][0], 1)], sites, LEVELS).seconds
    whole = once + len(branches) * (one - once)
    print(f"100 sites, all {len(branches)} branches, one core: {seconds:.2f} s")
    print(f"OpenQuake, one core: {one:.0f} s for the branch {TIMED_BRANCH}, {once:.0f} s of it for")
    print(f"what the branches share. Scaled to all, but that part only once: {whole:.0f} s,")
    print(f"{whole / seconds:.0f} times as long. The one branch alone: {one / seconds:.0f} times")


def compare_values(nodes):
    towns = pd.DataFrame(TOWNS.values(), columns=["latitude", "longitude"])
    sites = pd.concat([with_nearest_node(towns, folder), nodes], ignore_index=True)
    with tempfile.TemporaryDirectory() as scratch:
        write_mean_model(branches.values(), shared, mean := Path(scratch, "mean.xml"))
        theirs = openquake(python, folder, [([mean, *shared], 1)], sites, LEVELS)
    motions = ours(sites)[1]
    print(f"OpenQuake took {theirs.seconds:.0f} s. Its PGA at 475 years, and our difference at")
    print("PGA, 0.2 s and 1 s, each at 475 and 2,475 years:")
    for name, own, other in zip(TOWNS, motions, theirs.motions, strict=False):
        errors = " ".join(f"{error:+6.1%}" for error in (own / other - 1).ravel())
        print(f"{name:10} {other[0, 0]:.3f} g  {errors}")
    print("Towns:", differences(motions[: len(towns)], theirs.motions[: len(towns)]))
    print("100 nodes:", differences(motions[len(towns) :], theirs.motions[len(towns) :]))


def compare_towns():
    """Both programs leave out the subduction interfaces."""
    towns = pd.DataFrame(TOWNS.values(), columns=["latitude", "longitude"])
    with tempfile.TemporaryDirectory() as scratch:
        faults = [path for path in shared if "interface" in path.parent.name]
        write_mean_model(branches.values(), faults, mean := Path(scratch, "mean.xml"))
        theirs = summed_over_mesh(python, folder, mean, with_nearest_node(towns, folder), LEVELS)
    model = potres.hazard_model("eshm20")
    model.zones = [zone for zone in model.zones if not zone.sources[0].plane]
    hazard = potres.compute_hazard(model, towns, periods=PERIODS, levels_g=LEVELS, quantiles=False)
    motions = motions_of(hazard, len(towns), LEVELS)
    for name, own, other in zip(TOWNS, motions, theirs, strict=True):
        print(f"{name:10}", *(f"{error:+6.1%}" for error in (own / other - 1).ravel()))
    print("Towns:", differences(motions, theirs))


if __name__ == "__main__":
    python, folder = sys.argv[1], Path(sys.argv[2])
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    branches = area_branches(folder)
    shared = sorted(set.intersection(*(set(paths) for paths, _ in branches.values())))
    chosen = nodes_of(folder).sample(100, random_state=SEED)
    if sys.argv[3:] == ["towns"]:
        compare_towns()
    elif sys.argv[3:] == ["values"]:
        compare_values(chosen)
    else:
        compare_times(chosen)
