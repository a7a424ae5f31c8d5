"""OpenEXR as the format defines it, and passes written to it."""

import numpy as np
import OpenEXR
import pytest

import npr

RED, BLUE = (0.578, 0.127, 0.032), (0, 0, 1)  # The first is (200, 100, 50).
ACES = 0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767


def flat(color, prefix="", shape=(8, 8)):
    return {prefix + c: np.full(shape, v, np.float32) for c, v in zip("RGBA", color, strict=False)}


@pytest.fixture
def read(tmp_path):
    def written(*contents):
        OpenEXR.File(*contents).write(str(tmp_path / "a.exr"))
        return npr.buffers(tmp_path / "a.exr")

    return written


def window(*ends):
    return np.int32(ends[:2]), np.int32(ends[2:])


@pytest.mark.parametrize(
    ("data", "covered"), [((10, 4, 17, 11), np.s_[2:10, 9:17]), ((-3, 0, 4, 7), np.s_[:6, :4])]
)
def test_the_picture_is_its_display_window(data, covered, read):
    header = {"dataWindow": window(*data), "displayWindow": window(1, 2, 32, 25)}
    wanted = np.zeros((24, 32), bool)
    wanted[covered] = True
    assert np.array_equal(read(header, flat((*RED, 1))).mask, wanted)


@pytest.mark.parametrize(
    "names", [("rgba", "specular"), ("specular", "beauty"), ("first", "second")]
)
def test_named_parts(names, read):
    colors = (BLUE, RED) if names[1] == "beauty" else (RED, BLUE)
    parts = [OpenEXR.Part({}, flat(own), name) for own, name in zip(colors, names, strict=True)]
    view = read([*parts, OpenEXR.Part({}, {"Z": np.full((8, 8), 3, np.float32)}, "depth")])
    assert np.allclose(view.color[4, 4], (200, 100, 50), atol=1)
    assert view.depth[4, 4] == 3


def test_the_first_view_is_read_and_the_others_are_named(read):
    depths = {
        f"depth.{view}.Z": np.full((8, 8), z, np.float32) for view, z in (("left", 2), ("right", 5))
    }
    in_one = {"multiView": ["left", "right"]}, flat(RED) | flat(BLUE, "right.") | depths
    in_parts = [
        OpenEXR.Part({"view": view}, flat(color) | {"Z": depths[f"depth.{view}.Z"]}, f"rgba.{view}")
        for view, color in (("left", RED), ("right", BLUE))
    ]
    for contents in (in_one, [in_parts]):
        with pytest.warns(UserWarning, match="view 'left', and not right"):
            view = read(*contents)
        assert np.allclose([*view.color[4, 4], view.depth[4, 4]], (200, 100, 50, 2), atol=1)


def test_chromaticities(read):
    to_aces = [[0.6131, 0.3395, 0.0474], [0.0702, 0.9164, 0.0135], [0.0206, 0.1096, 0.8698]]
    view = read({"chromaticities": ACES}, flat(np.dot(to_aces, RED)))
    assert np.allclose(view.color[4, 4], (200, 100, 50), atol=1)


def test_saved_buffers_come_back_exactly(still_life, tmp_path):
    view = npr.buffers(still_life, size=(48, 40))
    npr.save(view, tmp_path / "a.exr")
    again = npr.buffers(tmp_path / "a.exr")
    for name in ("color", "albedo", "depth", "normal", "id", "mask", "shadow"):
        assert np.array_equal(getattr(again, name), getattr(view, name)), name
    assert np.array_equal(again.camera.world_to_camera, view.camera.world_to_camera)
    channels = OpenEXR.File(str(tmp_path / "a.exr"), separate_channels=True).channels()
    assert np.array_equal(channels["Z"].pixels, view.depth)
    assert np.array_equal(channels["normal.Y"].pixels, view.normal[..., 1])
    assert channels["id"].pixels.dtype == np.uint32


def test_a_dict_or_one_array_is_saved(still_life, tmp_path):
    out = npr.render(
        still_life, ["anime", "comic.lines", "depth", "normal"], size=32, background="transparent"
    )
    npr.save(out, tmp_path / "all.exr")
    assert np.array_equal(npr.buffers(tmp_path / "all.exr").normal, out["normal"])
    for name in ("depth", "normal"):
        npr.save(out[name], tmp_path / "one.exr")
        assert np.array_equal(getattr(npr.Buffers(**{name: tmp_path / "one.exr"}), name), out[name])
    npr.save(out["anime"], tmp_path / "one.exr")
    seen = out["anime"][..., 3] > 0
    assert np.array_equal(npr.Buffers(color=tmp_path / "one.exr").color[seen], out["anime"][seen])
