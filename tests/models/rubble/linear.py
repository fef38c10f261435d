"""A second solver, for small waves and linear drag, that shares no equation with the tank.

The complex pressure P exp(−iωt) obeys div(σ grad P) = 0 through water and rock together, with σ = 1 in the
water and 1 / (A + ia/ω) in the rock. It is solved at one frequency with quadratic elements.
"""

from functools import partial

import numpy as np
import skfem
from scipy.spatial import Delaunay, KDTree
from skfem.helpers import dot, grad

from bedfast.models.base import GRAVITY
from bedfast.models.rubble.mesh import build_mesh
from bedfast.models.waves.dispersion import wave_number


def force_amplitudes(height, period, depth, mound, rock):
    """The complex horizontal and upward force, in N/m, with a crest at the pipe at t = 0."""
    basis, pressure = _solve(height, period, depth, mound, rock)
    pipe = _boundary(basis, lambda x: abs(x[0] + 1j * x[1] - mound.centre) < 1.001 * mound.radius)
    return np.array(
        [skfem.LinearForm(lambda v, w, i=i: v * w.n[i]).assemble(pipe) @ pressure for i in range(2)]
    )


def speed_up(period, depth, mound, rock, offshore, height):
    """The horizontal velocity over the pipe, over that at x = `offshore`, both `height` above the bed."""
    basis, pressure = _solve(1.0, period, depth, mound, rock)
    x = np.add.outer([offshore, 0.0], np.array([-0.25, 0.25]) * mound.diameter).ravel()
    far, over = np.diff((basis.probes(np.array([x, 0 * x + height])) @ pressure).reshape(2, 2)).ravel()
    return abs(over / far)


def _boundary(basis, where):
    facets = basis.mesh.facets_satisfying(where, boundaries_only=True)
    return skfem.FacetBasis(basis.mesh, basis.elem, facets=facets)


def _solve(height, period, depth, mound, rock):
    k, omega, end = float(wave_number(period, depth)), 2 * np.pi / period, mound.toe + 3 * depth
    basis = skfem.Basis(_mesh(mound, depth, end), skfem.ElementTriP2())
    on = partial(_boundary, basis)

    @skfem.BilinearForm(dtype=complex)
    def flow(u, v, w):
        x, y = w.x
        in_rock = (y < mound.height) & (abs(x) < mound.toe - mound.side_slope * y)
        return np.where(in_rock, 1 / (rock.inertia + 1j * rock.linear / omega), 1) * dot(grad(u), grad(v))

    @skfem.LinearForm(dtype=complex)
    def incident(v, w):
        x, y = w.x
        pressure = 1025 * GRAVITY * height / 2 * np.cosh(k * y) / np.cosh(k * depth) * np.exp(1j * k * x)
        return -2j * k * pressure * v

    mass = skfem.BilinearForm(lambda u, v, _: u * v)
    matrix = (
        flow.assemble(basis)
        - omega**2 / GRAVITY * mass.assemble(on(lambda x: np.isclose(x[1], depth)))
        - 1j * k * mass.assemble(on(lambda x: np.isclose(abs(x[0]), end)))
    )
    return basis, skfem.solve(matrix, incident.assemble(on(lambda x: np.isclose(x[0], -end))))


def _mesh(mound, depth, end):
    near = build_mesh(mound).nodes
    x = end * np.sinh(2.5 * np.linspace(-1, 1, 81)) / np.sinh(2.5)
    far = (x + 1j * depth * np.linspace(0, 1, 25)[:, None] ** 1.3).ravel()
    apart = KDTree(np.c_[near.real, near.imag]).query(np.c_[far.real, far.imag])[0] > mound.height / 7
    points = np.append(near, far[apart & (abs(far - mound.centre) > mound.radius)])
    triangles = Delaunay(np.c_[points.real, points.imag]).simplices
    triangles = triangles[abs(points[triangles].mean(axis=1) - mound.centre) > mound.radius]
    return skfem.MeshTri(np.array([points.real, points.imag]), np.ascontiguousarray(triangles.T))
