"""Files as Blender exports them."""

import subprocess

import numpy as np
import pytest
from PIL import Image

import npr

SCRIPT = """
import bpy
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.mesh.primitive_cube_add(scale=(1, 2, 3))
material = bpy.data.materials.new("green")
material.use_nodes = True
nodes = material.node_tree.nodes
image = nodes.new("ShaderNodeTexImage")
image.image = bpy.data.images.load({texture!r})
material.node_tree.links.new(image.outputs[0], nodes["Principled BSDF"].inputs["Base Color"])
bpy.context.object.data.materials.append(material)
bpy.ops.export_scene.fbx(filepath={model!r}, path_mode="COPY", embed_textures=True, {axes})
"""


@pytest.mark.parametrize("axes", ["", "axis_up='Z', axis_forward='Y'"])
def test_an_fbx_stands_upright_and_has_its_embedded_texture(axes, tmp_path):
    texture, model = tmp_path / "green.png", tmp_path / "a.fbx"
    Image.new("RGB", (4, 4), (10, 200, 30)).save(texture)
    script = SCRIPT.format(texture=str(texture), model=str(model), axes=axes)
    subprocess.run(
        ["blender", "-b", "--python-exit-code", "1", "--python-expr", script], check=True
    )
    texture.unlink()
    scene = npr.load(model, strict=True)
    sides = np.ptp(scene.bounds, axis=0)
    assert np.allclose(sides / sides[0], (1, 3, 2))
    assert np.allclose(npr.buffers(scene, size=16).albedo[8, 8], (10, 200, 30), atol=1)
