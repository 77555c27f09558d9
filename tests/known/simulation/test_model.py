from dataclasses import replace

import numpy as np
import pytest
from scipy.io import netcdf_file

from potres.errors import InputError
from potres.simulation.model import EarthModel, is_netcdf, read_model

AXES = np.array([45, 45.5]), np.array([15, 16, 16.25]), np.array([0, 1, 4, 10.0])


def rock(latitude, longitude, depth):
    """Linear in all three, so that interpolation is exact."""
    vs = 1 + (latitude - 45) + (longitude - 15) / 2 + depth / 8
    return np.stack([2 * vs, vs, 1.5 + vs / 4, 20 * vs], -1)


MODEL = EarthModel("synthetic č", *AXES, rock(*np.meshgrid(*AXES, indexing="ij")))


def test_a_model_is_linear_between_its_nodes_and_level_beyond_them():
    columns = MODEL.columns(np.array([45.2, 44, 47]), np.array([16.1, 17, 14]))
    found = MODEL.weights(np.array([2.2, 30])) @ columns
    inside = np.array([[45.2], [45], [45.5]]), np.array([[16.1], [16.25], [15]])
    np.testing.assert_allclose(found, rock(*inside, np.array([2.2, 10])))
    assert "2 x 3 x 4 nodes, vs 1.00 to 3.38 km/s" in repr(MODEL)


def test_a_file_keeps_the_model_and_states_its_version(tmp_path, file):
    MODEL.write(path := tmp_path / "synthetic.nc")
    back = read_model(path)
    assert back.title == "synthetic č"
    for name in ("latitude", "longitude", "depth", "values"):
        assert np.array_equal(getattr(back, name), getattr(MODEL, name))
    assert is_netcdf(path)
    assert is_netcdf(file(b"\x89HDF\r\n"))
    assert not is_netcdf(file("top_km,vp_km_s\n"))
    with netcdf_file(path, "a") as opened:
        assert (opened.version_byte, opened.format_version) == (2, 1)
        opened.format_version = 2
    with pytest.raises(InputError, match="needs a newer potres"):
        read_model(path)


def test_a_file_of_another_program_may_order_its_axes_freely(tmp_path):
    with netcdf_file(path := tmp_path / "synthetic.nc", "w") as opened:
        for name, axis in zip(("latitude", "longitude", "depth"), AXES, strict=True):
            opened.createDimension(name, len(axis))
            opened.createVariable(name, "d", (name,))[:] = axis
        for name, values in zip(("vp", "vs", "density", "qs"), MODEL.values.T, strict=True):
            opened.createVariable(name, "d", ("depth", "longitude", "latitude"))[:] = values
    assert np.array_equal(read_model(path).values, MODEL.values)


@pytest.mark.parametrize(
    ("node", "is_rock"),
    [
        ((0.7, 0.5, 0.5, 2), True),
        ((14.9, 8, 9.9, 900), True),
        ((1.5, 0, 1, 50), False),
        ((3, 2.5, 2.5, 50), False),
        ((15, 3, 2.5, 50), False),
        ((6, 3, 0, 50), False),
        ((6, 3, 10, 50), False),
        ((6, 3, 2.5, 1.9), False),
    ],
)
def test_one_node_that_is_not_rock_refuses_the_file(tmp_path, node, is_rock):
    values = MODEL.values.copy()
    values[1, 2, 1] = node
    replace(MODEL, values=values).write(path := tmp_path / "synthetic.nc")
    if is_rock:
        assert read_model(path).values[1, 2, 1] == pytest.approx(node)
    else:
        with pytest.raises(InputError, match="expected solid rock"):
            read_model(path)


@pytest.mark.parametrize("latitude", [[45.0], [45.0, 45], [46.0, 45]])
def test_an_axis_needs_two_rising_values(tmp_path, latitude):
    model = replace(MODEL, latitude=np.array(latitude), values=MODEL.values[: len(latitude)])
    model.write(path := tmp_path / "synthetic.nc")
    with pytest.raises(InputError, match="two or more rising"):
        read_model(path)
