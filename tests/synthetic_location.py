"""Closed forms and small builders for the tests of location and mechanisms."""

import numpy as np
import pandas as pd

from potres.geodesy import Plane
from potres.tables.columns import read_columns
from potres.tables.findings import Findings
from potres.tables.inputs import as_file
from potres.tables.notes import is_warning
from potres.tables.options import TableOptions

HOME = Plane(45.3, 16.4)


def uncompiled(monkeypatch, module):
    """Run a module's Numba functions as plain Python, so that nothing needs compiling."""
    for name, function in list(vars(module).items()):
        if hasattr(function, "py_func"):
            monkeypatch.setattr(module, name, function.py_func)


def tensor(strike, dip, rake):
    """The moment tensor in north, east and down: Aki and Richards, box 4.4."""
    phi, delta, lam = np.radians([strike, dip, rake])
    sin, cos = np.sin, np.cos
    a, b = sin(delta) * cos(lam), sin(2 * delta) * sin(lam)
    c, d = cos(delta) * cos(lam), cos(2 * delta) * sin(lam)
    xx, yy = -a * sin(2 * phi) - b * sin(phi) ** 2, a * sin(2 * phi) - b * cos(phi) ** 2
    xy = a * cos(2 * phi) + b * sin(2 * phi) / 2
    xz, yz = -c * cos(phi) - d * sin(phi), -c * sin(phi) + d * cos(phi)
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, b]])


def radiation(plane, azimuth_deg, takeoff_deg):
    """The P wave's amplitude: Aki and Richards, eq. 4.89."""
    strike, dip, rake = np.radians(plane)
    phi, i = np.radians(azimuth_deg) - strike, np.radians(takeoff_deg)
    sin, cos = np.sin, np.cos
    return cos(rake) * (
        sin(dip) * sin(i) ** 2 * sin(2 * phi) - cos(dip) * sin(2 * i) * cos(phi)
    ) + sin(rake) * (
        sin(2 * dip) * (cos(i) ** 2 - sin(i) ** 2 * sin(phi) ** 2)
        + cos(2 * dip) * sin(2 * i) * sin(phi)
    )


def columns_of(schema, cells, **options):
    """A table's columns, as a reader has them."""
    findings = Findings(as_file(pd.DataFrame(cells), "synthetic"))
    return read_columns(findings, schema, TableOptions(**options))


def warnings_in(notes):
    return " ".join(filter(is_warning, notes))
