"""Formats that libraries read, ordinary variants of the others, and what is not read at all."""

import base64
import importlib.util
import warnings

import numpy as np
import pytest
from PIL import Image

import npr

CORNERS = [[0, 0, 0], [1.5, 0, 0], [0, 0.25, 0], [1.5, 0.25, 0]]
ROWS = "0 0 0\n1.5 0 0\n0 0.25 0\n1.5 0.25 0\n"
PLY = (
    "ply\nformat ascii 1.0\nelement vertex 4\n"
    "property float x\nproperty float y\nproperty float z\n"
    "element face 2\nproperty list uchar int vertex_indices\nend_header\n"
)
FACES = "3 0 1 2\n3 2 1 3\n"
FACETS = "".join(
    "facet normal 0 0 1\nouter loop\n"
    + "".join(f"vertex {ROWS.splitlines()[i]}\n" for i in face)
    + "endloop\nendfacet\n"
    for face in ((0, 1, 2), (2, 1, 3))
)
COMMAS = ROWS.replace(".", ",")
VARIANTS = {
    "commas.obj": (
        "".join(f"v {row}\n" for row in COMMAS.splitlines()) + "f 1 2 3\nf 3 2 4\n",
        None,
    ),
    "commas.ply": (PLY + COMMAS + FACES, None),
    "commas.off": (f"OFF\n4 2 0\n{COMMAS}{FACES}", None),
    "commas.stl": (f"solid a\n{FACETS.replace('.', ',')}endsolid a\n", None),
    "spread.off": (f"OFF\n4 2 0\n{ROWS}3\n0 1\n2\n3 2\n1 3\n", None),
    "spread with colours.off": (f"OFF\n4 2 0\n{ROWS}3\n0 1 2 1 0 0\n3 2\n1 3 0 1 0\n", None),
    "one line.off": (f"OFF\n4 2 0\n{ROWS}3 0 1 2 3 2 1 3\n", None),
    "long rows.ply": (PLY + (ROWS + FACES).replace("\n", " 7 8\n"), "more numbers than its header"),
    "open.stl": (f"solid a\n{FACETS}", "no endsolid"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_an_ordinary_variant_is_read(name, tmp_path):
    text, problem = VARIANTS[name]
    (tmp_path / name).write_text(text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        scene = npr.load(tmp_path / name)
    mesh = scene.meshes[0]
    assert np.array_equal(mesh.vertices[mesh.faces], np.take(CORNERS, [[0, 1, 2], [2, 1, 3]], 0))
    assert [problem in warning for warning in scene.warnings] == [True] * bool(problem)


@pytest.mark.parametrize("suffix", [".stl", ".obj", ".ply", ".glb", ".fbx"])
def test_a_git_lfs_pointer_is_named(suffix, tmp_path):
    path = tmp_path / f"a{suffix}"
    path.write_text(f"version https://git-lfs.github.com/spec/v1\noid sha256:{'a' * 64}\nsize 99\n")
    with pytest.raises(npr.LoadError, match="git lfs pull"):
        npr.load(path)


def test_a_format_that_is_not_read_says_how_to_convert_it(tmp_path):
    with pytest.raises(npr.LoadError, match="glTF from Blender"):
        npr.comic(tmp_path / "a.blend")


def test_without_the_extra_the_error_has_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    (tmp_path / "a.fbx").write_text("a")
    with pytest.raises(npr.LoadError, match=r"pip install 'npr-render\[formats\]'"):
        npr.load(tmp_path / "a.fbx")


@pytest.mark.parametrize("suffix", [".fbx", ".dae", ".3ds", ".3mf", ".step"])
def test_rubbish_gets_an_error_that_names_the_file(suffix, tmp_path):
    (tmp_path / f"a{suffix}").write_bytes(np.random.default_rng(0).bytes(999))
    with pytest.raises(npr.LoadError, match=f"cannot read .*a{suffix}"):
        npr.load(tmp_path / f"a{suffix}")


def test_mtl_has_glow_and_height_maps(tmp_path):
    rising = np.tile(np.linspace(0, 255, 64).astype("u1"), (64, 1))
    Image.fromarray(rising).save(tmp_path / "ramp.png")
    (tmp_path / "a.mtl").write_text("newmtl a\nKd 0 0 0\nKe 1 0.5 0\nmap_Bump -bm 2 ramp.png\n")
    (tmp_path / "a.obj").write_text(
        "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
        "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n"
    )
    view = npr.buffers(tmp_path / "a.obj", size=32, camera=npr.Orbit(0, 0))
    assert np.allclose(view.color[16, 16], (255, 128, 0), atol=1)
    assert view.normal[16, 16, 0] < -0.2
    assert view.normal[16, 16, 1] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("animation_with_skeleton.fbx", None),
        ("spider.fbx", "is missing"),
        ("teapots.DAE", "is missing"),
        ("fels.3ds", None),
        ("counterX.3MF", None),
        ("featuretype.STEP", None),
    ],
)
@pytest.mark.slow
def test_public_files(name, problem, data):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        scene = npr.load(data / "formats/other" / name)
    assert {problem in warning for warning in scene.warnings} == ({True} if problem else set())
    assert npr.buffers(scene, size=64).mask.mean() > 0.01


def text_fbx(image):
    """A triangle with two sets of UVs, whose texture is embedded and lies on the second."""
    sets = "".join(
        f'LayerElementUV: {number} {{\nName: "{name}"\nMappingInformationType: "AllSame"\n'
        f'ReferenceInformationType: "Direct"\nUV: *2 {{\na: {u},0.5\n}}\n}}\n'
        for number, (name, u) in enumerate((("light", 0.2), ("paint", 0.8)))
    )
    return f"""; FBX 7.4.0 project file
FBXHeaderExtension: {{\nFBXVersion: 7400\n}}
Objects: {{
Geometry: 1, "Geometry::g", "Mesh" {{
Vertices: *12 {{\na: 0,0,0,1,0,0,0,1,0,2,2,0\n}}
PolygonVertexIndex: *5 {{\na: 2,-4,0,1,-3\n}}
{sets}}}
Model: 2, "Model::m", "Mesh" {{\n}}
Material: 3, "Material::a", "" {{\nShadingModel: "phong"\n}}
Texture: 4, "Texture::t", "" {{
Properties70: {{\nP: "UVSet", "KString", "", "", "paint"\n}}\nRelativeFilename: "gone.png"\n}}
Video: 5, "Video::v", "Clip" {{
RelativeFilename: "gone.png"\nContent: , "{base64.b64encode(image).decode()}"\n}}
}}
Connections: {{\nC: "OO",2,0\nC: "OO",1,2\nC: "OO",3,2\nC: "OP",4,3,"DiffuseColor"\nC: "OO",5,4\n}}
"""


def test_a_text_fbx_with_a_loose_edge_and_an_embedded_texture_on_its_second_uvs(tmp_path):
    npr.save(np.uint8([[(255, 0, 0)] * 4 + [(0, 0, 255)] * 4]), tmp_path / "two.png")
    (tmp_path / "a.fbx").write_text(text_fbx((tmp_path / "two.png").read_bytes()))
    view = npr.buffers(npr.load(tmp_path / "a.fbx", strict=True), size=32)
    assert np.median(view.albedo[view.mask], axis=0).tolist() == [0, 0, 255]


@pytest.mark.parametrize("paint", [(200, 0, 40), (30, 30, 30)])
def test_an_opaque_texture_that_is_named_as_opacity_hides_nothing(paint, tmp_path):
    npr.save(np.full((4, 4, 3), paint, np.uint8), tmp_path / "materials/textures/paint.png")
    (folder := tmp_path / "meshes").mkdir()
    (folder / "a.mtl").write_text("newmtl a\nmap_Kd paint.png\nmap_d paint.png\n")
    (folder / "a.obj").write_text(
        "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1"
    )
    view = npr.buffers(folder / "a.obj", size=32)
    assert np.median(view.albedo[view.mask], axis=0).tolist() == list(paint)


def test_a_texture_comment_with_an_odd_space_is_no_crash(tmp_path):
    (tmp_path / "a.ply").write_text(
        PLY.replace("element v", "comment TextureFile\x1fz\nelement v") + ROWS + FACES
    )
    assert len(npr.load(tmp_path / "a.ply").meshes[0].faces) == 2
