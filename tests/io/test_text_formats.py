"""OBJ, PLY, STL and OFF, from files written here."""

import struct

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from shapes import sphere

import npr
from npr import _core

SQUARE = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
TEXTURED = f"mtllib a.mtl\n{SQUARE}usemtl m\nf 1/1 2/2 3/3 4/4\n"


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / "set" / "models" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Image.Image):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def triangles(scene):
    return np.vstack([mesh.vertices[mesh.faces] for mesh in scene.meshes])


def exported(kind):
    ball = sphere(detail=1)
    mesh = trimesh.Trimesh(ball.vertices, ball.faces, process=False)
    text = (
        mesh.export(file_type="ply", encoding="ascii")
        if kind == "ply"
        else mesh.export(file_type=kind)
    )
    return (text.decode() if isinstance(text, bytes) else text), mesh.triangles


SAVED_AS = {
    "plain": str.encode,
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16BE without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t ").replace("\n", " \n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("kind", ["obj", "ply", "off", "stl_ascii"])
def test_encodings_and_line_ends(write, kind, saved):
    text, expected = exported(kind)
    scene = npr.load(write(f"ball.{kind[:3].upper()}", SAVED_AS[saved](text)))
    assert np.allclose(triangles(scene), expected, atol=1e-7)


@given(
    st.floats(allow_nan=False, allow_infinity=False, min_value=-1e300, max_value=1e300),
    st.sampled_from(["r", ".6f", ".9E", "+.3g", ".25f"]),
)
def test_numbers_are_read_as_python_reads_them(value, form):
    text = repr(value) if form == "r" else format(value, form)
    (number,), _ = _core.scan_numbers(np.frombuffer(text.encode(), np.uint8), 0, None)
    assert number == pytest.approx(float(text), rel=1e-15, abs=1e-300)


@given(st.lists(st.floats(0.2, 1), min_size=4, max_size=30), st.floats(0, 6))
def test_concave_polygons_are_covered_exactly_once(radii, tilt):
    angles = np.arange(len(radii)) * 2 * np.pi / len(radii)
    x, y = radii * np.cos(angles), radii * np.sin(angles)
    points = np.column_stack([x, y * np.cos(tilt), y * np.sin(tilt)]) + 1e5
    a, b, c = points[
        _core.triangulate(points, np.arange(len(x), dtype="i4"), np.array([len(x)], "i4")).T
    ]
    areas = np.cross(b - a, c - a) @ [0, -np.sin(tilt), np.cos(tilt)]
    assert areas.min() > -1e-9
    assert areas.sum() == pytest.approx(x @ np.roll(y, -1) - y @ np.roll(x, -1))


def test_obj_indices_continuations_and_parts(write):
    text = "o a\nv 0 0 0\nv 1 0 0 # note\nv 0 1 \\\n 0\n"
    text += "f -3 -2 \\\r\n -1\no b\nv 0 0 5\nl 1 2\nvn 0 1 0\nf 1//1 2//-1 -1//1"
    first, second = npr.load(write("a.obj", text)).meshes
    assert (first.name, second.name) == ("a", "b")
    assert first.vertices[first.faces].tolist() == [[[0, 0, 0], [1, 0, 0], [0, 1, 0]]]
    assert second.vertices[second.faces].tolist() == [[[0, 0, 0], [1, 0, 0], [0, 0, 5]]]
    assert second.normals.tolist() == [[0, 1, 0]] * 3


def test_obj_smoothing_groups(write):
    roof = "v 0 0 0\nv 0 0 1\nv 1 -.1 0\nv -1 -.1 0\nv 0 0 -1\n"
    roof += "s 1\nf 1 2 3\ns {}\nf 2 1 4\ns off\nf 5 1 3"
    counts = [
        len(np.unique(npr.load(write("a.obj", roof.format(s))).meshes[0].normals[:, 0].round(4)))
        for s in (1, 2)
    ]
    assert counts == [3, 2]


def test_mtl_values_and_map_options(write):
    write("my tex.png", Image.new("RGB", (2, 2), "red"))
    write("mask.png", Image.new("L", (1, 1), 99))
    write(
        "a.mtl",
        "newmtl m\nKd 0 0 0\nmap_Kd -s 2 3 1 -o .5 -clamp on my tex.png\nmap_d mask.png\n"
        "newmtl a glass\nKd .2 .4 .6\nd .3\nnewmtl unused\nmap_Kd gone.png",
    )
    painted, glass = npr.load(write("a.obj", TEXTURED + "usemtl a glass\nf 1 2 3\n")).meshes
    assert painted.material.texture[0, 0].tolist() == [255, 0, 0, 99]
    assert (painted.material.color, painted.material.wrap) == ((1, 1, 1), ("clamp", "clamp"))
    assert painted.uv[2].tolist() == [2.5, 3]
    assert (glass.material.color, glass.material.alpha, glass.uv) == ((0.2, 0.4, 0.6), 0.3, None)
    assert npr.buffers(glass, size=16).mask.any()


@pytest.mark.parametrize(
    ("stored", "named"),
    [
        ("maps/wood.png", rb".\Maps\WOOD.PNG"),
        ("../images/wood.png", b"../images/wood.png"),
        ("wood.png", rb"C:\Users\someone\wood.png"),
        ("wood.png", b"/home/someone/wood.png"),
        ("bøg.png", "bøg.png".encode("cp1252")),
        ("木目.png", "木目.png".encode("cp932")),
    ],
)
def test_textures_are_found(write, stored, named):
    write(stored, Image.new("RGB", (1, 1), "blue"))
    write("a.mtl", b"newmtl m\nmap_Kd " + named)
    assert npr.load(write("a.obj", TEXTURED)).meshes[0].material.texture.tolist() == [[[0, 0, 255]]]


@pytest.mark.parametrize(
    ("library", "cause"),
    [
        (None, "a.mtl' is missing"),
        ("map_Kd gone.png", "gone.png' is missing"),
        ("map_Kd a.obj", "not an image"),
        ("map_Kd http://localhost/a.png", "not fetched"),
    ],
)
def test_a_missing_companion_warns_once_or_raises_if_strict(write, library, cause):
    if library:
        write("a.mtl", f"newmtl m\nKd 1 0 0\n{library}")
    path = write("a.obj", TEXTURED + "g again\nf 1/1 2/2 3/3")
    with pytest.warns(UserWarning, match=cause) as caught:
        scene = npr.load(path)
    assert len(caught) == len(scene.warnings) == 1
    assert scene.meshes[0].material.color == ((1, 0, 0) if library else (0.86,) * 3)
    with pytest.raises(npr.LoadError, match=cause):
        npr.load(path, strict=True)


@pytest.mark.parametrize("way", ["relative", "absolute", "link"])
def test_references_stay_under_the_root(write, tmp_path, way):
    outside = write("../../private.png", Image.new("RGB", (1, 1))).resolve()
    path = write("a.obj", TEXTURED)
    path.with_name("link.png").symlink_to(outside)
    named = {"relative": "../../private.png", "absolute": outside, "link": "link.png"}[way]
    write("a.mtl", f"newmtl m\nmap_Kd {named}")
    with pytest.raises(npr.LoadError, match=r"outside|missing"):
        npr.load(path, strict=True)
    assert npr.load(path, root=tmp_path).meshes[0].material.texture is not None


def ply(form, elements):
    vertex = "element vertex 4\nproperty float x\nproperty float y\nproperty float z"
    return f"ply\nformat {form} 1.0\n{vertex}\n{elements}\nend_header\n".encode()


CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]
FACE = "element face {}\nproperty list uchar int vertex_indices"


