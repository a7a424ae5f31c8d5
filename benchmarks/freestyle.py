"""Line drawings beside Blender's Freestyle, on the same mesh, views and kinds; and their growth."""

import shutil

import trimesh
from in_blender import AZIMUTHS, blender_milliseconds
from timing import data, header, medians, row

import npr

KINDS = ("contour", "boundary", "crease", "suggestive")


def main() -> None:
    def timed(scene: npr.Scene) -> float:
        return medians(
            {"": lambda i: npr.lines(scene, kinds=KINDS, camera=npr.Orbit(AZIMUTHS[i % 4]))}, 12
        )[""]

    scene = npr.load(data("classic/stanford-bunny.obj"))
    (mesh,) = scene.meshes
    header("Lines of the bunny, 512x512", "ms a view", "Times slower")
    row("npr.lines", ours := timed(scene), 1.0)
    if shutil.which("blender"):
        theirs = blender_milliseconds("freestyle", scene)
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
