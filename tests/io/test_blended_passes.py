"""Passes as renderers leave them: antialiased, compressed, in BGR, negative or packed."""

import io
import warnings

import numpy as np
import pytest
from foreign import angles, cast, zbuffer
from PIL import Image
from shapes import cube, ink

import npr

SIDE, FINE, FAR = 160, 5, 30.0
COLORS = np.uint8([(0, 0, 0), (220, 40, 40), (40, 200, 60), (130, 120, 50)])  # The last is a blend.


@pytest.fixture(scope="module")
def fine():
    return cast((SIDE * FINE,) * 2)


def exact(image):
    return image[FINE // 2 :: FINE, FINE // 2 :: FINE]


def averaged(image):
    return image.reshape(SIDE, FINE, SIDE, FINE, *image.shape[2:]).mean(axis=(1, 3))


def resampled(image):
    small = Image.fromarray(image.astype(np.float32)).resize(
        (SIDE, SIDE), Image.Resampling.BILINEAR
    )
    return np.asarray(small)


def length(drawing, kind=None):
    lines = (stroke.points for stroke in drawing.strokes if kind in (None, stroke.kind))
    return sum(np.hypot(*np.diff(points, axis=0).T).sum() for points in lines)


@pytest.mark.parametrize("blend", [averaged, resampled])
@pytest.mark.parametrize("kind", ["zero", "far", "zbuffer", "crowded"])
def test_blended_depth_gets_the_lines_of_exact_depth(kind, blend, fine):
    far = np.where(fine.depth > 0, fine.depth, FAR)
    depth, said = {
        "zero": (fine.depth, {}),
        "far": (far, {"far": FAR}),
        "zbuffer": (zbuffer(fine.depth, 1, FAR), {"near": 1, "far": FAR}),
        "crowded": (zbuffer(fine.depth, 0.1, FAR), {"near": 0.1, "far": FAR}),
    }[kind]
    wanted = npr.strokes({"depth": exact(depth), **said})
    with pytest.warns(UserWarning, match="depth was blended at its edges.*antialiased=True"):
        found = npr.strokes({"depth": blend(depth), **said})
    assert length(found, "silhouette") == pytest.approx(length(wanted, "silhouette"), rel=0.05)
    # Creases and the smallest steps stay rounded, so not all of the false lines go.
    unmended = npr.strokes({"depth": blend(depth), "antialiased": False, **said})
    assert 0 <= length(found) - length(wanted) < (length(unmended) - length(wanted)) / 3


def test_a_balls_outline_is_one_stroke_again():
    y, x = np.mgrid[-1 : 1 : SIDE * FINE * 1j, -1 : 1 : SIDE * FINE * 1j]
    depth = np.where(np.hypot(x, y) < 0.8, 3 - np.sqrt(np.maximum(0.64 - x * x - y * y, 0)), 6)
    said = {"depth": averaged(depth), "far": 6}
    (stroke,) = npr.strokes(said | {"antialiased": True}).strokes
    assert stroke.closed
    assert len(npr.strokes(npr.Buffers(**said, antialiased=False)).strokes) > 10


@pytest.mark.parametrize("value", [0, 1, np.nan, np.inf])
@pytest.mark.parametrize("shape", [(1, 1), (2, 9), (12, 12)])
def test_there_may_be_nothing_to_mend(value, shape):
    given = {"depth": np.full(shape, value), "id": np.full((*shape, 3), (9, 0, 0), np.uint8)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        assert np.array_equal(
            npr.Buffers(**given, antialiased=True).depth, npr.Buffers(**given).depth
        )


def test_normals_are_mended_with_their_depth(fine):
    given = {"depth": averaged(fine.depth), "normal": averaged(fine.normal), "antialiased": True}
    view = npr.Buffers(**given, normal_space="view")
    assert np.array_equal(view.normal.any(axis=2), view.depth > 0)
    assert ((view.depth > 0) != (exact(fine.depth) > 0)).mean() < 0.002


def as_jpeg(image, quality):
    Image.fromarray(exact(image)).save(file := io.BytesIO(), "JPEG", quality=quality)
    return Image.open(file)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda image: as_jpeg(image, 95),
        lambda image: as_jpeg(image, 70),
        lambda image: averaged(image).round().astype(np.uint8),
        lambda image: Image.fromarray(image).resize((SIDE, SIDE), Image.Resampling.LANCZOS),
    ],
    ids=["fine jpeg", "coarse jpeg", "averaged", "lanczos"],
)
def test_colour_coded_ids_that_were_spoilt_have_no_false_seams(spoil, fine):
    with pytest.warns(UserWarning, match="id was blended"):
        ids = npr.Buffers(id=spoil(COLORS[fine.id])).id
    truth = exact(fine.id)
    commonest = [np.bincount(ids[truth == n]).argmax() for n in range(4)]
    assert sorted(np.unique(ids)) == sorted(commonest)
    assert commonest[0] == 0
    assert (np.take(commonest, truth) != ids).mean() < 0.008
    lines = [ink(npr.lines({"depth": exact(fine.depth), "id": own})).mean() for own in (ids, truth)]
    assert lines[0] < 1.15 * lines[1]