@pytest.mark.parametrize(
    ("form", "order"), [("binary_big_endian", ">"), ("binary_little_endian", "<")]
)
def test_binary_ply_with_strips_and_with_face_colours(write, form, order):
    points = struct.pack(f"{order}12f", *CORNERS)
    strips = ply(form, "element tristrips 1\nproperty list int int vertex_indices") + points
    scene = npr.load(write("a.ply", strips + struct.pack(f"{order}9i", 8, 0, 1, 2, 3, -1, 3, 2, 0)))
    assert scene.meshes[0].faces.tolist() == [[0, 1, 2], [2, 1, 3], [3, 2, 0]]
    colours = "".join(f"\nproperty uchar {name}" for name in ("red", "green", "blue"))
    body = struct.pack(f"{order}B4i3BB3i3B", 4, 0, 1, 3, 2, 255, 0, 0, 3, 0, 1, 2, 0, 0, 255)
    (mesh,) = npr.load(write("b.ply", ply(form, FACE.format(2) + colours) + points + body)).meshes
    assert mesh.colors[mesh.faces].mean(axis=1).tolist() == [[1, 0, 0], [1, 0, 0], [0, 0, 1]]


def test_off_with_counts_run_into_the_keyword_and_with_colours(write):
    (mesh,) = npr.load(
        write(
            "a.off", "COFF3 1 0\n0 0 0 255 0 0 255\n1 0 0 0 255 0 255\n0 1 0 0 0 255 255\n3 0 1 2"
        )
    ).meshes
    assert np.array_equal(mesh.colors, np.eye(3))


