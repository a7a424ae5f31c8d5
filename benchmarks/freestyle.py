"""Line drawings beside Blender's Freestyle, on the same mesh, views and kinds; and their growth.

Blender runs this file too, to time itself. Its shading and surfaces are off, so only lines count.
"""

import json
import math
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

KINDS = ("contour", "boundary", "crease", "suggestive")
AZIMUTHS = (30, 50, 70, 90)


def in_blender(job: dict) -> None:
    import bpy
    from mathutils import Matrix

    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene, layer = bpy.context.scene, bpy.context.view_layer
    mesh = bpy.data.meshes.new("subject")
    mesh.from_pydata(job["vertices"], [], job["faces"])
    mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))
    scene.collection.objects.link(bpy.data.objects.new("subject", mesh))
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.camera.data.angle, scene.camera.data.clip_start = math.radians(30), 0.01
    scene.collection.objects.link(scene.camera)
    scene.render.engine, scene.render.use_freestyle = "CYCLES", True
    scene.render.resolution_x = scene.render.resolution_y = 512
    scene.cycles.samples, scene.cycles.use_denoising, layer.use_solid = 1, False, False
    settings = layer.freestyle_settings
    settings.use_smoothness, settings.crease_angle = True, math.radians(110)
    lines = settings.linesets[0] if settings.linesets else settings.linesets.new("lines")
    lines.linestyle = bpy.data.linestyles.new("plain")
    lines.select_suggestive_contour = True
    for pose in job["poses"]:
        scene.camera.matrix_world = Matrix(pose)
        start = time.perf_counter()
        bpy.ops.render.render()
        print("\nMILLISECONDS", 1000 * (time.perf_counter() - start), flush=True)


def main() -> None:
    import numpy as np
    import trimesh
    from timing import data, header, medians, row

    import npr

    def timed(scene: npr.Scene) -> float:
        return medians(
            {"": lambda i: npr.lines(scene, kinds=KINDS, camera=npr.Orbit(AZIMUTHS[i % 4]))}, 12
        )[""]

    scene = npr.load(data("classic/stanford-bunny.obj"))
    (mesh,) = scene.meshes
    header("Lines of the bunny, 512x512", "ms a view", "Times slower")
    row("npr.lines", ours := timed(scene), 1.0)
    if shutil.which("blender"):
        cameras = [npr.strokes(scene, camera=npr.Orbit(a)).camera for a in AZIMUTHS]
        poses = [(np.linalg.inv(c.world_to_camera) * [1, -1, -1, 1]).tolist() for c in cameras]
        with tempfile.TemporaryDirectory() as folder:
            job = Path(folder, "job.json")
            job.write_text(
                json.dumps(
                    {
                        "vertices": mesh.vertices.tolist(),
                        "faces": mesh.faces.tolist(),
                        "poses": poses,
                    }
                )
            )
            command = [
                "blender",
                "--background",
                "--python-exit-code",
                "1",
                "--python",
                __file__,
                "--",
                job,
            ]
            log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        theirs = float(
            np.median([float(x.split()[1]) for x in log.splitlines() if x.startswith("MILLI")][1:])
        )
        row("Freestyle", theirs, theirs / ours)
    else:
        row("Freestyle", "needs blender on the PATH", "")

    header("Triangles", "ms a view", "ns a triangle")
    vertices, faces = mesh.vertices, mesh.faces
    for _ in range(2):
        vertices, faces = trimesh.remesh.subdivide(vertices, faces)
        row(
            f"{len(faces):,}",
            ms := timed(npr.Scene(npr.Mesh(vertices, faces, crease_angle=70))),
            1e6 * ms / len(faces),
        )


if __name__ == "__main__":
    in_blender(json.loads(Path(sys.argv[-1]).read_text()))
