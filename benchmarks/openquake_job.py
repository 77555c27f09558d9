"""A classical job of OpenQuake's engine with ESHM20's settings, on one core."""

import configparser
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from measure import run
from scipy.spatial import cKDTree

from potres.geodesy import unit_vectors

PERIODS = (0, 0.2, 1)
RETURN_PERIODS = (475, 2475)
GROUND_MOTION = "gmpe_complete_logic_tree_5br.xml"
_PEER = """
import os, sys, time
folder = sys.argv[1]
# Its database and results stay in the scratch folder.
os.environ.update(HOME=folder, OQ_DATADIR=folder + "/oqdata", OQ_DISTRIBUTE="no")
os.environ.update({f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "NUMBA")})
os.makedirs(folder + "/oqdata")
import numpy as np
from openquake.calculators.base import run_calc
from openquake.commonlib.logs import dbcmd
from openquake.commonlib.dbapi import db
from openquake.server.db.actions import upgrade_db
upgrade_db(db)
start = time.process_time()
store = run_calc(folder + "/job.ini").datastore
seconds = time.process_time() - start
store.open("r")
sites = store["sitecol"]
np.savez(folder + "/out.npz", seconds=seconds, chances=store["hcurves-stats"][:, 0],
         latitude=sites.lats, longitude=sites.lons)
"""


@dataclass(frozen=True)
class Answer:
    # Processor time, without the imports.
    seconds: float
    # In g, by site, period and return period.
    motions: np.ndarray


def nodes_of(eshm20: Path) -> pd.DataFrame:
    names = {"lat": "latitude", "lon": "longitude", "region": "attenuation_region", "xvf": "xvf_km"}
    return pd.read_csv(eshm20 / "eshm20_site_model_v06d.csv")[list(names)].rename(columns=names)


def _nearest(among, sites) -> np.ndarray:
    tree = cKDTree(unit_vectors(among["latitude"], among["longitude"]))
    return tree.query(unit_vectors(sites["latitude"], sites["longitude"]))[1]


def with_nearest_node(sites: pd.DataFrame, eshm20: Path) -> pd.DataFrame:
    nodes = nodes_of(eshm20)
    nearest = nodes.iloc[_nearest(nodes, sites)]
    return sites.assign(**{name: nearest[name].to_numpy() for name in nodes.columns[2:]})


def tree_text(kind: str, branches, applies: str = "") -> str:
    """A logic tree of one set, from pairs of a model and its weight."""
    parts = "".join(
        f'<logicTreeBranch branchID="b{number}"><uncertaintyModel>{model}</uncertaintyModel>'
        f"<uncertaintyWeight>{weight}</uncertaintyWeight></logicTreeBranch>"
        for number, (model, weight) in enumerate(branches)
    )
    return (
        '<nrml xmlns="http://openquake.org/xmlns/nrml/0.5"><logicTree logicTreeID="t">'
        f'<logicTreeBranchSet branchSetID="s" uncertaintyType="{kind}" {applies}>{parts}'
        "</logicTreeBranchSet></logicTree></nrml>"
    )


def _write_sources(branches, folder: Path) -> None:
    names = {}
    for path in {path for paths, _ in branches for path in paths}:
        names[path] = path.name
        (folder / path.name).write_bytes(path.read_bytes())
    models = [(" ".join(map(names.get, paths)), weight) for paths, weight in branches]
    (folder / "sources.xml").write_text(tree_text("sourceModel", models))


def at_return_periods(rates: np.ndarray, levels: np.ndarray) -> np.ndarray:
    def read(curve):
        rising = -np.log(np.maximum(curve, 1e-30))
        return np.exp(np.interp(np.log(RETURN_PERIODS), rising, np.log(levels), np.nan, np.nan))

    return np.apply_along_axis(read, -1, rates)


def openquake(python, eshm20, branches, sites, levels, ground_motion=None, **changes) -> Answer:
    """`branches` are pairs of a list of source files and a weight. `changes` alter the settings.

    It gives the mean of the branches' rates, and no quantiles.
    """
    given = configparser.ConfigParser(interpolation=None)
    given.read(eshm20 / "config_eshm20_v12e_main_region.ini")
    job = {key: value for name in given if name != "output" for key, value in given[name].items()}
    measures = {f"SA({period})" if period else "PGA": levels.tolist() for period in PERIODS}
    job |= {
        "site_model_file": "sites.csv",
        "source_model_logic_tree_file": "sources.xml",
        "gsim_logic_tree_file": "motion.xml",
        "intensity_measure_types_and_levels": measures,
        "use_rates": "true",
        "concurrent_tasks": 0,
        **changes,
    }
    names = {"latitude": "lat", "longitude": "lon", "attenuation_region": "region", "xvf_km": "xvf"}
    with tempfile.TemporaryDirectory() as scratch:
        folder, config = Path(scratch), configparser.ConfigParser(interpolation=None)
        config["general"] = job
        with (folder / "job.ini").open("w") as file:
            config.write(file)
        _write_sources(branches, folder)
        (folder / "motion.xml").write_bytes((ground_motion or eshm20 / GROUND_MOTION).read_bytes())
        ground = {"vs30": 800, "vs30measured": 1, "z1pt0": 31.07, "z2pt5": 0.57}
        model = sites[list(names)].rename(columns=names).assign(**ground)
        model.to_csv(folder / "sites.csv", index=False)
        run("-c", _PEER, folder, python=python)
        found = dict(np.load(folder / "out.npz"))
    rates = -np.log1p(-found["chances"][_nearest(found, sites)].astype(float))
    print(f"[OpenQuake: {found['seconds']:.0f} s]", file=sys.stderr)
    return Answer(float(found["seconds"]), at_return_periods(rates, levels))


def motions_of(hazard, count: int, levels: np.ndarray) -> np.ndarray:
    """The accelerations at the return periods, interpolated from our curves as from OpenQuake's."""
    curves = hazard.curves
    rates = [curves.rate_per_yr[curves.period_s == period].to_numpy() for period in PERIODS]
    return at_return_periods(np.stack([each.reshape(count, -1) for each in rates], 1), levels)


def differences(ours: np.ndarray, theirs: np.ndarray) -> str:
    """Values that neither program has are left out. Those that only one has are counted."""
    errors = (ours / theirs - 1).ravel()
    lone, errors = (np.isnan(ours) != np.isnan(theirs)).sum(), errors[np.isfinite(errors)]
    return (
        f"median {np.median(abs(errors)):.1%}, largest {errors[abs(errors).argmax()]:+.1%}; "
        f"{(abs(errors) > 0.1).sum()} of {len(errors)} values differ by over 10%"
        + (f"; {lone} more are off the curve in one program" if lone else "")
    )
