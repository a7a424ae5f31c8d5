"""Buffers and images as sources."""

import itertools

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from shapes import differing, ink, sphere

import npr


@pytest.fixture(scope="module")
def view(still_life):
    return npr.buffers(still_life, size=(161, 123), antialias=False)


@pytest.mark.parametrize(
    "lights", [None, [npr.Light.point((3, 4, 3)), npr.Light.directional((1, -1, 0))]]
)
@pytest.mark.parametrize("anchor", ["page", "object"])
def test_buffers_give_the_picture_of_their_scene(still_life, lights, anchor):
    options = {"antialias": False, "anchor": anchor}
    direct = npr.comic(still_life, size=200, lights=lights, **options)
    assert (
        differing(npr.comic(npr.buffers(still_life, size=200, lights=lights), **options), direct)
        < 0.001
    )


def test_light_is_recovered_from_colour_and_albedo(still_life, view):
    fields = {
        name: getattr(view, name) for name in ("color", "albedo", "depth", "normal", "id", "camera")
    }
    direct = npr.comic(still_life, size=view.size, antialias=False)
    assert differing(npr.comic(fields, antialias=False), direct) < 0.02


SUBSETS = [
    s for n in range(1, 5) for s in itertools.combinations(("color", "depth", "normal", "id"), n)
]


@pytest.mark.parametrize("names", [*SUBSETS, ("mask",)], ids="+".join)
def test_any_subset_draws_the_outline_on_clean_paper(view, names):
    picture = ink(npr.comic({name: getattr(view, name) for name in names}))
    rim = view.mask & ~ndimage.binary_erosion(view.mask)
    assert (ndimage.maximum_filter(picture, 3)[rim] > 0.3).mean() > 0.85
    assert not picture[~ndimage.binary_dilation(view.mask, iterations=4)].any()


@pytest.mark.parametrize("orthographic", [False, True])
def test_normals_are_derived_from_depth(orthographic):
    truth = npr.buffers(sphere(detail=6), camera=npr.Orbit(orthographic=orthographic), size=128)
    derived = npr.buffers({"depth": truth.depth, "camera": truth.camera}).normal
    agreement = (derived * truth.normal).sum(-1)[ndimage.binary_erosion(truth.mask, iterations=3)]
    assert agreement.min() > np.cos(np.radians(2))


def locked(array):
    array = array.copy()
    array.flags.writeable = False
    return array


