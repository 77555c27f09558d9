"""Spreading the sites over this machine's cores, or over a Dask cluster."""

import math
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.spatial import cKDTree
from tqdm import tqdm

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.hazard.integral import Integral

_TILE_SITES = 250


def _on_cluster(integral: Integral, tiles: list[Numbers], scheduler: str) -> list[Numbers]:
    try:
        from distributed import Client
    except ImportError:
        raise PotresError("A cluster needs an extra: pip install 'potres[cluster]'") from None
    try:
        with Client(scheduler, timeout=10, set_as_default=False) as client:
            shared = client.scatter(integral, broadcast=True, hash=False)
            return client.gather([client.submit(Integral.rates, shared, tile) for tile in tiles])
    except (OSError, ValueError) as error:
        raise PotresError(f"Cannot use the Dask scheduler at {scheduler}: {error}") from error


def rates_at(integral: Integral, sites: Numbers, scheduler: str | None) -> Numbers:
    # The order of a k-d tree's leaves makes compact tiles, which few cells of a grid can reach.
    order = cKDTree(sites).indices
    tiles = np.array_split(
        sites[order], 2 ** max(0, math.ceil(math.log2(len(sites) / _TILE_SITES)))
    )
    if scheduler:
        rates = _on_cluster(integral, tiles, scheduler)
    else:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            done = pool.map(integral.rates, tiles)
            rates = list(
                tqdm(done, total=len(tiles), unit="tile", leave=False, delay=2, disable=None)
            )
    return np.vstack(rates)[np.argsort(order)]
