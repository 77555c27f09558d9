"""Declustering beside OpenQuake's hmtk and SeismoStats, and a map of 10,000 nodes.

Usage: seismicity.py PYTHON_WITH_THE_PEERS [CATALOGUE...]. The main shocks of each catalogue are
compared with those of SeismoStats.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import run

import potres
from potres.seismicity.decluster import with_clusters
from potres.seismicity.events import events_in

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from synthetic_catalogues import synthetic_catalogue, synthetic_sequences

PEER = """
import sys, time, numpy as np, pandas as pd
peer, path = sys.argv[1:]
events = pd.read_csv(path)
events["time"] = pd.to_datetime(events.time_s, unit="s")
if peer == "hmtk":
    from openquake.hmtk.seismicity.catalogue import Catalogue
    from openquake.hmtk.seismicity.declusterer.dec_gardner_knopoff import GardnerKnopoffType1
    from openquake.hmtk.seismicity.declusterer.distance_time_windows import GardnerKnopoffWindow
    data = {name: events[name].to_numpy() for name in ("latitude", "longitude", "magnitude")}
    data |= {name: getattr(events.time.dt, name).to_numpy() for name in ("year", "month", "day")}
    catalogue = Catalogue.make_from_dict(data)
    settings = {"time_distance_window": GardnerKnopoffWindow(), "fs_time_prop": 1.0}
    start = time.perf_counter()
    main = GardnerKnopoffType1().decluster(catalogue, settings)[1] == 0
else:
    from seismostats.analysis.declustering import GardnerKnopoffType1, GardnerKnopoffWindow
    start = time.perf_counter()
    main = GardnerKnopoffType1(GardnerKnopoffWindow())(events)
print(time.perf_counter() - start)
np.save(path + ".npy", main)
"""


def best_of_three(function, *arguments, **settings):
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        result = function(*arguments, **settings)
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def compare(name, events, peers):
    # The other programs get ready arrays, so our time leaves out the reading too.
    ours, result = best_of_three(with_clusters, events, "gardner-knopoff")
    print(f"{name}: {len(events)} events, {result.is_mainshock.sum()} main shocks, {ours:.3f} s")
    seconds = best_of_three(potres.decluster, events, "gardner-knopoff")[0]
    print(f"  with the reading and checking of the frame: {seconds:.2f} s")
    for peer in peers:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "events.csv")
            events[["time_s", "latitude", "longitude", "magnitude"]].to_csv(path, index=False)
            seconds = float(run("-c", PEER, peer, path, python=sys.argv[1]).output.split()[-1])
            differing = np.sum(np.load(f"{path}.npy") != result.is_mainshock)
        print(f"  {peer}: {seconds:.1f} s, {seconds / ours:.0f} times ours; {differing} differ")


compare("synthetic", synthetic_sequences(1, 60_000), ["hmtk", "seismostats"])
compare("synthetic", synthetic_sequences(1, 1_000_000), [])
for file in sys.argv[2:]:
    compare(
        Path(file).name, potres.read(file).to_frame().dropna(subset="magnitude"), ["seismostats"]
    )
box = (40, 49.9, 10, 24)
events = synthetic_catalogue(1, rate=2000, box=box)
seconds, nodes = best_of_three(potres.map_seismicity, events_in(events), box)
print(
    f"map of {len(events)} events: {nodes.b_value.count()} of {len(nodes)} nodes, {seconds:.1f} s"
)