@pytest.mark.parametrize("size", [48, 100, 300])
@pytest.mark.parametrize(
    "name", ["room", "machine_part", "still_life", "mountain", "snail", "knot"]
)
def test_exact_passes_are_left_alone(name, size):
    scene = getattr(npr.samples, name)()
    out = npr.render(scene, ["depth", "id"], size=size, camera=(*scene.cameras, None)[0])
    palette = (
        np.random.default_rng(0).integers(1, 256, (30, 3), np.uint8) * (np.arange(30) > 0)[:, None]
    )
    view = npr.Buffers(depth=out["depth"], id=palette[out["id"]], depth_kind="z")
    assert np.array_equal(view.depth, out["depth"])
    assert len(np.unique(view.id)) == len(np.unique(out["id"]))


@pytest.mark.parametrize("with_depth", [False, True])
def test_a_normal_map_in_bgr_order(with_depth, truth):
    seen = truth.depth > 0
    picture = np.uint8(np.round(truth.normal * 127.5 + 127.5)) * seen[..., None]
    given = {"normal": picture[..., ::-1], "depth": truth.depth if with_depth else None}
    with pytest.warns(UserWarning, match="BGR order"):
        found = npr.Buffers(**given)
    assert angles(found.normal[seen], truth.normal[seen]).mean() < 0.5
    assert np.array_equal(npr.Buffers(**given, normal_space="bgr").normal, found.normal)


def test_negative_z(truth):
    view = npr.Buffers(depth=-truth.depth, depth_kind="negative_z")
    assert np.allclose(view.depth, truth.depth)
    with pytest.raises(ValueError, match="negative_z"):
        npr.Buffers(depth=-truth.depth)
    with pytest.raises(ValueError, match="below 0"):
        npr.Buffers(depth=truth.depth, depth_kind="negative_z")


@pytest.mark.parametrize("shifts", [(0, 8, 16), (16, 8, 0)])
@pytest.mark.parametrize("near", [None, 1])
def test_depth_in_24_bits_of_rgb(shifts, near, truth):
    share = (
        zbuffer(truth.depth, near, FAR) if near else np.where(truth.depth > 0, truth.depth / FAR, 1)
    )
    packed = np.uint8(np.rint(share * (2**24 - 1)).astype(int)[..., None] >> shifts & 255)
    view = npr.Buffers(depth=packed, depth_kind="rgb24", near=near, far=FAR)
    assert np.allclose(view.depth, truth.depth, atol=1e-4)
    with pytest.raises(ValueError, match="rgb24"):
        npr.Buffers(depth=packed)


@pytest.mark.parametrize("size", [32, 64, 128])
@pytest.mark.parametrize("stride", [1, 7, 0x3B9F51])
def test_the_exact_ids_of_many_thin_things_are_left_alone(stride, size):
    random = np.random.default_rng(0)
    rods = [
        cube().transformed(
            scale=(4, 0.05, 0.05), rotate=random.uniform(0, 180, 3), translate=random.normal(size=3)
        )
        for _ in range(150)
    ]
    ids = npr.render(rods, "id", size=size)["id"] * np.int64(stride) % 2**24
    assert np.array_equal(npr.Buffers(id=np.uint8(ids[..., None] >> (16, 8, 0) & 255)).id, ids)
