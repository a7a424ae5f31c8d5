"""Seeded odd meshes, arrays and options give a result or a clear error."""

import contextlib
import warnings

import numpy as np
import pytest
from shapes import sphere

import npr
from npr._base.options import Number
from npr._notebook.controls import offered
from npr._render.registry import STYLES

ERRORS = ValueError, TypeError


def odd_mesh(random):
    """Few distinct points, so faces coincide, degenerate and share edges three ways."""
    points = random.integers(-2, 3, (9, 3)) * 10.0 ** random.integers(-3, 3, 3)
    return npr.Mesh(points, random.integers(0, 9, (random.integers(3, 40), 3)))


@pytest.mark.parametrize("name", STYLES)
def test_odd_meshes(name):
    random = np.random.default_rng(0)
    for _ in range(8):
        camera = npr.Orbit(*random.choice([0, 90, -37], 2), zoom=random.choice([0.01, 1, 300]))
        assert getattr(npr, name)(odd_mesh(random), size=24, camera=camera).shape == (24, 24, 3)


def test_odd_meshes_give_finite_geometry():
    random = np.random.default_rng(1)
    for mesh in (odd_mesh(random) for _ in range(60)):
        view = npr.buffers(mesh, size=24)
        arrays = [view.depth, view.normal, *(s.points for s in npr.strokes(mesh).strokes)]
        assert all(np.isfinite(array).all() for array in arrays)


@pytest.mark.parametrize("name", STYLES)
@pytest.mark.slow
def test_every_number_at_its_lowest(name):
    for option, (_, check, _) in STYLES[name].options.items():
        if isinstance(check := offered(check)[0], Number):
            picture = getattr(npr, name)(sphere(detail=2), size=24, **{option: check.low})
            assert picture.shape == (24, 24, 3)


@pytest.mark.parametrize("function", [npr.comic, npr.pixel, npr.filters.sobel, npr.palette])
@pytest.mark.filterwarnings("ignore:source is drawn as a grey image")
def test_odd_arrays(function):
    for shape in [(), (0, 4), (1, 1), (3, 2, 1), (2, 3, 4), (2, 2, 5), (2, 2, 2, 3)]:
        for value in (0, 1.0, -7, np.nan, 1e300, 1j, "a", None, True):
            with contextlib.suppress(*ERRORS):
                assert function(np.full(shape, value)).size


@pytest.mark.parametrize("kind", [None, "z", "distance", "inverse", "sensor", "estimate"])
@pytest.mark.slow
def test_odd_buffers(kind):
    random = np.random.default_rng(0)
    for shape in [(1, 1), (1, 9), (7, 2), (24, 31)]:
        ramp = np.linspace(1, 2, shape[0] * shape[1]).reshape(shape)
        holes = random.choice([0, 1, np.nan, np.inf], shape)
        for depth in (0 * ramp + 3, ramp, ramp * 1e-20, holes, random.random(shape), ramp.round()):
            normals = random.normal(size=(*shape, 3)), np.zeros((*shape, 3)), None
            fields = {"depth": depth, "depth_kind": kind, "color": random.random((*shape, 3))}
            for normal in normals:
                with warnings.catch_warnings():
                    warnings.filterwarnings("ignore", ".*Declare what", UserWarning)
                    out = npr.render(fields | {"normal": normal}, ["comic.flat", "mask"])
                assert out["comic.flat"].shape == (*shape, 3)