LAYOUTS = {
    "reversed": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "Fortran": np.asfortranarray,
    "read-only": locked,
    "strided": lambda a: a.repeat(2, axis=1)[:, ::2],
    "big-endian": lambda a: a.astype(a.dtype.newbyteorder(">")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_memory_layout_does_not_matter(view, layout):
    clean = {name: getattr(view, name) for name in ("color", "depth", "normal", "id")}
    odd = {name: LAYOUTS[layout](array) for name, array in clean.items()}
    picture = npr.comic(odd)
    assert np.array_equal(picture, npr.comic(clean))
    assert picture.flags.c_contiguous
    assert picture.flags.writeable
    assert all(np.array_equal(odd[name], clean[name]) for name in clean)


@pytest.mark.parametrize("nothing", [np.nan, np.inf, 1e10])
def test_ways_to_say_nothing(view, nothing):
    depth = np.where(view.mask, view.depth, nothing)
    assert np.array_equal(npr.comic({"depth": depth}), npr.comic({"depth": view.depth}))
    assert not (depth == 0).any()


def test_depth_units_and_id_values_do_not_matter(view):
    expected = npr.comic({"depth": view.depth, "id": view.id})
    for scale in (1e-4, 1e4):
        assert (
            differing(
                npr.comic({"depth": view.depth * scale, "id": view.id * 300_000_007}), expected
            )
            < 0.003
        )


def test_normal_conventions(view):
    opencv = view.normal * [1, -1, -1]
    world = opencv @ view.camera.world_to_camera[:3, :3]
    for space, normal in (("opencv", opencv), ("world", world)):
        converted = npr.Buffers(normal=normal, normal_space=space, camera=view.camera)
        assert np.allclose(converted.normal, view.normal, atol=1e-5)
    encoded = np.rint((view.normal + 1) * 127.5).astype(np.uint8)
    assert np.allclose(npr.Buffers(normal=encoded).normal, view.normal, atol=0.01)


def test_edits_to_buffers_are_seen(still_life):
    view = npr.buffers(still_life, size=64)
    view.mask[:, :32] = False
    assert (npr.comic(view)[:, :28] == 255).all()


def test_image_types_agree(view, tmp_path):
    expected = npr.comic(view.color)
    Image.fromarray(view.color).save(tmp_path / "a.png")
    opaque = np.dstack([view.color, np.full(view.mask.shape, 255, np.uint8)])
    same = view.color / 255, view.color.astype(np.uint16) * 257, Image.fromarray(view.color), opaque
    for image in (*same, tmp_path / "a.png", str(tmp_path / "a.png")):
        assert np.array_equal(npr.comic(image), expected)
    assert np.array_equal(npr.comic(view.mask), npr.comic(view.mask * 1.0))


@pytest.mark.parametrize("size", [(40, 30), (400, 300)])
def test_buffers_at_another_size(view, size):
    out = npr.render(view, ["comic", "id", "mask"], size=size)
    assert out["comic"].shape == (*size[::-1], 3)
    assert set(np.unique(out["id"])) <= set(np.unique(view.id))
    assert not ink(out["comic"])[~ndimage.binary_dilation(out["mask"], iterations=5)].any()
    assert ink(out["comic"])[out["mask"]].mean() > 0.1


@pytest.mark.parametrize("size", [32, 64, 160])
def test_a_shadow_buffer_stays_in_place_at_any_size(size):
    given = {
        "depth": np.full((64, 64), 3.0),
        "normal": np.tile([0, 0, 1.0], (64, 64, 1)),
        "albedo": np.full((64, 64, 3), 0.8),
        "shadow": np.tile(np.arange(64) >= 48, (64, 1)).astype(float),
    }
    row = npr.toon(given, size=size, outline=None)[size // 2, :, 0]
    assert abs((row < row[size // 2]).mean() - 0.25) < 0.04
    assert row[-2] < row[1]


@pytest.mark.parametrize("orthographic", [False, True])
def test_buffers_round_trip_through_npz(tmp_path, orthographic):
    view = npr.buffers(sphere(), camera=npr.Orbit(orthographic=orthographic), size=(48, 40))
    npr.save(view, tmp_path / "a.npz")
    again = npr.buffers(tmp_path / "a.npz")
    assert all(
        np.array_equal(getattr(again, name), array) for name, array in view._arrays().items()
    )
    assert np.array_equal(again.camera.K, view.camera.K)
    assert again.camera.is_orthographic == orthographic
    (tmp_path / "a.npz").write_bytes((tmp_path / "a.npz").read_bytes()[:500])
    with pytest.raises(npr.LoadError, match=r"a\.npz"):
        npr.comic(tmp_path / "a.npz")


def test_sixteen_bit_png_keeps_its_values(tmp_path):
    depth = np.arange(60, dtype=np.uint16).reshape(6, 10) * 1001
    Image.fromarray(depth).save(tmp_path / "a.png")
    assert np.array_equal(npr.Buffers(depth=tmp_path / "a.png").depth, depth)
    assert np.array_equal(npr.Buffers(color=tmp_path / "a.png").color[..., 0], np.rint(depth / 257))


def test_anything_with_an_array_method(view):
    class Tensor:
        def __array__(self, dtype=None, copy=None):
            return view.color

    assert np.array_equal(npr.comic(Tensor()), npr.comic(view.color))
