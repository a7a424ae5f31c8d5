"""USD, in text that is written by hand."""

import numpy as np
import pytest
from PIL import Image
from pxr import Sdf, UsdUtils

import npr

QUAD = """
    point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (2, 0, 0), (2, 1, 0)]
    int[] faceVertexCounts = [4, 4]
    int[] faceVertexIndices = [0, 1, 2, 3, 1, 4, 5, 2]
"""
PAINTED = f"""
def Mesh "card" (prepend apiSchemas = ["MaterialBindingAPI"]) {{ {QUAD}
    texCoord2f[] primvars:st = [(0.9, 0.5)] (interpolation = "constant")
    texCoord2f[] primvars:other = [(0.1, 0.5), (0.6, 0.5)] (interpolation = "faceVarying")
    int[] primvars:other:indices = [0, 0, 0, 0, 1, 1, 1, 1]
    rel material:binding = </paint>
    def GeomSubset "right" (prepend apiSchemas = ["MaterialBindingAPI"]) {{
        uniform token familyName = "materialBind"
        int[] indices = [1]
        rel material:binding = </plain>
    }}
}}
def Material "plain" {{
    token outputs:surface.connect = </plain/s.outputs:surface>
    def Shader "s" {{
        uniform token info:id = "UsdPreviewSurface"
        color3f inputs:diffuseColor = (0.578, 0.127, 0.032)
        token outputs:surface
    }}
}}
def Material "paint" {{
    token outputs:surface.connect = </paint/s.outputs:surface>
    def Shader "s" {{
        uniform token info:id = "UsdPreviewSurface"
        color3f inputs:diffuseColor.connect = </paint/t.outputs:rgb>
        float inputs:opacity.connect = </paint/t.outputs:a>
        token outputs:surface
    }}
    def Shader "t" {{
        uniform token info:id = "UsdUVTexture"
        asset inputs:file = @./two.png@
        float2 inputs:st.connect = </paint/uv.outputs:result>
        float3 outputs:rgb
        float outputs:a
    }}
    def Shader "uv" {{
        uniform token info:id = "UsdPrimvarReader_float2"
        string inputs:varname = "other"
        float2 outputs:result
    }}
}}
"""


@pytest.fixture
def stage(tmp_path):
    def load(body, header="", **options):
        (tmp_path / "a.usda").write_text(f"#usda 1.0\n(\n{header}\n)\n{body}\n")
        return npr.load(tmp_path / "a.usda", **options)

    return load


def color_of(mesh):
    return npr.buffers(mesh, size=16).albedo[8, 8]


def test_up_axis_unit_and_camera(stage):
    body = """def Cube "box" {\n double size = 1\n float3 xformOp:scale = (1, 2, 3)
        uniform token[] xformOpOrder = ["xformOp:scale"]\n}
    def Camera "eye" {\n float focalLength = 10\n float verticalAperture = 20
        double3 xformOp:translate = (0, -5, 0)\n float xformOp:rotateX = 90
        uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:rotateX"]\n}"""
    scene = stage(body, 'upAxis = "Z"\nmetersPerUnit = 0.001')
    assert np.allclose(np.ptp(scene.bounds, axis=0), (1, 3, 2))
    assert scene.metres_per_unit == 0.001
    view = npr.buffers(scene, size=80, camera=scene.cameras[0])
    assert (view.depth[40, 40], view.mask[:, 40].sum()) == (pytest.approx(4), 30)
    assert np.allclose(stage(body, 'upAxis = "Z"', up="z").bounds, scene.bounds)


@pytest.mark.parametrize("suffix", [".usda", ".usdc", ".usdz"])
@pytest.mark.slow
def test_preview_materials_subsets_and_the_bound_uvs(suffix, stage, tmp_path):
    Image.fromarray(np.uint8([[(0, 0, 255)] * 4 + [(255, 0, 0)] * 4])).save(tmp_path / "two.png")
    stage(PAINTED)
    if suffix == ".usdz":
        UsdUtils.CreateNewUsdzPackage(str(tmp_path / "a.usda"), str(tmp_path / "a.usdz"))
        (tmp_path / "two.png").unlink()
    elif suffix == ".usdc":
        Sdf.Layer.OpenAsAnonymous(str(tmp_path / "a.usda")).Export(str(tmp_path / "a.usdc"))
    textured, plain = npr.load(tmp_path / f"a{suffix}").meshes
    assert color_of(textured).tolist() == [0, 0, 255]
    assert np.allclose(color_of(plain), (200, 100, 50), atol=1)


def test_instances_and_what_is_hidden(stage):
    scene = stage(f"""class Xform "kind" {{\n def Mesh "card" {{ {QUAD} }}\n}}
    def Xform "copy" (instanceable = true\n references = </kind>) {{
        double3 xformOp:translate = (0, 0, 7)\n uniform token[] xformOpOrder = ["xformOp:translate"]
    }}
    def Cube "unseen" {{\n token visibility = "invisible"\n}}
    def Cube "rough" {{\n uniform token purpose = "proxy"\n}}
    def PointInstancer "row" {{
        point3f[] positions = [(10, 0, 0), (20, 0, 0), (30, 0, 0)]
        int[] protoIndices = [0, 0, 0]\n int64[] invisibleIds = [1]
        rel prototypes = [</row/all/ball>]
        over "all" {{\n def Sphere "ball" {{\n color3f[] primvars:displayColor = [(1, 0, 0)]\n}}\n}}
    }}""")
    middles = [(m.vertices.min(axis=0) + m.vertices.max(axis=0)) / 2 for m in scene.meshes]
    assert np.allclose(middles, [(1, 0.5, 7), (10, 0, 0), (30, 0, 0)])
    assert next(iter(scene.parts)).path == "copy/card"
    assert color_of(scene.meshes[1]).tolist() == [255, 0, 0]


@pytest.mark.parametrize(
    ("kind", "volume"),
    [("Cube", 8), ("Sphere", 4.189), ("Cylinder", 6.283), ("Cone", 2.094), ("Capsule", 1.309)],
)
@pytest.mark.slow
def test_solids_have_their_volumes(kind, volume, stage):
    (mesh,) = stage(f'def {kind} "a" {{}}').meshes
    assert np.linalg.det(mesh.vertices[mesh.faces]).sum() / 6 == pytest.approx(volume, rel=0.02)


def test_what_is_not_read_is_named_and_damage_is_refused(stage, tmp_path_factory):
    moving = """def Cube "a" {\n double size.timeSamples = {0: 1, 9: 2}\n}"""
    with pytest.warns(UserWarning, match="does not read its animation"):
        stage(moving, strict=True)
    with pytest.raises(npr.LoadError, match=r"two\.png' is missing"):
        stage(PAINTED, strict=True)
    with pytest.raises(npr.LoadError, match=r"gone\.usda"):
        stage('def "a" (references = @gone.usda@) {}')
    with pytest.raises(npr.LoadError, match="do not add up"):
        stage(f'def Mesh "a" {{ {QUAD.replace("[4, 4]", "[4, 5]")} }}')
    (other := tmp_path_factory.mktemp("other") / "b.usda").write_text('#usda 1.0\ndef Cube "b" {}')
    with pytest.raises(npr.LoadError, match="lies outside"):
        stage(f'def "a" (references = @{other}@</b>) {{}}', root=other.parent / "not")
