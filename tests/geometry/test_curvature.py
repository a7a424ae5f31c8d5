"""Curvature against analytic surfaces."""

import numpy as np
import pytest
import trimesh
from shapes import cube, height_field, sphere

import npr


def torus(steps):
    mesh = trimesh.creation.torus(2, 0.7, major_sections=2 * steps, minor_sections=steps)
    ring = np.hypot(*mesh.vertices[:, :2].T)
    return mesh, (ring - 2) / (0.7 * ring)


@pytest.mark.parametrize("scale", [0, 0.02])
@pytest.mark.parametrize("radius", [1e-3, 2.5])
def test_sphere_however_wound(radius, scale):
    ball = sphere(radius, (9, 9, 9))
    for faces in (ball.faces, ball.faces[:, ::-1]):
        found = npr.curvature((ball.vertices, faces), scale=scale)
        assert np.allclose([found.k1, found.k2, found.mean], 1 / radius, rtol=0.02)
        assert np.allclose(found.gaussian, radius**-2, rtol=0.03)


def test_cylinder_keeps_its_rim_out_of_it():
    can = trimesh.creation.cylinder(0.5, 3, sections=48).subdivide_to_size(9).copy()
    found = npr.curvature(can, scale=0.05)
    side = abs(found.normal[:, 2]) < 0.01
    assert side.any()
    assert np.allclose(found.k1, 2 * side, atol=0.04)
    assert np.allclose(found.k2, 0, atol=0.04)
    assert np.allclose(abs(found.dir2[side, 2]), 1, atol=1e-3)


def test_torus_and_convergence():
    errors = []
    for steps in (16, 32, 64):
        mesh, k2 = torus(steps)
        found = npr.curvature(mesh)
        errors.append(0.7 * max(abs(found.k1 - 1 / 0.7).max(), abs(found.k2 - k2).max()))
    assert errors[1] < 0.02
    assert errors[2] < errors[1] / 2.5 < errors[0] / 6
    assert abs(found.dir2[:, 2]).max() < 0.02
    assert np.allclose(np.cross(found.dir1, found.dir2), found.normal, atol=1e-5)


def test_derivative_on_a_cubic():
    """At the origin of z = -cubic / 6 - x^2 / 2, the tensor is the cubic's coefficients."""
    mesh = height_field(
        lambda x, y: -(x**2) / 2 - (2 * x**3 + 3 * x * x * y - 4.5 * x * y * y + 0.7 * y**3) / 6,
        0.4,
        81,
    )
    found, centre = npr.curvature(mesh), len(mesh.vertices) // 2
    assert found.derivative[centre] * found.dir1[centre, 0] == pytest.approx(
        [2, 1, -1.5, 0.7], abs=0.03
    )


def test_soup_and_unused_vertices():
    mesh, _ = torus(20)
    welded = npr.curvature(mesh, scale=0.04)
    vertices = np.vstack([mesh.triangles.reshape(-1, 3), [[50, 0, 0]]])
    soup = npr.curvature((vertices, np.arange(mesh.faces.size).reshape(-1, 3)), scale=0.04)
    assert np.allclose(soup.k2[:-1], welded.k2[mesh.faces.ravel()], atol=1e-4)
    assert soup.k1[-1] == 0


def test_a_cube_is_flat():
    assert not npr.curvature(cube()).k1.any()


@pytest.mark.parametrize("steps", [150, 400])
def test_scale_means_the_same_at_any_density(steps):
    """A Gaussian of deviation s keeps exp(-(k s)^2 / 2) of a wave."""
    mesh = height_field(lambda x, y: 1e-3 * np.sin(12 * x), 1, steps)
    inner = (abs(mesh.vertices[:, :2]) < 0.5).all(axis=1)
    sharp, smooth = (npr.curvature(mesh, scale=s).mean[inner] for s in (0, 0.03))
    kept = smooth @ sharp / (sharp @ sharp)
    assert np.sqrt(-2 * np.log(kept)) / 12 == pytest.approx(0.03 * 8**0.5, rel=0.3)
    assert np.corrcoef(sharp, smooth)[0, 1] > 0.98
