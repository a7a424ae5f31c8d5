"""The keys, shapes and files in which other programs hand over their buffers."""

import sys

import numpy as np
import OpenEXR
import pytest
from foreign import angles
from PIL import Image
from shapes import differing

import npr


def test_other_names(truth):
    usual = {"color": truth.color, "depth": truth.depth, "normal": truth.normal, "id": truth.id}
    expected = npr.comic(usual | {"camera": truth.camera})
    for name in ("rgb", "image"):
        fields = {name: truth.color, "depth": truth.depth, "normals": truth.normal}
        fields |= {"segmentation": truth.id, "K": truth.camera.K.tolist()}
        fields["world_to_camera"] = truth.camera.world_to_camera
        assert np.array_equal(npr.comic(fields), expected)
    assert np.array_equal(npr.comic(usual, camera=truth.camera), expected)


def test_a_pair_of_colour_and_depth(truth):
    expected = npr.comic({"color": truth.color, "depth": truth.depth})
    assert np.array_equal(npr.comic((truth.color, truth.depth)), expected)


@pytest.mark.parametrize("batched", [False, True])
def test_channel_first(truth, batched):
    usual = {"color": truth.color, "depth": truth.depth, "normal": truth.normal, "mask": truth.mask}
    moved = {k: np.moveaxis(np.atleast_3d(v), 2, 0)[(None,) * batched] for k, v in usual.items()}
    assert np.array_equal(npr.comic(moved), npr.comic(usual))
    assert np.array_equal(npr.comic(moved["color"]), npr.comic(truth.color))


def test_rgba_normals(truth):
    cleared = np.where(truth.mask[..., None], truth.normal, [0, 0, 1])
    coded = np.rint(np.dstack([cleared * 127.5 + 127.5, truth.mask * 255])).astype(np.uint8)
    padded = np.dstack([truth.normal, 0 * truth.depth])
    for stored in (coded, padded):
        assert np.allclose(npr.Buffers(normal=stored).normal, truth.normal, atol=0.01)


def test_grey_stored_as_rgb(truth):
    grey = (truth.depth * 25).astype(np.uint8)
    for channels in ([grey] * 3, [grey, 0 * grey, 0 * grey], [grey] * 3 + [255 + 0 * grey]):
        assert np.array_equal(npr.Buffers(depth=np.dstack(channels)).depth, grey)
    assert np.array_equal(npr.Buffers(id=np.dstack([truth.id] * 3)).id, truth.id)


def test_palette_ids_keep_their_numbers(truth, tmp_path):
    labels = Image.fromarray(truth.id.astype(np.uint8))
    labels.putpalette([200, 10, 10, 0, 0, 0, 5, 5, 5, 90, 200, 7])
    labels.save(tmp_path / "a.png")
    assert np.array_equal(npr.Buffers(id=labels).id, truth.id)
    assert np.array_equal(npr.Buffers(id=tmp_path / "a.png").id, truth.id)


def test_colour_coded_ids(truth):
    colors = np.uint8([[0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 1]])
    expected = np.array([0, 0xFF0000, 0x00FF00, 1])[truth.id]
    assert np.array_equal(npr.Buffers(id=colors[truth.id]).id, expected)
    assert np.array_equal(npr.Buffers(id=colors[truth.id] / 255).id, expected)
    colors[0] = 255
    with pytest.warns(UserWarning, match="round its border"):
        on_white = npr.Buffers(id=colors[np.pad(truth.id, 1)])
    assert np.array_equal(on_white.id[1:-1, 1:-1], expected)


def test_mujoco_segmentation(truth):
    geom, site = 5, 6
    pairs = np.int32([[-1, -1], [0, geom], [1, geom], [1, site]])[truth.id]
    ids = npr.Buffers(id=pairs).id
    assert np.array_equal(np.unique(ids, return_inverse=True)[1].reshape(ids.shape), truth.id)
    assert ids[truth.id == 2].max() == 2


def test_the_mask_that_save_writes(truth, tmp_path):
    npr.save(truth.mask, tmp_path / "mask.png")
    assert np.array_equal(npr.Buffers(mask=tmp_path / "mask.png").mask, truth.mask)


@pytest.mark.parametrize("orthographic", [False, True])
def test_a_datasets_own_sample(tmp_path, orthographic):
    options = {"passes": ["depth", "normal", "mask"], "views": 1, "size": 96}
    options["orthographic"] = orthographic
    npr.dataset.generate("sample:knot", tmp_path, **options, workers=1, progress=False)
    for sample in (
        npr.dataset.open(tmp_path)[0],
        npr.dataset.OnTheFly("sample:knot", **options)[0],
    ):
        view = npr.buffers(sample)
        assert np.array_equal(view.depth, sample["depth"])
        assert np.array_equal(view.camera.K, sample["K"])
        assert view.camera.is_orthographic == orthographic


