"""Wavefront OBJ. Each object, group and material together make one mesh."""

from __future__ import annotations

import re

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._scene.scene import Scene
from .files import Files, as_name, as_utf8
from .mtl import Library
from .polygons import assemble, groups, indices, triangulate, unit_colors

PartKey = tuple[str, str, str | None]  # object, group, material


def _follow(
    files: Files, text: bytes, statements: Array, count: int
) -> tuple[Library, list[PartKey], Array, Array]:
    """Runs through the statements. Gives each of `count` faces its part and smoothing group."""
    library = Library(files)
    parts: dict[PartKey, int] = {}
    key: PartKey = ("", "", None)
    smoothing, done = 0, 0
    part_of, smoothing_of = np.zeros(count, np.int32), np.zeros(count, np.int32)
    for faces, start, end in [*statements.astype(np.int64).reshape(-1, 3).tolist(), (count, 0, 0)]:
        if faces > done:
            part_of[done:faces] = parts.setdefault(key, len(parts))
            smoothing_of[done:faces], done = smoothing, faces
        line = re.sub(rb"\\[ \t]*(\r\n?|\n)", b" ", text[start:end])
        word, rest, *_ = [*line.strip().split(None, 1), b"", b""]
        word = word.lower()
        if word == b"o":
            key = as_name(rest), "", key[2]
        elif word == b"g":
            key = key[0], as_name(rest), key[2]
        elif word == b"usemtl":
            key = key[0], key[1], as_name(rest)
        elif word == b"s":
            smoothing = int(rest[:9]) if rest.isdigit() else int(rest.lower() == b"on")
        elif word == b"mtllib":
            library.add(rest)
        elif word == b"surf":
            files.leave_out("its free-form surfaces are left out")
    return library, list(parts), part_of, smoothing_of


def _smoothed_by_group(positions: Array, faces: Array, smoothing: Array) -> tuple[Array, Array]:
    """Normals that are smooth within each group, and flat in group 0."""
    group = np.where(smoothing > 0, smoothing, -1 - np.arange(len(faces), dtype=np.int32))
    apart = _core.first_equal_rows(np.column_stack([faces.ravel(), group.repeat(3)]))
    points = positions[faces.ravel()] - positions[faces[0, 0]]
    points = (points / (abs(points).max() or 1)).astype(np.float32)
    rows, normals = _core.smooth_normals(
        points, apart.reshape(-1, 3), np.full(len(faces), -1, "f4")
    )
    return normals, rows


def _attribute(files: Files, table: Array, rows: Array, what: str) -> tuple[Array, Array] | None:
    """A table with a last row of zeros, for corners that name none."""
    if rows.max() < 0:
        return None
    if not len(table):
        files.warn(f"its faces refer to {what}s, but it has none")
        return None
    if rows.min() >= 0:
        return table, indices(rows, len(table), what, 1)
    checked = indices(np.maximum(rows, 0), len(table), what, 1)
    return np.vstack([table, np.zeros_like(table[0])]), np.where(rows < 0, len(table), checked)


def read(files: Files) -> Scene:
    text = as_utf8(files.data)
    positions, painted, uvs, normals, corners, sizes, statements = _core.scan_obj(
        np.frombuffer(text, np.uint8)
    )
    positions, corners, painted = (
        positions.reshape(-1, 3),
        corners.reshape(-1, 3),
        painted.reshape(-1, 4),
    )
    vertices = indices(corners[:, 0], len(positions), first=1)
    triangles = triangulate(files, positions, vertices, sizes)
    faces, uv_rows, normal_rows = map(triangles.of_corners, (vertices, *corners.T[1:]))
    library, parts, part_of, smoothing = _follow(files, text, statements, len(sizes))

    attributes = {
        "uv": _attribute(files, uvs.reshape(-1, 2), uv_rows, "texture coordinate"),
        "normals": _attribute(files, normals.reshape(-1, 3), normal_rows, "normal"),
    }
    # One group for everything is what exporters write by habit, and says nothing of creases.
    if attributes["normals"] is None and smoothing.min() != smoothing.max():
        attributes["normals"] = _smoothed_by_group(
            positions, faces, triangles.of_polygons(smoothing)
        )
    if len(painted):
        colors = np.ones_like(positions)
        colors[painted[:, 0].astype(int)] = unit_colors(painted[:, 1:])
        attributes["colors"] = colors, faces

    meshes = []
    for part, members in groups(triangles.of_polygons(part_of)):
        own = {name: (pair[0], pair[1][members]) for name, pair in attributes.items() if pair}
        if "uv" in own and uv_rows[members].max() < 0:
            del own["uv"]
        owner, group, material = parts[part]
        look, mapping = library.material(material, has_uv="uv" in own)
        if mapping is not None:
            own["uv"] = own["uv"][0] * mapping[0] + mapping[1], own["uv"][1]
        meshes.append(
            assemble(
                positions,
                faces[members],
                own,
                whole=len(parts) == 1,
                material=look,
                name=owner or group,
            )._under(*dict.fromkeys(filter(None, (owner, group))))
        )
    return Scene(meshes)
