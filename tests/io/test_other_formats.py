"""Formats that libraries read, ordinary variants of the others, and what is not read at all."""

import importlib.util
import warnings
import zipfile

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
        npr.comic(tmp_path / "a.usdz")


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


def test_3mf_has_components_colours_and_z_up(tmp_path):
    vertices = "".join(
        f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in [*CORNERS[:3], (0, 0, 2)]
    )
    faces = "".join(
        f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in ("021", "013", "123", "203")
    )
    schemas = "http://schemas.openxmlformats.org/package/2006"
    with zipfile.ZipFile(tmp_path / "a.3mf", "w") as archive:
        archive.writestr(
            "[Content_Types].xml",
            f'<Types xmlns="{schemas}/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Default Extension="model" '
            'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
        )
        archive.writestr(
            "_rels/.rels",
            f'<Relationships xmlns="{schemas}/relationships"><Relationship Target="/3D/a.model" '
            'Id="r" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>'
            "</Relationships>",
        )
        archive.writestr(
            "3D/a.model",
            '<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>'
            '<basematerials id="1"><base name="a" displaycolor="#FF0000"/></basematerials>'
            f'<object id="2" pid="1" pindex="0"><mesh><vertices>{vertices}</vertices>'
            f'<triangles>{faces}</triangles></mesh></object><object id="3"><components>'
            '<component objectid="2" transform="2 0 0 0 1 0 0 0 1 5 0 0"/></components></object>'
            '</resources><build><item objectid="3" transform="1 0 0 0 1 0 0 0 1 0 0 1"/></build>'
            "</model>",
        )
    scene = npr.load(tmp_path / "a.3mf")
    assert np.allclose(scene.bounds, [(5, 1, -0.25), (8, 3, 0)])
    assert scene.meshes[0].material.color == (1, 0, 0)
    assert np.allclose(npr.load(tmp_path / "a.3mf", up="y").bounds, [(5, 0, 1), (8, 0.25, 3)])


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("animation_with_skeleton.fbx", "animation is not read"),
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
