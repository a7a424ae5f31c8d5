"""What one sample a pixel would break: things thinner than a pixel, and shallow slopes."""

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)  # 100 pixels to a unit at 256
FAST = {"size": 256, "camera": FRONT, "quality": "fast"}


def wire(degrees, pixels=0.2):
    rod = cube(1)
    rod = rod.replace(vertices=rod.vertices * (1.8, pixels / 100, pixels / 100))
    return rod.transformed(rotate=(0, 0, degrees), translate=(0.002, 0.002, 1))


@pytest.mark.parametrize("degrees", [0, 3, 30, 45, 80, 90, 130])
@pytest.mark.parametrize("behind", [[], [wall()]], ids=["alone", "before a wall"])
def test_a_wire_is_one_unbroken_line(degrees, behind, rasteriser):
    drawn = npr.lines(npr.Scene([wire(degrees), *behind]), **FAST)[34:222, 34:222, 0]
    pieces, count = ndimage.label(drawn < 200, np.ones((3, 3)))
    assert count == 1
    assert np.hypot(*np.ptp(np.nonzero(pieces), axis=1)) == pytest.approx(180, abs=3)


@pytest.mark.parametrize("degrees", [2, 25, 86])
def test_a_seam_that_lies_on_a_wall_is_one_unbroken_line(degrees, rasteriser):
    seam = wire(degrees, 0.4).transformed(translate=(0, 0, -1))
    drawn = npr.render(npr.Scene([wall(), seam]), "toon.lines", **FAST)["toon.lines"]
    pieces, count = ndimage.label(drawn[34:222, 34:222, 0] < 200, np.ones((3, 3)))
    assert count == 1
    assert np.hypot(*np.ptp(np.nonzero(pieces), axis=1)) == pytest.approx(180, abs=3)


def test_a_wire_keeps_its_colour_and_stays_hidden_behind_a_wall(rasteriser):
    red = wire(20).replace(material=npr.Material((1, 0, 0)))
    seen, hidden = (
        npr.toon(npr.Scene([wall(), own]), line_width=0, shadows=False, **FAST).astype(int)
        for own in (red, red.transformed(translate=(0, 0, -2)))
    )
    assert (seen[..., 0] - seen[..., 1] > 60).any(axis=0)[46:210].all()
    assert (hidden[..., 0] - hidden[..., 1]).max() < 30


@pytest.mark.parametrize("size", [(1, 1), (67, 33), (130, 97)])
def test_needles_that_leave_the_page_or_pass_the_eye_cover_all_that_they_truly_do(size, rasteriser):
    rng = np.random.default_rng(0)
    ends = rng.uniform(-2, 2, (300, 2, 3))
    corners = np.concatenate([ends, ends[:, 1:] + rng.normal(0, 0.003, (300, 1, 3))], axis=1)
    needles = npr.Mesh(corners.reshape(-1, 3), np.arange(900).reshape(-1, 3))
    view = {"size": size, "camera": npr.Camera((0, 0, 1.5), (0, 0, 0)), "quality": "fast"}
    drawn = npr.render(needles, ["toon", "mask"], line_width=0, background="transparent", **view)
    is_shown = drawn["toon"][..., 3] > 0
    assert is_shown[drawn["mask"]].all()
    assert size == (1, 1) or is_shown.sum() > 3 * drawn["mask"].sum()


def test_labels_beside_a_fast_picture_have_no_widened_wires(rasteriser):
    drawn = npr.render(wire(20), ["comic", "mask", "depth"], **FAST)
    y, x = (127.5 - np.mgrid[:256, :256]) / 100 * np.reshape([1, -1], (2, 1, 1)) - 0.002
    sine, cosine = np.sin(np.radians(20)), np.cos(np.radians(20))
    exact = (abs(y * cosine - x * sine) < 0.001) & (abs(x * cosine + y * sine) < 0.9)
    assert exact.sum() > 30
    assert (drawn["mask"] != exact).sum() <= 2
    assert np.array_equal(drawn["depth"] > 0, drawn["mask"])


@pytest.mark.parametrize("degrees", [4, 7, -5, -14, 24, 83, 104])
def test_a_slanted_outline_keeps_to_its_true_course(degrees):
    """The pixels' own stairs stray from it by 0.29 of a pixel."""
    y, x = np.mgrid[:256, :256] - 127.7
    aside = y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))
    buffers = {"depth": 3.0 * (aside > 0), "normal": (aside > 0)[..., None] * (0.0, 0.0, 1.0)}
    ink = 1 - npr.lines(buffers, quality="fast", line_width=1.6)[..., 0] / 255
    ink, aside = (own.T if abs(degrees) > 45 else own for own in (ink * (abs(aside) < 6), aside))
    strays = (ink * aside)[:, 40:216].sum(axis=0) / ink[:, 40:216].sum(axis=0)
    assert np.sqrt((strays**2).mean()) < 0.17
