"""Several styles in one picture."""

import numpy as np
import pytest
from foreign import cast
from scipy import ndimage
from shapes import differing, floor, ink, sphere
from two_balls import FRONT, arcs, balls, blueness, outside

import npr
from npr._frame.frame import Frame
from npr._frame.scenes.frame import SceneFrame
from npr._render.registry import STYLES

SIZE = 192
VIEW = {"size": SIZE, "camera": FRONT}
BALLS = balls()
NEAR, FAR = outside("near", SIZE), outside("far", SIZE)
CLEAR_OF_IT = 14  # pixels, which is past any line, cell or tuft


def error(a, b, where):
    return abs(a.astype(int) - b)[where].mean()


@pytest.mark.parametrize("quality", ["best", pytest.param("fast", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", [name for name in STYLES if name != "toon"])
def test_each_side_is_as_its_own_style_draws_it(name, quality):
    view = {**VIEW, "quality": quality, "shadows": True}
    own, toon = getattr(npr, name)(BALLS, **view), npr.toon(BALLS, **view)
    inner, rest = NEAR < -CLEAR_OF_IT, NEAR > CLEAR_OF_IT
    under = getattr(npr, name)(BALLS, **view, parts={"near": {"style": "toon"}})
    assert error(under, toon, NEAR < -3) < 0.5  # Nothing bleeds over the cel.
    assert error(under, own, rest) < 4
    over = npr.toon(BALLS, **view, parts={"near": {"style": name}})
    assert error(over, toon, rest) < 0.5
    assert error(over, own, inner) < 0.25 * error(toon, own, inner)


@pytest.mark.parametrize("base", ["watercolor", "comic", "lines", "pencil", "pixel"])
def test_a_border_has_one_line_which_is_antialiased_and_has_no_halo(base):
    own = {"line_color": "blue", "line_width": 3}
    mixed = getattr(npr, base)(BALLS, **VIEW, parts={"near": {"style": "anime", **own}})
    blue, wanted = blueness(mixed), blueness(npr.anime(BALLS, **VIEW, **own))
    free, shared, _ = arcs(SIZE, 6)
    for band in (free, shared):
        assert blue[band].sum() == pytest.approx(wanted[band].sum(), rel=0.12)
    assert len(np.unique(blue[free])) > 30
    paper = ink(mixed)[(NEAR > 20) & (FAR > 20)].mean()
    assert ink(mixed)[free & (NEAR > 3.5)].mean() == pytest.approx(paper, abs=0.015)


def test_a_border_with_no_line_blends_the_two_sides_by_cover():
    paints = {"near": "blue", "far": "red"}
    scene = [
        mesh.replace(material=npr.Material(paints[mesh.name], specular=0)) for mesh in BALLS.meshes
    ]
    parts = {"near": {"style": "anime", "line_width": 0, "darken": 0}}
    mixed = npr.toon(scene, **VIEW, line_width=0, darken=0, parts=parts).astype(int)
    band = arcs(SIZE, 3)[1]
    assert mixed[band][:, 1].max() < 8  # No paper shows between them,
    assert (mixed[band][:, 0] + mixed[band][:, 2]).min() > 235  # and nothing dark.
    cover = (0.5 - NEAR).clip(0, 1)
    on_paper = abs(1 - mixed[..., 1] / 255 - cover)[arcs(SIZE, 3)[0]].mean()
    assert abs(mixed[..., 2] / 255 - cover)[band].mean() <= on_paper


def test_a_shadow_is_drawn_in_the_medium_of_the_ground():
    scene = npr.Scene([floor(4), sphere(1, (0, 1, 0), name="ball")])
    passes = npr.render(scene, ["comic", "shadow", "id"], size=256)
    mixed = npr.comic(scene, size=256, parts={"ball": {"style": "watercolor"}})
    away = ~ndimage.binary_dilation(passes["id"] == 2, iterations=6)
    shadow = away & (passes["shadow"] > 0.9)
    assert shadow.sum() > 300
    assert ink(mixed)[shadow].std() > 0.2  # a screen
    assert error(mixed, passes["comic"], shadow) < 2


@pytest.mark.parametrize("name", ["comic", "watercolor", "pixel"])
def test_backgrounds(name):
    parts = {"near": {"style": "anime"}}
    bare, inner = (NEAR > CLEAR_OF_IT) & (FAR > CLEAR_OF_IT), NEAR < -2
    clear = getattr(npr, name)(BALLS, **VIEW, parts=parts, background="transparent")
    assert (clear[bare, 3].max(), clear[inner, 3].min()) == (0, 255)
    tinted = getattr(npr, name)(BALLS, **VIEW, parts=parts, background="#ffd090")
    assert tinted[bare].mean(axis=0) == pytest.approx((255, 208, 144), abs=20)


def test_a_turntable_holds_still():
    """A mixed picture changes no more from step to step than its two styles do on their own."""
    scene, turn = npr.samples.still_life(), [npr.Orbit(30 + step / 4, 20) for step in range(5)]

    def change(style, **options):
        frames = list(npr.Renderer(style, size=256, **options).map(scene, turn))
        return max(map(differing, frames, frames[1:]))

    mixed = change("watercolor", parts={("king", "queen"): {"style": "anime"}})
    assert 0 < mixed < 1.1 * max(change("watercolor"), change("anime"))


def test_a_mask_directs_a_photograph():
    truth = cast()
    mask = (truth.id == 2).astype(np.uint8)
    source = {"color": truth.color, "id": mask}
    mixed = npr.pencil(source, parts={1: {"style": "watercolor"}})
    chroma = np.ptp(mixed, axis=-1)
    assert chroma[ndimage.binary_erosion(mask, iterations=3)].mean() > 40
    assert chroma[~ndimage.binary_dilation(mask, iterations=3)].max() < 15
    assert np.array_equal(mixed, npr.pencil(source, parts={"1": {"style": npr.watercolor}}))


def test_buffers_are_directed_as_their_scene_is():
    parts = {1: {"style": "anime", "line_color": "blue"}, 2: {"tone": 0.3}}
    view = npr.buffers(BALLS, **VIEW)
    assert differing(npr.comic(view, parts=parts), npr.comic(BALLS, **VIEW, parts=parts), 90) < 0.02


def test_layers_follow_and_label_passes_do_not_change():
    names = ["comic", "comic.lines", "id", "depth"]
    plain = npr.render(BALLS, names, **VIEW)
    out = npr.render(BALLS, names, **VIEW, parts={"near": {"style": "anime", "line_width": 6}})
    free, _, other = arcs(SIZE, 6)
    assert ink(out["comic.lines"])[free].sum() > 1.5 * ink(plain["comic.lines"])[free].sum()
    assert error(out["comic.lines"], plain["comic.lines"], other) < 1
    assert all(np.array_equal(out[name], plain[name]) for name in ("id", "depth"))


def test_a_renderer_and_a_sequence_draw_the_same_as_a_call():
    parts = {"near": {"style": "anime"}}
    picture = npr.pencil(BALLS, **VIEW, parts=parts)
    renderer = npr.Renderer("pencil", **VIEW, parts=parts)
    assert all(np.array_equal(renderer(BALLS), picture) for _ in range(2))
    assert np.array_equal(next(iter(npr.sequence([BALLS], "pencil", **VIEW, parts=parts))), picture)


def test_in_footage_only_the_first_frame_warns_of_an_id_that_is_not_there():
    truth = cast()
    frames = [{"color": truth.color, "id": truth.id * (truth.id != gone)} for gone in (2, 0, 2)]
    with pytest.warns(UserWarning, match="no pixel has the id 2") as noted:
        drawn = list(npr.sequence(frames, "comic", parts={2: {"style": "anime"}}))
    assert len(noted) == 1
    assert [np.ptp(image, axis=-1).max() > 40 for image in drawn] == [False, True, False]


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("name", ["anime", "comic", "pencil", "ink", "lines", "graftals", "pixel"])
@pytest.mark.slow
def test_drawing_only_near_a_part_changes_nothing(name, quality, monkeypatch):
    room, parts = npr.samples.room(), {("teapot", "pot"): {"style": name, "line_width": 3}}
    view = {"size": 256, "camera": room.cameras[0], "quality": quality, "parts": parts}
    near = npr.watercolor(room, **view)
    monkeypatch.setattr(SceneFrame, "box_of", Frame.box_of)
    assert differing(near, npr.watercolor(room, **view), 16) < 0.0003
