"""Curvature beside libigl; and its growth with the mesh."""

import igl
import trimesh
from timing import data, header, medians, row

import npr
from npr._geometry.geometry import geometry_of


def anew(scene: npr.Scene) -> npr.Curvature:
    geometry_of(scene)._derived.clear()
    return npr.curvature(scene)


def main() -> None:
    scene = npr.load(data("classic/horse.ply"))
    (mesh,) = scene.meshes
    arrays = mesh.vertices, mesh.faces
    cases = {
        "npr, from bare arrays": lambda _: npr.curvature(arrays),
        "npr, on a mesh already welded": lambda _: anew(scene),
        "libigl principal_curvature": lambda _: igl.principal_curvature(
            mesh.vertices.copy(), mesh.faces.astype("i8")
        ),
    }
    times = medians(cases, rounds=3)
    header("Curvature of 97k triangles", "ms", "Times faster than libigl")
    for name, ms in times.items():
        row(name, ms, times["libigl principal_curvature"] / ms)

    header("Triangles, scale=0.01", "ms", "µs a triangle")
    for steps in (160, 505):
        ring = trimesh.creation.torus(2, 0.7, major_sections=2 * steps, minor_sections=steps)
        (ms,) = medians(
            {"": lambda _, r=ring: npr.curvature((r.vertices, r.faces), scale=0.01)}, rounds=3
        ).values()
        row(f"{len(ring.faces):,}", ms, f"{1000 * ms / len(ring.faces):.2f}")
