"""Ink wash."""

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, differing, floor, height_field, ink, points, sphere

import npr

RAMP = np.linspace(0, 1, 256)[None]
FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)


def layer(name, source, **options):
    return ink(npr.render(source, f"ink.{name}", **options)[f"ink.{name}"])


def test_the_first_pass_looks_up_facing():
    paper = 1 - layer(
        "marks",
        sphere(),
        camera=FRONT,
        size=128,
        ink_texture=RAMP,
        line_width=100,
        bleed=0,
        feature="mean",
    )
    view = npr.buffers(sphere(), camera=FRONT, size=128)
    assert abs(paper - view.normal[..., 2])[view.normal[..., 2] > 0.35].max() < 0.02


def wave(x, y):
    return 0.03 * np.sin(9 * x) - 0.05 * x * x


@pytest.mark.parametrize("feature", ["radial", "mean", "min", "max"])
def test_the_second_pass_follows_the_analytic_feature(feature):
    view = {"camera": npr.Camera.orthographic((3, 0, 4), (0, 0, 0), 1), "size": 160}
    mesh = height_field(wave, 1, 200)
    marks = layer(
        "marks",
        mesh,
        feature=feature,
        ink_texture=RAMP,
        scale=0,
        bleed=0,
        line_width=0,
        detail=1,
        **view,
    )[80]
    x = np.linspace(-1, 1, 4001)
    slope = np.gradient(wave(x, 0), x)
    stretch = np.hypot(1, slope)
    k = -np.gradient(slope, x) / stretch**3
    # Along w, which points to the viewer's side, and times the sine of the angle to the normal.
    exact = {"radial": np.gradient(k, x) / stretch * (0.6 + 0.8 * slope) / stretch, "max": k}.get(
        feature, -k
    )
    exact = np.interp(points(npr.buffers(mesh, **view))[80, :, 0], x, exact)
    graded = (marks > 0.03) & (marks < 0.97)
    assert graded.sum() > 10
    assert np.corrcoef(marks[graded], exact[graded])[0, 1] > 0.97
    assert marks[exact < 0].max() < 0.1


def test_gaussian_marks_saddles_and_not_domes():
    dome, saddle = (
        layer(
            "marks",
            height_field(
                lambda x, y, s=s: (
                    0.02 * np.exp(-(x * x + y * y) / 0.05) * (x * x + s * y * y) / 0.004
                ),
                1,
                150,
            ),
            feature="gaussian",
            camera=FRONT,
            size=96,
            detail=0.8,
        )[48, 48]
        for s in (1, -1)
    )
    assert (dome < 0.05, saddle > 0.5) == (True, True)


def test_flat_faces_stay_bare_at_any_slant():
    scene = npr.Scene([floor(), cube(1, (0, 0.5, 0))])
    assert not layer("marks", scene, camera=npr.Orbit(20, 6), size=128).any()


def test_the_contour_swells_thins_and_runs_dry():
    wet, dry = (layer("lines", sphere(), camera=FRONT, dryness=d) for d in (0, 1))
    y, x = np.mgrid[:512, :512] - 255.5
    widths = (
        np.bincount(((np.arctan2(y, x) + np.pi) * 10).astype(int).ravel(), wet.ravel())[:-1] / 21.3
    )
    assert widths.max() > 3 * widths.min() > 0
    assert ndimage.label(wet < 0.15)[1] <= 3
    assert dry.sum() < 0.8 * wet.sum()


def test_marks_move_with_the_surface_and_the_seed_changes_them():
    knot = npr.samples.knot()

    def panned(pixels, **options):
        camera = npr.Camera.orthographic((pixels / 32, 0, 9), (pixels / 32, 0, 0), 8)
        return npr.ink(knot, camera=camera, size=256, grain=0, bleed=0, wash=0, **options)

    assert differing(np.roll(panned(12), 12, axis=1), panned(0)) < 0.003
    assert differing(panned(0, seed=1), panned(0)) > 0.01


def test_most_paper_is_bare_and_some_ink_is_black(still_life):
    for source in (still_life, npr.buffers(still_life), npr.buffers(still_life).color):
        picture = ink(npr.ink(source))
        assert (picture < 0.08).mean() > 0.65
        assert (picture > 0.85).mean() > 0.003


def test_washes_bleed_past_the_outline_unless_told_not_to():
    dark = sphere(material=npr.Material(0.1))
    beyond = ~ndimage.binary_dilation(npr.buffers(dark, camera=FRONT).mask, iterations=5)
    assert [bool(layer("wash", dark, camera=FRONT, bleed=b)[beyond].any()) for b in (0, 2)] == [
        False,
        True,
    ]


def test_mist_fades_the_far_side_and_colour_is_optional():
    red = npr.Material("red")
    scene = npr.Scene(
        [sphere(0.5, (-0.6, 0, 3), material=red), sphere(0.5, (0.6, 0, -3), material=red)]
    )
    clear, misty = (
        ink(npr.ink(scene, camera=FRONT, size=128, mist=m, paper_color="white", grain=0))
        for m in (0, 1)
    )
    assert np.array_equal(clear[:, :60], misty[:, :60])
    assert misty[:, 68:].sum() < 0.3 * clear[:, 68:].sum()
    assert [
        np.ptp(npr.ink(scene, camera=FRONT, size=64, color=c)[32, 16]) > 40 for c in (0, 1)
    ] == [False, True]
