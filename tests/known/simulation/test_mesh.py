"""The grid, its rock and its absorbing layers, against closed forms."""

import numpy as np
import pytest
from scipy.integrate import quad

from potres.geodesy import KM_PER_DEGREE, Plane
from potres.simulation.geology import layered_model
from potres.simulation.mesh import Mesh
from potres.simulation.model import EarthModel

# vp, vs, density and Qs.
SOFT, FIRM, HARD = (2.1, 0.7, 1.9, 14), (4.4, 2.3, 2.4, 45), (6.2, 3.6, 2.8, 70)


def mesh_of(layers, spacing=0.7, top=0.4, growth=0.0, bottom=5.0):
    model = layered_model("synthetic", list(layers), list(layers.values()))
    return Mesh(model, Plane(45, 16), (-1.5, 2.2, -3.0, 4.3, bottom), spacing, top, growth)


def depth_of(index, top=0.4, growth=0.06):
    return quad(lambda cell: top * np.exp(growth * cell), 0, index)[0]


def column_of(mesh, frequency):
    [row] = mesh.materials(mesh.x[:1], mesh.y[:2], frequency)
    return {name: values[1] for name, values in row.items()}


def unrelaxed_vp(rock):
    """A standard linear solid is faster at high frequencies, and Qp is twice Qs."""
    return rock[0] * np.sqrt(1 + 1 / (2 * rock[3]))


def test_the_axes_cover_the_extent_and_eight_absorbing_cells():
    mesh = mesh_of({0: FIRM})
    assert mesh.x == pytest.approx(0.7 * np.arange(-3 - 8, 4 + 9))
    assert mesh.y == pytest.approx(0.7 * np.arange(-5 - 8, 7 + 9))
    assert mesh.shape == (24, 29, 24)


@pytest.mark.parametrize(("cells", "count"), [(6.9, 16), (7.1, 24), (14.9, 24), (15.1, 32)])
def test_the_levels_reach_eight_cells_below_the_bottom_in_multiples_of_eight(cells, count):
    assert mesh_of({0: FIRM}, bottom=0.4 * cells).levels.tolist() == list(range(count))


@pytest.mark.parametrize("growth", [0, 0.06])
def test_a_depth_is_the_integral_of_the_thickness(growth):
    mesh, indices = mesh_of({0: FIRM}, growth=growth), np.array([0.3, 4.6, 17])
    depths = np.array([depth_of(each, growth=growth) for each in indices])
    assert mesh.thickness_at(indices) == pytest.approx(0.4 * np.exp(growth) ** indices)
    assert mesh.depth_at(indices) == pytest.approx(depths)
    assert mesh.index_at(depths) == pytest.approx(indices)
    found = mesh.indices(np.array([[0.35, -1.4, depths[1]]]))
    assert found[0] == pytest.approx([11.5, 11, 4.6])


def test_a_cell_has_the_mean_density_and_the_harmonic_mean_of_the_moduli():
    """The layers part a quarter of a cell down, and 2 and 5/16 cells down."""
    mesh = mesh_of({0: SOFT, 0.4 * 0.25: FIRM, 0.4 * 2.3125: HARD})
    found, (vp, vs, density, _) = column_of(mesh, None), np.transpose([SOFT, FIRM, HARD])
    # The top cell is half as thick as the others.
    about_nodes = np.array([[0.5, 0.5, 0], [0, 1, 0], [0, 13 / 16, 3 / 16], [0, 0, 1]])
    below_nodes = np.array([[0.25, 0.75, 0], [0, 1, 0], [0, 5 / 16, 11 / 16], [0, 0, 1]])
    mu, stiffness = (1 / (about_nodes @ (1 / (density * v**2))) for v in (vs, vp))
    lam = stiffness - 2 * mu
    # With no vertical stress, the vertical strain is -lam / (lam + 2 mu) of the horizontal ones.
    lam[0] -= lam[0] ** 2 / stiffness[0]
    expected = {
        "light": 1 / (about_nodes @ density),
        "light_below": 1 / (below_nodes @ density),
        "lam": lam,
        "mu": mu,
        "mu_below": 1 / (below_nodes @ (1 / (density * vs**2))),
        "lam_loss": np.zeros(4),
        "mu_loss": np.zeros(4),
    }
    assert found.keys() == expected.keys()
    for name, values in expected.items():
        assert found[name][:4] == pytest.approx(values), name


def test_at_its_frequency_the_solid_has_the_speeds_and_the_q_of_the_model():
    found = column_of(mesh_of({0: SOFT}), 0.3)
    lam, mu, lam_loss = found["lam"], found["mu"], found["lam_loss"]
    mu_loss = mu * found["mu_loss"]
    # Where ωτ is 1, the modulus is the unrelaxed one less its loss over 1 + i.
    s = (mu - mu_loss / (1 + 1j))[3]
    p = (lam + 2 * mu - (lam_loss + 2 * mu_loss) / (1 + 1j))[3]
    assert np.sqrt([p.real / 1.9, s.real / 1.9]) == pytest.approx([2.1, 0.7])
    assert [p.real / p.imag, s.real / s.imag] == pytest.approx([28, 14])
    # The surface is in plane stress, both unrelaxed and relaxed.
    for own, shear in ((lam, mu), (lam - lam_loss, mu - mu_loss)):
        assert own[0] == pytest.approx(own[3] - own[3] ** 2 / (own[3] + 2 * shear[3]))


