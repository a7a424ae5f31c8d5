"""Times Blender's two ways of drawing lines. Blender runs this file too."""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

AZIMUTHS = (30, 50, 70, 90)


def freestyle(bpy):
    """Shading and surfaces are off, so only lines count."""
    scene, layer = bpy.context.scene, bpy.context.view_layer
    scene.render.engine, scene.render.use_freestyle = "CYCLES", True
    scene.cycles.samples, scene.cycles.use_denoising, layer.use_solid = 1, False, False
    settings = layer.freestyle_settings
    settings.use_smoothness, settings.crease_angle = True, math.radians(110)
    lines = settings.linesets[0] if settings.linesets else settings.linesets.new("lines")
    lines.linestyle = bpy.data.linestyles.new("plain")
    lines.select_suggestive_contour = True
    return bpy.ops.render.render


def line_art(bpy):
    """Only the strokes are found. Drawing them needs a screen, so Blender is spared that."""
    bpy.ops.object.gpencil_add(type="LRT_SCENE")
    pencil = bpy.context.object

    def find_strokes():
        pencil.update_tag()
        found = pencil.evaluated_get(bpy.context.evaluated_depsgraph_get())
        assert any(frame.strokes for layer in found.data.layers for frame in layer.frames)

    return find_strokes


def run(job: dict) -> None:
    import bpy
    from mathutils import Matrix

    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    for vertices, faces in job["meshes"]:
        mesh = bpy.data.meshes.new("part")
        mesh.from_pydata(vertices, [], faces)
        mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))
        scene.collection.objects.link(bpy.data.objects.new("part", mesh))
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.camera.data.angle, scene.camera.data.clip_start = math.radians(30), 0.01
    scene.collection.objects.link(scene.camera)
    scene.render.resolution_x = scene.render.resolution_y = 512
    draw = {"freestyle": freestyle, "line_art": line_art}[job["method"]](bpy)
    for pose in job["poses"]:
        scene.camera.matrix_world = Matrix(pose)
        start = time.perf_counter()
        draw()
        print("\nMILLISECONDS", 1000 * (time.perf_counter() - start), flush=True)


def blender_milliseconds(method: str, scene) -> float:
    """For a view, once warm. Blender gets the meshes welded, and scaled to about one unit."""
    import numpy as np
    import trimesh

    import npr

    scene = scene.transformed(scale=1 / np.ptp(scene.bounds, axis=0).max())
    welded = [trimesh.Trimesh(mesh.vertices, mesh.faces) for mesh in scene.meshes]
    cameras = [npr.buffers(scene, size=8, camera=npr.Orbit(a)).camera for a in AZIMUTHS]
    job = {
        "method": method,
        "meshes": [
            (m.vertices.tolist(), m.faces[m.nondegenerate_faces(0)].tolist()) for m in welded
        ],
        "poses": [(np.linalg.inv(c.world_to_camera) * [1, -1, -1, 1]).tolist() for c in cameras],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "job.json")
        path.write_text(json.dumps(job))
        command = ["blender", "--background", "--python-exit-code", "1", "--python", __file__]
        log = subprocess.check_output([*command, "--", path], text=True)
    times = [float(line.split()[1]) for line in log.splitlines() if line.startswith("MILLI")]
    return statistics.median(times[1:])


if __name__ == "__main__":
    run(json.loads(Path(sys.argv[-1]).read_text()))