def test_up_axis(write):
    path = write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3")
    assert npr.load(path, up="z").meshes[0].vertices[1:].tolist() == [[1, 0, 0], [0, 3, -2]]
    assert [npr.load(path, up=up).meshes[0].vertices[1, 1] for up in ("X", "-x")] == [1, -1]
    with pytest.raises(ValueError, match="up must be one of"):
        npr.load(path, up="w")


BROKEN = [
    ("a.obj", "", "empty"),
    ("a.obj", SQUARE + "l 1 2\np 1", "no faces"),
    ("a.obj", SQUARE + "f 1 2 9\n", "index 9"),
    ("a.obj", SQUARE + "f 1 2 0\n", "line 9"),
    ("a.obj", SQUARE + "f 1 2 -9\n", "'-9'"),
    ("a.obj", SQUARE + "f 1 2 3\nf 1 2", "truncated"),
    ("a.obj", "v 0,5,1\n", "line 1 has '0,5,1'"),
    ("a.obj", "v nan 0 0\n" + SQUARE + "f 1 2 3", "NaN"),
    ("a.ply", ply("ascii", FACE.format(0)) + b"0 " * 12, "no faces"),
    ("a.ply", ply("ascii", FACE.format(2)) + b"0 " * 12 + b"3 0 1 2", "truncated"),
    ("a.ply", ply("ascii", FACE.format(1)) + b"0 " * 12 + b"3 0 1 4", "index 4"),
    ("a.ply", ply("binary_big_endian", FACE.format(10**30)) + bytes(99), "truncated"),
    ("a.ply", ply("ascii", "")[:30], "end_header"),
    ("a.stl", bytes(80) + b"\xff" * 4 + bytes(50), "4,294,967,295 triangles"),
    ("a.stl", exported("stl_ascii")[0][:900], "truncated"),
    ("a.off", "OFF\n3 4000000000 0\n0 0 0\n", "truncated"),
    ("a.xyz", "x", "suffix"),
]


@pytest.mark.parametrize(("name", "content", "cause"), BROKEN, ids=[case[2] for case in BROKEN])
def test_broken_files_are_refused_with_their_name_and_cause(write, name, content, cause):
    with pytest.raises(npr.LoadError, match=f"{name}.*{cause}"):
        npr.load(write(name, content))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["obj", "ply", "off", "stl_ascii", "stl", "glb"])
def test_damaged_files_load_or_raise_load_error(write, kind):
    mesh = trimesh.creation.box()
    original = mesh.export(file_type=kind)
    original = original.encode() if isinstance(original, str) else original
    random, refused = np.random.default_rng(0), 0
    for _ in range(300):
        damaged = bytearray(
            original[: random.choice([len(original), random.integers(len(original))])]
        )
        for place in random.integers(0, len(damaged) + 1, random.integers(4)):
            damaged[place : place + 1] = random.choice(
                [b"9", b"-", b"\n", b"\xff", b"", b"e99", b" "]
            )
        try:
            assert np.isfinite(triangles(npr.load(write(f"a.{kind[:3]}", bytes(damaged))))).all()
        except npr.LoadError:
            refused += 1
    assert 50 < refused < 300
