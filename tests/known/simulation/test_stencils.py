"""The solver's equations, evaluated by NumPy without compiling them, against the plain scheme."""

from functools import reduce

import numpy as np
import pytest
from plain_simulation import PlainWaves

from potres.geodesy import Plane
from potres.simulation.mesh import Mesh
from potres.simulation.model import EarthModel
from potres.simulation.propagate import Problem


def rough_problem(q_frequency_hz):
    """Every cell has its own rock, and cells grow with depth."""
    values = np.random.default_rng(1).uniform([5, 2, 2, 5], [6, 3, 3, 30], (3, 3, 4, 4))
    around = np.array([-0.05, 0, 0.05])
    model = EarthModel("synthetic", 45 + around, 16 + around, np.array([0, 0.5, 2, 6]), values)
    mesh = Mesh(model, Plane(45, 16), (-0.3, 0.3, -0.3, 0.7, 0.6), 0.4, 0.15, 0.05)
    return Problem(mesh, mesh.time_step_s, None, None, None, None, q_frequency_hz)


class Evaluator:
    """Carries out Devito's equations in their order. All arrays have the shape of the grid."""

    def __init__(self, waves):
        self.grid, self.arrays, self.offsets = waves.grid, {}, {}

    def array(self, function):
        if function.name not in self.arrays:
            values = np.zeros(self.grid.shape)
            if not function.is_TimeFunction:
                roots = [each.root for each in function.dimensions]
                shape = [-1 if each in roots else 1 for each in self.grid.dimensions]
                data = np.asarray(function.data)
                values += data if data.ndim == 3 else data.reshape(shape)
            self.arrays[function.name] = values
        return self.arrays[function.name]

    def shifted(self, access):
        values = self.array(access.function)
        for index, dimension in zip(access.indices, access.dimensions, strict=True):
            if dimension.is_Space and index != dimension:
                cells = int((index - dimension) / dimension.spacing)
                axis = self.grid.dimensions.index(dimension.root)
                assert abs(cells) <= access.space_order, "it reads beyond its halo"
                values = np.roll(values, -cells, axis)
                np.moveaxis(values, axis, 0)[
                    slice(-cells, None) if cells > 0 else slice(-cells)
                ] = 0
        return values

    def value(self, expression):
        if expression.is_Number:
            return float(expression)
        if expression.is_Add or expression.is_Mul:
            join = np.add if expression.is_Add else np.multiply
            return reduce(join, map(self.value, expression.args))
        assert expression.is_Function, "the equations have only sums and products"
        return self.shifted(expression)

    def run(self, equation):
        where = [slice(None)] * 3
        for axis, dimension in enumerate(getattr(equation.subdomain, "dimensions", ())):
            if dimension.is_Sub:
                left, right = (each.value for each in dimension.thickness)
                where[axis] = slice(left) if left else slice(-right, None)
        self.array(equation.lhs.function)[tuple(where)] = self.value(equation.rhs)[tuple(where)]


@pytest.mark.parametrize("q_frequency_hz", [1.7, None], ids=["attenuating", "elastic"])
def test_two_steps_from_random_fields_are_those_of_the_plain_scheme(q_frequency_hz):
    from potres.simulation.worker import filled

    problem, chance = rough_problem(q_frequency_hz), np.random.default_rng(2)
    waves, plain = filled(problem), PlainWaves(problem)
    # Sources and receivers are placed by their indices.
    assert waves.grid.spacing == (1, 1, 1)
    evaluator, equations = Evaluator(waves), waves.equations()
    fields = list(zip(waves.velocity, plain.velocity, strict=True))
    fields += [(waves.stress[pair], stress) for pair, stress in plain.stress.items()]
    for function, values in fields:
        evaluator.array(function)[:] = values[:] = chance.normal(size=values.shape)
    for _ in range(2):
        plain.step()
        for equation in equations:
            evaluator.run(equation)
    for function, values in fields:
        # Devito keeps the rock in single precision.
        np.testing.assert_allclose(evaluator.array(function), values, atol=2e-5)
