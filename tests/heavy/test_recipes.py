"""The recipes in docs/buffers.md, run as they are written against the real programs.

Each program draws a ball, in a process of its own, and must give the picture of that ball.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from shapes import ink

import npr

PAGE = (Path(__file__).parents[2] / "docs/buffers.md").read_text(encoding="utf-8")
WIDTH, HEIGHT, FOV = 320, 240, 40
CENTRE, RADIUS, EYE = np.array([0.3, 0.4, 0.0]), 0.8, np.array([0.0, 0.0, 5.0])
PRELUDE = f"""
import warnings, numpy as np, npr, trimesh
warnings.filterwarnings("error", message=".*Declare what.*")
ball = trimesh.creation.icosphere(4, {RADIUS}).apply_translation({CENTRE.tolist()})
pose = np.eye(4)
pose[:3, 3] = {EYE.tolist()}
"""
SCENES = {
    "pyrender": f"""
import pyrender
scene = pyrender.Scene(ambient_light=[0.1] * 3)
scene.add(pyrender.Mesh.from_trimesh(ball))
scene.add(pyrender.PerspectiveCamera(np.radians({FOV})), pose=pose)
sun = trimesh.transformations.euler_matrix(-0.8, -0.8, 0)
scene.add(pyrender.DirectionalLight(intensity=4), pose=sun)
renderer = pyrender.OffscreenRenderer({WIDTH}, {HEIGHT})
""",
    "moderngl": f"""
import moderngl
gl = moderngl.create_context(standalone=True, backend="egl")
program = gl.program('''#version 330
in vec3 position, normal; out vec3 facing;
void main() {{
    vec3 p = position - vec3{tuple(EYE.tolist())};
    facing = normal;
    vec2 lens = vec2({HEIGHT / WIDTH}, 1.0) / tan(radians({FOV / 2}));
    gl_Position = vec4(p.xy * lens, (-100.1 * p.z - 20.0) / 99.9, -p.z);
}}''', '''#version 330
in vec3 facing; layout(location = 0) out vec4 color; layout(location = 1) out vec4 normal;
void main() {{
    normal = vec4(normalize(facing), 1.0);
    color = vec4(vec3(0.3 + 0.6 * max(dot(normal.xyz, vec3(-0.58, 0.58, 0.58)), 0.0)), 1.0);
}}''')
size = {WIDTH}, {HEIGHT}
framebuffer = gl.framebuffer([gl.texture(size, 4), gl.texture(size, 4, dtype="f2")],
                             gl.depth_texture(size))
framebuffer.use()
framebuffer.clear()
gl.enable(moderngl.DEPTH_TEST)
rows = np.hstack([ball.vertices, ball.vertex_normals])[ball.faces].astype("f4")
gl.vertex_array(program, [(gl.buffer(rows), "3f 3f", "position", "normal")]).render()
""",
    "MuJoCo": f"""
import mujoco
model = mujoco.MjModel.from_xml_string('''<mujoco>
<statistic center="0 0 0" extent="{EYE[2] / 1.5}"/>
<visual><global fovy="{FOV}" azimuth="90" elevation="0"/><headlight diffuse="0 0 0"/></visual>
<worldbody><light directional="true" dir="1 1 -1" castshadow="false"/>
<geom size="{RADIUS}" pos="{CENTRE[0]} 0 {CENTRE[1]}" rgba="1 1 1 1"/></worldbody></mujoco>''')
data = mujoco.MjData(model)
mujoco.mj_forward(model, data)
renderer = mujoco.Renderer(model, {HEIGHT}, {WIDTH})
""",
}
BLENDER_SCENE = f"""
import bpy, math
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.mesh.primitive_uv_sphere_add(
    segments=96, ring_count=48, radius={RADIUS}, location=({CENTRE[0]}, 0, {CENTRE[1]}))
