"""Bad input is refused by name."""

import numpy as np
import pytest
from shapes import cube

import npr

V, F = cube().vertices, cube().faces
IMAGE = np.zeros((8, 9, 3), np.uint8)
DEPTH = np.ones((8, 9))
CASES = [
    (ValueError, r"vertices.*\(n, 3\)", lambda: npr.Mesh(V[:, :2], F)),
    (ValueError, "vertices has NaN", lambda: npr.Mesh(V * np.nan, F)),
    (TypeError, "vertices", lambda: npr.Mesh("abc", F)),
    (TypeError, "faces must be integers", lambda: npr.Mesh(V, F * 1.0)),
    (ValueError, "faces has index 8", lambda: npr.Mesh(V, F + 1)),
    (ValueError, "faces has index -1", lambda: npr.Mesh(V, F - 1)),
    (ValueError, "no faces", lambda: npr.Mesh(V, [])),
    (ValueError, "faces must have shape", lambda: npr.Mesh(V, [[0, 1]])),
    (ValueError, "normals", lambda: npr.Mesh(V, F, normals=V[1:])),
    (ValueError, "uv", lambda: npr.Mesh(V, F, material=npr.Material(texture=IMAGE))),
    (ValueError, "colors", lambda: npr.Mesh(V, F, colors=V + 200)),
    (TypeError, "material", lambda: npr.Mesh(V, F, material="red")),
    (ValueError, "meshes is empty", lambda: npr.Scene([])),
    (TypeError, "meshes", lambda: npr.Scene([V])),
    (ValueError, "color", lambda: npr.Material("reddish")),
    (ValueError, "subject", lambda: npr.Material(subject=2)),
    (ValueError, "eye and target", lambda: npr.Camera((1, 1, 1), (1, 1, 1))),
    (ValueError, "up", lambda: npr.Camera((0, 0, 1), up=(0, 0, 2))),
    (ValueError, "fov", lambda: npr.Camera((0, 0, 1), fov=180)),
    (ValueError, "height", lambda: npr.Camera.orthographic((0, 0, 1), (0, 0, 0), 0)),
    (ValueError, "K must", lambda: npr.Camera.from_opencv(np.ones((3, 3)), np.eye(4), 8)),
    (
        ValueError,
        "world_to_camera",
        lambda: npr.Camera.from_opencv(np.eye(3), np.diag([1, 1, -1, 1]), 8),
    ),
    (ValueError, "azimuth", lambda: npr.Orbit(np.nan)),
    (ValueError, "direction", lambda: npr.Light.directional((0, 0, 0))),
    (ValueError, "intensity", lambda: npr.Light.point((0, 0, 0), intensity=-1)),
    (
        ValueError,
        "lights has 5000",
        lambda: npr.comic(cube(), lights=[npr.Light.point(V[0])] * 5000),
    ),
    (TypeError, "source must be", lambda: npr.comic(None)),
    (ValueError, "size", lambda: npr.comic(cube(), size=0)),
    (ValueError, "size", lambda: npr.comic(cube(), size=16000)),
    (TypeError, "size", lambda: npr.comic(cube(), size=51.2)),
    (TypeError, "camera", lambda: npr.comic(cube(), camera=(1, 2, 3))),
    (ValueError, "anchor must be one of 'page'", lambda: npr.comic(cube(), anchor="paper")),
    (ValueError, "edge_weights must sum", lambda: npr.comic(cube(), edge_weights=(1, 1, 1))),
    (ValueError, "thresholds", lambda: npr.comic(cube(), thresholds=(0.8, 0.2))),
    (ValueError, "looks like a batch", lambda: npr.comic(np.zeros((2, 3, 8, 9)))),
    (ValueError, "divide by 255", lambda: npr.comic(IMAGE + 200.0)),
    (ValueError, "NaN", lambda: npr.comic(IMAGE * np.nan)),
    (TypeError, "int64", lambda: npr.comic(IMAGE.astype(np.int64))),
    (ValueError, "size of source", lambda: npr.comic(IMAGE[:0])),
    (ValueError, "camera needs a mesh", lambda: npr.comic(IMAGE, camera=npr.Orbit())),
    (ValueError, "lights needs", lambda: npr.comic(IMAGE, lights=[npr.Light.point(V[0])])),
    (ValueError, "shadows=True needs", lambda: npr.comic({"depth": DEPTH}, shadows=True)),
    (ValueError, "anchor='surface' needs", lambda: npr.comic(IMAGE, anchor="surface")),
    (ValueError, "unknown buffer 'normls'", lambda: npr.comic({"normls": IMAGE})),
    (ValueError, "both color", lambda: npr.comic({"rgb": IMAGE, "color": IMAGE})),
    (ValueError, "depth_kind must be", lambda: npr.Buffers(depth=DEPTH, depth_kind="far")),
    (ValueError, "needs near= and far=", lambda: npr.Buffers(depth=DEPTH, depth_kind="zbuffer")),
    (ValueError, "far must be above 2", lambda: npr.Buffers(depth=DEPTH, near=2, far=1)),
    (ValueError, "near is for", lambda: npr.Buffers(depth=DEPTH, depth_kind="z", near=1)),
    (ValueError, r"depth in 0\.\.1", lambda: npr.Buffers(depth=DEPTH * 3, near=1, far=5)),
    (ValueError, "far cannot apply", lambda: npr.comic({"disparity": DEPTH, "far": 2})),
    (ValueError, "only be 'inverse'", lambda: npr.comic({"disparity": DEPTH, "depth_kind": "z"})),
    (ValueError, "but there is none", lambda: npr.Buffers(color=IMAGE, depth_kind="z")),
    (ValueError, "color_space must be", lambda: npr.Buffers(color=IMAGE, color_space="acescg")),
    (TypeError, "flip must be", lambda: npr.Buffers(color=IMAGE, flip="yes")),
    (ValueError, "colour-mapped", lambda: npr.Buffers(depth=IMAGE + np.uint8([1, 2, 3]))),
    (ValueError, "needs a camera", lambda: npr.Buffers(normal=IMAGE, normal_space="world")),
    (
        ValueError,
        "not both",
        lambda: npr.comic({"depth": DEPTH, "K": np.eye(3), "camera": npr.Camera((0, 0, 1))}),
    ),
    (ValueError, "one of fov", lambda: npr.Camera.from_opengl(np.eye(4), 8)),
    (ValueError, "mirror", lambda: npr.Camera.from_opengl(np.diag([1, 1, -1, 1]), 8, fov=40)),
    (ValueError, "at least one", lambda: npr.comic({})),
    (ValueError, r"depth is \(9, 8\)", lambda: npr.comic({"color": IMAGE, "depth": DEPTH.T})),
    (ValueError, "depth has negative", lambda: npr.comic({"depth": -DEPTH})),
    (ValueError, "nothing to draw", lambda: npr.comic({"depth": 0 * DEPTH})),
    (TypeError, "id must hold whole", lambda: npr.comic({"id": DEPTH / 2})),
    (ValueError, "unknown name 'comix'.*comic", lambda: npr.render(cube(), ["comix"])),
    (ValueError, r"unknown layer.*comic\.lines", lambda: npr.render(cube(), ["comic.ink"])),
    (
        TypeError,
        "no option 'width'",
        lambda: npr.render(cube(), {"a": {"style": "comic", "width": 1}}),
    ),
    (TypeError, "option 'line_width'", lambda: npr.render(cube(), ["depth"], line_width=1)),
    (ValueError, "sets size", lambda: npr.render(cube(), {"comic": {"size": 8}})),
    (ValueError, "'depth' pass needs", lambda: npr.render(IMAGE, ["depth"])),
    (npr.LoadError, r"absent\.obj", lambda: npr.comic("absent.obj")),
    (npr.LoadError, r"absent\.png", lambda: npr.comic("absent.png")),
]


@pytest.mark.parametrize(("kind", "message", "call"), CASES, ids=[case[1] for case in CASES])
def test_refused(kind, message, call):
    with pytest.raises(kind, match=message):
        call()
