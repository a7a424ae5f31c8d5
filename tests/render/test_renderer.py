import threading

import numpy as np
import pytest
from foreign import cast
from shapes import cube, floor, sphere

import npr
from npr._gpu import graph
from npr._render.registry import STYLES

TURN = [npr.Orbit(azimuth) for azimuth in range(0, 200, 40)]


def passes(size=(96, 72), gain=1.0, eye=(2.2, 2.0, 4.0)):
    truth = cast(size, eye=eye)
    color = (truth.color * gain).astype(np.uint8)
    return {"color": color, "depth": truth.depth, "normal": truth.normal}


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("style", ["comic", "anime", "pixel", "lines"])
def test_the_first_frame_is_the_plain_functions(style, quality, still_life):
    for source in (still_life, passes(), passes()["color"]):
        options = {"size": (96, 72), "quality": quality}
        expected = getattr(npr, style)(source, **options)
        assert np.array_equal(npr.Renderer(style, **options)(source), expected)


def test_a_meshs_frames_do_not_depend_on_those_before(still_life):
    renderer = npr.Renderer(["comic", "depth"], size=80)
    for scene in (still_life, npr.Scene(sphere()), still_life):
        for camera in (npr.Orbit(30, zoom=0.3), npr.Orbit(70, zoom=2), npr.Orbit(0, 80, zoom=0.2)):
            found = renderer(scene, camera)
            expected = npr.render(scene, ["comic", "depth"], size=80, camera=camera)
            assert all(np.array_equal(found[name], expected[name]) for name in expected)


def test_nothing_is_left_of_a_larger_subject():
    """Only the part of a page that changed is uploaded, so the rest must be known to be clear."""
    renderer = npr.Renderer("mask", size=128)
    for x, height in ((0, 1), (3, 10), (-3, 10), (0, 1), (0, 40)):
        mask = renderer(cube(2), npr.Camera.orthographic((x, x, 5), (x, x, 0), height))
        side = min(128, 2 * 128 / height)
        assert (side - 1) ** 2 <= mask.sum() <= (side + 1) ** 2


def test_what_is_inferred_is_held_until_reset():
    bright, dim = passes()["color"], passes(gain=0.4)["color"]
    renderer = npr.Renderer("comic")
    renderer(bright)
    assert renderer(dim).mean() < npr.comic(dim).mean() - 20
    renderer.reset()
    assert np.array_equal(renderer(dim), npr.comic(dim))


def test_buffers_of_another_size_start_afresh():
    renderer = npr.Renderer("anime")
    renderer(passes(gain=0.5))
    assert np.array_equal(renderer(passes((64, 64))), npr.anime(passes((64, 64))))


def test_a_still_scenes_shadow_map_is_kept(monkeypatch):
    scene, lights = npr.Scene([sphere(detail=2), floor(2, -1)]), [npr.Light.directional((1, -2, 0))]
    made, target = [], graph._core.target
    monkeypatch.setattr(graph._core, "target", lambda *own: made.append(own) or target(*own))
    renderer = npr.Renderer("shadow", size=64, lights=lights)
    frames = [renderer(scene, camera) for camera in TURN]
    assert len(made) == 1
    for frame, camera in zip(frames, TURN, strict=True):
        expected = npr.render(scene, "shadow", size=64, lights=lights, camera=camera)["shadow"]
        assert expected.any()
        assert np.array_equal(frame, expected)


def test_out_is_drawn_into(still_life):
    expected = npr.render(still_life, ["toon", "id"], size=48)
    for out in (np.zeros((48, 48, 3), np.uint8), np.zeros((48, 96, 4), np.uint8)[:, ::2, :3]):
        assert npr.Renderer("toon", size=48)(still_life, out=out) is out
        assert np.array_equal(out, expected["toon"])
    ids = np.zeros((48, 48), np.int32)
    assert npr.Renderer(["toon", "id"], size=48)(still_life, out={"id": ids})["id"] is ids
    assert np.array_equal(ids, expected["id"])


@pytest.mark.parametrize(
    ("out", "message"),
    [
        (np.zeros((48, 48, 4), np.uint8), r"uint8 of shape \(48, 48, 3\)"),
        (np.zeros((48, 48, 3)), "not float64"),
        (np.broadcast_to(np.uint8(0), (48, 48, 3)), "read-only"),
        ([0], "out must be"),
    ],
)
def test_a_wrong_out(out, message, still_life):
    with pytest.raises((TypeError, ValueError), match=message):
        npr.Renderer("toon", size=48)(still_life, out=out)


def test_options_are_checked_at_once():
    with pytest.raises(TypeError, match="line_width"):
        npr.Renderer("comic", line_widht=2)
    with pytest.raises(ValueError, match="quality"):
        npr.Renderer("comic", quality="quick")
    with pytest.raises(TypeError, match="is no style"):
        npr.Renderer(print)


def test_map_keeps_the_order(still_life):
    renderer = npr.Renderer("anime", size=48, quality="fast")
    for found, camera in zip(renderer.map(still_life, TURN), TURN, strict=True):
        assert np.array_equal(found, renderer(still_life, camera))
    assert not list(renderer.map([]))


def test_map_lets_a_simulator_use_its_arrays_again():
    views = [passes(eye=(x, 2, 4)) for x in (2.2, 1.8, 1.4, 1)]
    reused = {name: array.copy() for name, array in views[0].items()}

    def simulator():
        for view in views:
            for name, array in view.items():
                reused[name][...] = array
            yield reused

    called = npr.Renderer(["comic", "depth"])
    for found, view in zip(npr.Renderer(["comic", "depth"]).map(simulator()), views, strict=True):
        assert all(np.array_equal(found[name], own) for name, own in called(view).items())


def test_map_loses_no_frame_before_a_bad_one_and_leaves_no_thread():
    threads = threading.active_count()
    frames = npr.Renderer("comic").map([passes(), passes(), {"colour": 1}, passes()])
    assert [next(frames).shape for _ in range(2)] == [(72, 96, 3)] * 2
    with pytest.raises((TypeError, ValueError), match="colour"):
        next(frames)
    assert threading.active_count() == threads
    with pytest.raises(ValueError, match="cameras ends after 1"):
        list(npr.Renderer("comic", size=16).map([sphere(detail=1)] * 2, TURN[:1]))


@pytest.mark.parametrize("style", sorted(STYLES))
def test_every_style_can_be_fast(style, still_life):
    best, fast = (getattr(npr, style)(still_life, size=128, quality=q) for q in ("best", "fast"))
    assert abs(best.mean() - fast.mean()) < 0.2 * (255 - best.mean())


@pytest.mark.parametrize("style", [npr.comic, npr.pixel])
def test_a_scene_with_glass_does_not_remember_its_first_view(style):
    def scene():
        pane = cube(1, (0, 0, 1.5), material=npr.Material((0.3, 0.5, 0.9), transmission=1))
        return npr.Scene([pane, sphere(material=npr.Material((0.6, 0.3, 0.2))), cube(1, (2, 0, 0))])

    seen = scene()
    style(seen, size=64, camera=npr.Orbit(180, zoom=3))
    assert np.array_equal(style(seen, size=64), style(scene(), size=64))