bpy.ops.object.shade_smooth()
bpy.ops.object.light_add(type="SUN", rotation=(math.radians(55), 0, math.radians(-45)))
bpy.context.object.data.energy = 6
bpy.ops.object.camera_add(location=(0, -{EYE[2]}, 0), rotation=(math.pi / 2, 0, 0))
scene, lens = bpy.context.scene, bpy.context.object.data
scene.camera, lens.sensor_fit = bpy.context.object, "VERTICAL"
lens.angle_y = math.radians({FOV})
scene.render.resolution_x, scene.render.resolution_y = {WIDTH}, {HEIGHT}
scene.cycles.samples, scene.cycles.use_denoising = 4, False
"""


def recipe(heading):
    section = PAGE.partition(f"### {heading}\n")[2].partition("\n#")[0]
    return re.findall(r"```py\n(.*?)```", section, re.DOTALL)


def check_ball(image):
    """Its outline is where the geometry puts it, and its shade is at the lower right."""
    y, x = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    focal = HEIGHT / 2 / np.tan(np.radians(FOV / 2))
    rays = np.dstack([x - WIDTH / 2, HEIGHT / 2 - y, np.full(x.shape, -focal)])
    ball = np.linalg.norm(np.cross(rays, CENTRE - EYE), axis=2) < RADIUS * np.linalg.norm(
        rays, axis=2
    )
    dark = ink(image)
    assert ndimage.maximum_filter(dark, 3)[ball & ~ndimage.binary_erosion(ball)].min() > 0.5
    assert not dark[~ndimage.binary_dilation(ball, iterations=3)].any()
    inner, (row, column) = ndimage.binary_erosion(ball, iterations=4), ndimage.center_of_mass(ball)
    away = x - column + y - row
    assert dark[inner & (away < -20)].mean() < 0.02
    assert dark[inner & (away > 40)].mean() > 0.25


@pytest.mark.parametrize("program", SCENES)
def test_program(program, tmp_path):
    (code,) = recipe(program)
    script = PRELUDE + SCENES[program] + code + "np.save('image.npy', image)"
    headless = {"PYOPENGL_PLATFORM": "egl", "MUJOCO_GL": "egl", "EGL_PLATFORM": "surfaceless"}
    subprocess.run(
        [sys.executable, "-c", script], check=True, cwd=tmp_path, env=os.environ | headless
    )
    check_ball(np.load(tmp_path / "image.npy"))


@pytest.mark.filterwarnings("error")
def test_blender(tmp_path, monkeypatch):
    inside, outside = recipe("Blender")
    monkeypatch.chdir(tmp_path)
    command = ["--background", "--python-exit-code", "1", "--python-expr", BLENDER_SCENE + inside]
    # Debian's Blender takes the first Python on the path for its own.
    subprocess.run(
        [shutil.which("blender"), *command],
        check=True,
        env={"PATH": os.defpath, "PWD": str(tmp_path)},
    )
    exec(outside, names := {"npr": npr})
    check_ball(names["image"])


@pytest.fixture(scope="module")
def view():
    import trimesh

    ball = trimesh.creation.icosphere(4, RADIUS).apply_translation(CENTRE)
    return npr.buffers(ball, camera=npr.Camera(EYE, fov=FOV), size=(WIDTH, HEIGHT))


@pytest.mark.parametrize("dtype", ["float32", "bfloat16"])
def test_tensors(view, dtype):
    import torch

    colors = torch.tensor(view.color / 255).permute(2, 0, 1)[None].to(getattr(torch, dtype))
    depths = torch.tensor(view.depth)[None, None].requires_grad_()
    exec(recipe("PyTorch tensors")[0], names := {"npr": npr, "colors": colors, "depths": depths})
    check_ball(names["images"][0])


@pytest.mark.parametrize("heading", ["A depth estimator", "An RGB-D sensor"])
def test_files(view, heading, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("photo.jpg", "color.png"):
        Image.fromarray(view.color).save(name)
    Image.fromarray(np.rint(view.depth * 1000).astype(np.uint16)).save("depth.png")
    prediction = ndimage.gaussian_filter(view.mask / np.maximum(view.depth, 1), 1.5) * 9 - 1
    exec(recipe(heading)[0], names := {"npr": npr, "prediction": prediction})
    rim = view.mask & ~ndimage.binary_erosion(view.mask)
    assert ndimage.maximum_filter(ink(names["image"]), 7)[rim].min() > 0.5
