"""What is inferred about buffers: that it is told, can be declared, and holds still."""

import pickle
import warnings

import numpy as np
import pytest
from foreign import cast, zbuffer
from shapes import differing, ink

import npr

MOST_STEP = 0.03  # of the subject's mean ink, between views one degree apart


def plain(truth, **more):
    return {"color": truth.color, "depth": truth.depth, "normal": truth.normal} | more


def flat_ink(source):
    return ink(npr.render(source, "comic.flat")["comic.flat"])


def with_sky(truth):
    sky = np.linspace((20, 60, 160), (220, 235, 255), len(truth.color))[:, None].repeat(240, axis=1)
    sky[5:40, 20:60] = 10, 60, 20
    return np.where(truth.mask[..., None], truth.color, sky).astype(np.uint8)


def test_declaring_what_was_inferred_gives_the_same_picture_and_no_warning(truth):
    given = plain(truth, depth=zbuffer(truth.depth, 0.1, 100), normal=truth.normal * (1, -1, -1))
    with pytest.warns(UserWarning, match="z-buffer"):
        guessed = npr.Buffers(**given)
    found = guessed.inferred
    assert (found["depth_kind"], found["normal_space"]) == ("zbuffer", "opencv")
    assert found["backdrop"] == "plain"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        declared = npr.Buffers(**given, **found)
    assert declared.inferred == {}
    assert differing(npr.comic(declared), npr.comic(guessed)) < 1e-3


def test_declarations_are_stored(truth, tmp_path):
    view = npr.Buffers(**plain(truth), skin_color="red", backdrop="picture", exposure=0.5)
    npr.save(view, tmp_path / "a.npz")
    for stored in (tmp_path / "a.npz", pickle.loads(pickle.dumps(view))):
        assert np.array_equal(npr.anime(stored), npr.anime(view))


@pytest.mark.parametrize("names", [("color",), ("color", "depth", "normal")])
def test_skin_color_leaves_that_colour_white(truth, names):
    given = {name: getattr(truth, name) for name in names}
    box = truth.id == 3
    skin = np.median(truth.color[box], axis=0) / 255
    usual, declared = flat_ink(given), flat_ink(given | {"skin_color": skin})
    assert declared[box].mean() < 0.6 * usual[box].mean()
    assert declared[truth.id == 2].mean() == pytest.approx(usual[truth.id == 2].mean(), abs=0.03)


def test_exposure_multiplies_the_colour(truth):
    dim, bright = (ink(npr.anime(plain(truth, exposure=gain)))[truth.mask] for gain in (0.5, 1))
    assert dim.mean() > bright.mean() + 0.2


@pytest.mark.parametrize("style", ["comic", "anime", "hatch", "pixel", "watercolor"])
def test_a_picture_behind_the_surfaces_is_drawn_unless_it_is_declared_plain(truth, style):
    def tree(**declared):
        source = plain(truth, color=with_sky(truth), **declared)
        return ink(getattr(npr, style)(source))[10:30, 25:55].mean()

    assert npr.Buffers(**plain(truth, color=with_sky(truth))).inferred["backdrop"] == "picture"
    assert tree() > tree(backdrop="plain") + 0.05


def test_a_sky_changes_no_label_and_no_tone_in_front_of_it(truth):
    source = plain(truth, color=with_sky(truth))
    assert np.array_equal(npr.render(source, ["comic", "mask"])["mask"], truth.mask)
    assert abs(flat_ink(source) - flat_ink(plain(truth)))[truth.mask].mean() < 0.02


def test_tones_change_smoothly_as_colour_stops_following_any_light(truth):
    blotches = np.random.default_rng(0).uniform(0.3, 1, (9, 12, 3)).repeat(20, 0).repeat(20, 1)
    inks = []
    for share in np.linspace(0, 1, 21):
        mixed = (1 - share) * truth.color + share * 255 * blotches
        color = np.where(truth.mask[..., None], mixed, 255).astype(np.uint8)
        inks.append(flat_ink(plain(truth, color=color))[truth.mask].mean())
    assert abs(np.diff(inks)).max() < MOST_STEP


def test_a_black_thing_stays_black(truth):
    things = truth.id > 1
    color = np.where(things[..., None], truth.color // 6, 255).astype(np.uint8)
    assert flat_ink({"color": color, "depth": truth.depth * things})[things].mean() > 0.8


def test_tones_hold_still_as_a_foreign_camera_turns():
    views = (cast(eye=(4.5 * np.sin(a), 2, 4.5 * np.cos(a))) for a in np.radians(range(20, 50)))
    inks = [flat_ink(plain(view))[view.mask].mean() for view in views]
    assert abs(np.diff(inks)).max() < MOST_STEP


@pytest.mark.slow
@pytest.mark.parametrize("as_buffers", [False, True])
@pytest.mark.parametrize("name", ["scenes/Mage.glb", "gltf/CesiumMilkTruck.glb"])
def test_tones_hold_still_over_a_whole_turn(data, name, as_buffers):
    scene, inks = npr.load(data / name), []
    for azimuth in range(361):
        names = ["color", "depth", "normal"] if as_buffers else ["comic.flat", "depth"]
        out = npr.render(scene, names, camera=npr.Orbit(azimuth))
        tones = flat_ink(out) if as_buffers else ink(out["comic.flat"])
        inks.append(tones[out["depth"] > 0].mean())
    assert abs(np.diff(inks)).max() < MOST_STEP
