"""A fast frame's folds, and the meshes that it takes for scans."""

import numpy as np
import pytest
from shapes import cube, height_field, ink

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)  # 200 pixels to a unit
INSIDE = np.s_[80:432, 80:432]
RADIUS = 0.5  # of the groove


def ring_groove(x, y):
    """On a low dome."""
    return -0.03 * np.exp(-(((np.hypot(x, y) - RADIUS) / 0.035) ** 2)) - 0.1 * (x**2 + y**2)


def painted(mesh):
    return mesh.replace(colors=np.linspace(0.8, 0.81, 3 * len(mesh.vertices)).reshape(-1, 3))


def lines_of(source, **options):
    view = {} if isinstance(source, dict) else {"camera": FRONT}
    return ink(npr.render(source, "comic.lines", **view, **options)["comic.lines"])


def as_dict(mesh):
    seen = npr.buffers(mesh, camera=FRONT)
    return {name: getattr(seen, name) for name in ("color", "depth", "normal", "camera")}


@pytest.mark.parametrize("made", [lambda mesh: mesh, painted, as_dict])
def test_a_fold_is_one_even_line_along_its_bottom(made):
    drawn = lines_of(made(height_field(ring_groove, 1, 240)), quality="fast")[INSIDE]
    y, x = np.indices(drawn.shape) - 175.5
    is_near = abs(np.hypot(x, y) - 200 * RADIUS) < 3
    sector = ((np.arctan2(y, x) + np.pi) / (2 * np.pi) * 120).astype(int)[is_near]
    amounts = np.bincount(sector, drawn[is_near])
    places = np.bincount(sector, (drawn * np.hypot(x, y))[is_near]) / amounts
    assert amounts.min() > 0.7 * amounts.max()
    assert abs(places - 200 * RADIUS).max() < 0.5
    assert drawn[~is_near].sum() < 0.02 * drawn[is_near].sum()


def test_a_fold_grows_in_step_with_the_line_width():
    """The widest are too wide for a field, and are drawn along cracks."""
    groove = height_field(ring_groove, 1, 240)
    shares = [
        lines_of(groove, line_width=width, quality="fast")[INSIDE].sum() / width
        for width in (1.5, 3, 4.5, 8)
    ]
    assert min(shares) > 0.9 * max(shares) > 0


def test_no_detail_leaves_the_folds_out():
    assert not lines_of(height_field(ring_groove, 1, 240), quality="fast", detail=0)[INSIDE].any()


def rough():
    """Its bumps are a pixel or two wide."""
    bumps = np.random.default_rng(0).normal(0, 0.0016, (300, 300))
    return height_field(lambda x, y: bumps, 1, 300)


def test_a_scan_is_told_from_a_designed_shape_and_can_be_overruled():
    scan = npr.Scene([rough()])
    assert "like a scan" in str(scan.parts)
    declared = npr.Scene([rough().replace(material=npr.Material(role="object"))])
    for other in (declared, npr.Scene([cube()]), npr.samples.machine_part()):
        assert "like a scan" not in str(other.parts)


def test_the_roughness_of_a_scan_makes_less_grit():
    as_scan = lines_of(rough(), quality="fast")
    as_designed = lines_of(rough(), quality="fast", parts={"*": {"role": "object"}})
    assert as_scan[INSIDE].sum() < 0.5 * as_designed[INSIDE].sum()


def test_a_scan_keeps_its_true_creases():
    roof = height_field(lambda x, y: -0.6 * abs(x), 1, 201)
    assert "like a scan" in str(npr.Scene([roof]).parts)
    assert lines_of(roof, quality="fast")[100:400, 253:259].max(axis=1).min() > 0.5


def test_a_round_dimple_is_no_blot():
    dimple = height_field(
        lambda x, y: -0.03 * np.exp(-(x**2 + y**2) / 0.04**2) - 0.1 * x**2, 1, 240
    )
    assert lines_of(dimple, quality="fast")[INSIDE].sum() < 10