def test_an_archive_with_an_unrelated_image_still_opens(truth, tmp_path):
    np.savez(tmp_path / "a.npz", depth=truth.depth, image=np.zeros((5, 5, 3)))
    with pytest.warns(UserWarning, match="left out image"):
        assert np.array_equal(npr.buffers(tmp_path / "a.npz").depth, truth.depth)


def write_exr(path, images):
    """`images` are arrays by the name of their pass, with the letters of their channels."""
    channels = {
        f"{name}.{letter}".lstrip("."): np.ascontiguousarray(np.atleast_3d(image)[..., i], "f4")
        for name, (image, letters) in images.items()
        for i, letter in enumerate(letters)
    }
    OpenEXR.File({"type": OpenEXR.scanlineimage}, channels).write(str(path))
    return path


@pytest.fixture(params=[("DiffCol", "IndexOB"), ("Diffuse Color", "Object Index")])
def exr(request, truth, tmp_path):
    albedo, index = request.param
    passes = {
        "Composite.Combined": (truth.linear * 0, "RGB"),
        "View Layer.Combined": (truth.linear, "RGB"),
        "View Layer.Depth": (np.where(truth.mask, truth.depth, 1e10), "Z"),
        "View Layer.Normal": (truth.world, "XYZ"),
        f"View Layer.{index}": (truth.id, "X"),
        f"View Layer.{albedo}": (truth.albedo**2.2, "RGB"),
    }
    return write_exr(tmp_path / "pass\u00e9s.EXR", passes)


def test_multilayer_exr(exr, truth):
    view = npr.buffers(exr)
    assert np.array_equal(view.depth, truth.depth)
    assert np.array_equal(view.id, truth.id)
    assert differing(view.color, truth.color, by=8) == 0
    assert differing(view.albedo, truth.albedo * 255, by=8) == 0
    assert angles(view.normal, truth.normal)[truth.mask].max() < 1
    assert np.allclose(npr.buffers(exr, camera=truth.camera).normal, truth.normal, atol=1e-5)
    assert np.array_equal(npr.Buffers(depth=exr).depth, truth.depth)
    with pytest.raises(npr.LoadError, match="no shadow pass"):
        npr.Buffers(depth=exr, shadow=exr)


def test_plain_exr_files_as_fields(truth, tmp_path):
    alpha = np.where(truth.mask, 1, 0.5)[..., None]
    color = write_exr(tmp_path / "a.exr", {"": (np.dstack([truth.linear * alpha, alpha]), "RGBA")})
    depth = write_exr(tmp_path / "b.exr", {"": (np.dstack([truth.depth] * 3), "RGB")})
    view = npr.buffers({"rgb": color, "depth": depth, "K": truth.camera.K})
    assert differing(view.color[..., :3], truth.color, by=8) == 0
    assert np.array_equal(view.depth, truth.depth)


def test_bad_exr_files_are_named(exr, tmp_path, monkeypatch):
    whole = exr.read_bytes()
    for content in (b"", b"not an image", whole[:100], whole[: len(whole) // 2]):
        (tmp_path / "bad.exr").write_bytes(content)
        with pytest.raises(npr.LoadError, match=r"bad\.exr"):
            npr.comic(tmp_path / "bad.exr")
    with pytest.raises(npr.LoadError, match=r"no known pass among Layer\.Mist"):
        npr.comic(write_exr(tmp_path / "mist.exr", {"Layer.Mist": (np.ones((4, 4)), "Z")}))
    monkeypatch.setitem(sys.modules, "OpenEXR", None)
    with pytest.raises(npr.LoadError, match=r"\[exr\]"):
        npr.comic(exr)


LAYOUTS = {
    "reversed": lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    "columns first": np.asfortranarray,
    "with gaps": lambda array: array.repeat(2, axis=1)[:, ::2],
    "big-endian": lambda array: array.astype(array.dtype.newbyteorder(">")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("floats", ["f2", "f4", "f8"])
@pytest.mark.parametrize("color", ["u1", "u2", "f4"])
def test_any_stride_and_type(truth, layout, floats, color):
    scale = {"u1": 1, "u2": 257, "f4": 1 / 255}[color]
    given = {
        "color": (truth.color.astype(float) * scale).astype(color),
        "depth": truth.depth.astype(floats),
        "normal": truth.normal.astype(floats),
    }
    read = npr.Buffers(**{name: LAYOUTS[layout](array) for name, array in given.items()})
    assert np.array_equal(read.color, truth.color)
    assert np.array_equal(read.depth, given["depth"].astype("f4"))
    assert np.allclose(read.normal, truth.normal, atol=2e-3)
