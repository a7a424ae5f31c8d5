"""Files that Blender exports, beside what Blender itself makes of them."""

import subprocess

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

import npr

FRAMES, FPS = (4, 11, 19), 24
CUBES = """
def cube(x, image=None):
    bpy.ops.mesh.primitive_cube_add(location=(x, 0, 0))
    bpy.context.object.name = f"cube{x}"
    material = bpy.data.materials.new("own")
    material.use_nodes = True
    bpy.context.object.data.materials.append(material)
    tree, node = material.node_tree, None
    inputs = tree.nodes["Principled BSDF"].inputs
    if image:
        node = tree.nodes.new("ShaderNodeTexImage")
        node.image = bpy.data.images.load(os.path.abspath(image))
        tree.links.new(node.outputs["Color"], inputs["Base Color"])
    return tree, inputs, node

cube(0)[1]["Base Color"].default_value = 0.578, 0.127, 0.032, 1
tree, inputs, node = cube(3, "red/color.png")
tree.links.new(node.outputs["Alpha"], inputs["Alpha"])
cube(6, "blue/color.png")
bpy.ops.export_scene.fbx(filepath="out/a.fbx", path_mode="COPY", embed_textures=True)
"""
# A column of three bones that bends, stretches, bulges and travels, with a hat on its top bone.
CHARACTER = f"""
scene = bpy.context.scene
scene.frame_start, scene.frame_end = 0, 24
bpy.ops.object.armature_add(enter_editmode=True, location=(0.3, 0.2, 0))
rig = bpy.context.object
bones = rig.data.edit_bones
bones[0].name = "mixamorig:Hips"
for n, name in enumerate(("mixamorig:Spine", "mixamorig:Head"), 1):
    bone = bones.new(name)
    bone.head, bone.tail, bone.parent, bone.roll = (0, 0, n), (0.1, 0, n + 1), bones[n - 1], 0.4 * n
bpy.ops.object.mode_set(mode="OBJECT")
bpy.ops.mesh.primitive_uv_sphere_add(location=(0.3, 0.2, 1.5), scale=(0.5, 0.3, 1.6))
body = bpy.context.object
for n, bone in enumerate(rig.data.bones):
    group = body.vertex_groups.new(name=bone.name)
    for v in body.data.vertices:
        group.add([v.index], max(1.2 - abs(v.co.z + 1 - n), 0), "REPLACE")
body.parent, body.matrix_parent_inverse = rig, rig.matrix_world.inverted()
body.modifiers.new("skin", "ARMATURE").object = rig
body.shape_key_add()
key = body.shape_key_add(name="bulge")
for point in key.data:
    point.co.x *= 1 + max(1 - abs(point.co.z), 0)
bpy.ops.mesh.primitive_cone_add(radius1=0.5, depth=0.6, location=(0, 0.3, 0), rotation=(1, 0, 0))
hat = bpy.context.object
hat.parent, hat.parent_type, hat.parent_bone = rig, "BONE", "mixamorig:Head"
for frame, amount in ((0, 0), (10, 1), (24, -0.5)):
    for n, bone in enumerate(rig.pose.bones):
        bone.rotation_mode = "XYZ"
        bone.rotation_euler = 0.4 * amount * n, 0.5 * amount, -0.3 * amount
        bone.location = (frame / 12, 0, 0.3 * amount) if n == 0 else (0, 0, 0)
        bone.scale = [1 + 0.2 * amount * (n == 1)] * 3
        for path in ("rotation_euler", "location", "scale"):
            bone.keyframe_insert(path, frame=frame)
    key.value = abs(amount)
    key.keyframe_insert("value", frame=frame)
scene.frame_set(0)
baked = dict(bake_anim_use_all_actions=False, bake_anim_use_nla_strips=False)
baked.update(bake_anim_simplify_factor=0)
bpy.ops.export_scene.fbx(filepath="out/a.fbx", **baked)
bpy.ops.export_scene.fbx(filepath="out/z.fbx", axis_up="Z", axis_forward="Y", **baked)
bpy.ops.export_scene.fbx(filepath="out/clip.fbx", object_types={{"ARMATURE"}}, **baked)
bpy.ops.export_scene.fbx(filepath="out/still.fbx", bake_anim=False)
bpy.ops.export_scene.gltf(filepath="out/a.glb")
bpy.ops.export_scene.gltf(filepath="out/still.glb", export_animations=False)
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.fbx(filepath="out/a.fbx", anim_offset=0)
for frame in {FRAMES}:
    bpy.context.scene.frame_set(frame)
    graph = bpy.context.evaluated_depsgraph_get()
    shown = [o.evaluated_get(graph) for o in bpy.data.objects if o.type == "MESH"]
    np.save(f"out/{{frame}}.npy", [o.matrix_world @ v.co for o in shown for v in o.data.vertices])
"""


def blender(folder, script):
    (folder / "out").mkdir()
    # Blender 3.4's add-ons use names that NumPy has since dropped.
    start = "import bpy, os, numpy as np\nnp.bool = bool\n"
    start += "bpy.ops.wm.read_factory_settings(use_empty=True)\n"
    command = ["blender", "-b", "--python-exit-code", "1", "--python-expr", start + script]
    subprocess.run(command, check=True, cwd=folder)
    return folder / "out"


@pytest.fixture(scope="module")
def character(tmp_path_factory):
    return blender(tmp_path_factory.mktemp("character"), CHARACTER)


def in_metres(scene):
    return scene.transformed(scale=scene.metres_per_unit)


def points(pose):
    return np.concatenate([mesh.vertices for mesh in pose.meshes])


def gap(a, b):
    return max(KDTree(a).query(b)[0].max(), KDTree(b).query(a)[0].max())


def test_colours_alpha_and_embedded_textures(tmp_path):
    paints = {"red": (200, 40, 40), "blue": (40, 40, 200)}
    for name, paint in paints.items():
        (tmp_path / name).mkdir()
        Image.new("RGBA", (4, 4), paint).save(tmp_path / name / "color.png")
    scene = npr.load(blender(tmp_path, CUBES) / "a.fbx", root=tmp_path / "out")
    seen = [npr.buffers(scene.only(f"cube{x}"), size=16).albedo[8, 8] for x in (0, 3, 6)]
    assert np.allclose(seen, [(200, 100, 50), *paints.values()], atol=1)


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("name", ["a.fbx", "z.fbx"])
def test_an_fbx_pose_is_blenders_and_within_a_pixel_of_the_gltf(name, frame, character):
    pose, gltf = (
        in_metres(npr.load(character / name)).at(frame / FPS),
        npr.load(character / "a.glb"),
    )
    truth = np.load(character / f"{frame}.npy")[:, [0, 2, 1]] * (1, 1, -1)
    assert gap(points(pose), truth) < 1e-3
    theirs = npr.buffers(gltf.at(frame / FPS, range(len(gltf.animations))), size=512)
    ours = npr.buffers(pose, camera=theirs.camera)
    assert theirs.mask.mean() > 0.03
    assert not (ours.mask & ~ndimage.binary_dilation(theirs.mask)).any()
    assert not (theirs.mask & ~ndimage.binary_dilation(ours.mask)).any()


@pytest.mark.parametrize("name", ["still.fbx", "still.glb"])
def test_a_clip_from_a_file_with_no_mesh(name, character):
    moved = in_metres(npr.load(character / name).with_animations(character / "clip.fbx"))
    gltf = npr.load(character / "a.glb")
    for frame in FRAMES:
        wanted = gltf.at(frame / FPS, "ArmatureAction")
        assert gap(points(moved.at(frame / FPS)), points(wanted)) < 5e-3