def test_x_is_north_and_y_is_east():
    values = np.tile(FIRM, (2, 2, 2, 1)).astype(float)
    values[1, :, :, 2] += 0.5
    values[:, 1, :, 2] += 0.2
    model = EarthModel("synthetic", *np.array([[45.0, 46], [16, 17], [0, 50]]), values)
    mesh = Mesh(model, Plane(45, 16), (0, 1, 0, 1, 1), 1, 1, 0)
    [row] = mesh.materials(np.array([3.0]), np.array([2.0]), None)
    density = 2.4 + (0.5 * 3 + 0.2 * 2 * 2**0.5) / KM_PER_DEGREE
    assert 1 / row["light"][0] == pytest.approx(density, abs=1e-4)


def test_the_shortest_s_wave_has_five_of_the_widest_cells():
    assert mesh_of({0: SOFT, 1: HARD}).usable_frequency_hz == pytest.approx(0.7 / (5 * 0.7))
    # Of 24 levels, the last that does not absorb has the index 15.
    growing = mesh_of({0: FIRM}, growth=0.06)
    assert growing.usable_frequency_hz == pytest.approx(2.3 / (5 * 0.4 * np.exp(0.06 * 15)))
    # A level feels the rock up to one cell away.
    basin = mesh_of({0: SOFT, depth_of(6.1): HARD}, spacing=0.3, growth=0.06)
    assert basin.usable_frequency_hz == pytest.approx(0.7 / (5 * 0.4 * np.exp(0.06 * 7)))


def test_the_time_step_has_a_courant_number_of_0_8_in_the_worst_cell():
    mesh = mesh_of({0: SOFT, depth_of(3.9): HARD}, growth=0.06)
    sides = np.array([0.7, 0.7, 0.4 * np.exp(0.06 * 3)])
    assert mesh.time_step_s * unrelaxed_vp(HARD) * np.linalg.norm(1 / sides) == pytest.approx(0.8)


def test_the_slowest_and_the_fastest_rock_count_wherever_they_lie():
    values = np.tile(FIRM, (2, 2, 2, 1)).astype(float)
    values[0, 1], values[1, 0] = SOFT, HARD
    model = EarthModel("synthetic", *np.array([[45.0, 46], [16, 17], [0, 50]]), values)
    mesh = Mesh(model, Plane(45, 16), (0, 1, 0, 1, 1), 0.5, 0.5, 0)
    assert mesh.usable_frequency_hz == pytest.approx(0.7 / 2.5)
    assert mesh.time_step_s == pytest.approx(0.8 * 0.5 / 3**0.5 / unrelaxed_vp(HARD))


@pytest.mark.parametrize("onwards", [False, True])
@pytest.mark.parametrize("axis", [0, 1, 2])
def test_the_absorbing_layers_are_those_of_komatitsch_and_martin(axis, onwards):
    """A damping that rises as a square, for a reflection of 1e-4, and a shift that falls."""
    mesh = mesh_of({0: SOFT, 1: HARD}, growth=0.06)
    count = mesh.shape[axis]
    index = np.arange(count) + (0.5 if onwards else 0)
    # The outermost 16 values, on and between the nodes, run from 0 to 1. The surface has no layer.
    ends = [0, 7.5, count - 8, count - 0.5]
    inside = np.interp(index, ends, [0 if axis == 2 else 1, 0, 0, 1])
    thickness = 8 * (0.4 * np.exp(0.06 * index) if axis == 2 else 0.7)
    damping = (2 + 1) * unrelaxed_vp(HARD) * np.log(1e4) / (2 * thickness) * inside**2
    shift = 2 * np.pi * mesh.usable_frequency_hz / 20 * (1 - inside)
    kept, gained = mesh.absorption(axis, onwards, 0.03)
    assert kept == pytest.approx(np.exp(-0.03 * (damping + shift)))
    assert gained == pytest.approx(
        damping * np.expm1(-0.03 * (damping + shift)) / (damping + shift)
    )


@pytest.mark.parametrize(("cores", "ranks", "workers"), [(4, 3, 4), (4, 6, 6), (None, 1, 1)])
def test_the_cost_grows_with_cells_steps_and_sites(monkeypatch, cores, ranks, workers):
    """A core updates 30 million cells a second. A cell takes 130 bytes, and a rank 0.7 GB."""
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    mesh = mesh_of({0: FIRM})
    seconds, size = mesh.cost(5000 * mesh.time_step_s, 70, ranks)
    assert seconds == pytest.approx(30 + 2.1 + 24 * 29 * 24 * 5000 / 3e7 / workers, rel=1e-12)
    assert size == pytest.approx(ranks * 7e8 + 130 * 24 * 29 * 24 + 100 * 70 * 5000, rel=1e-12)
