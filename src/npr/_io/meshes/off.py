"""Geomview OFF, with optional normals, colours and texture coordinates."""

from __future__ import annotations

import re

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._scene.scene import Scene
from .files import NO_FACES, Files, as_utf8
from .polygons import assemble, indices, triangulate, unit_colors


def _walked(numbers: Array, start: int, count: int, line_ends: Array | None) -> list[int]:
    """Where each face starts, and the last ends. With `line_ends`, each runs on to a line's end."""
    bounds = [start]
    while len(bounds) <= count and bounds[-1] < len(numbers):
        if not 0 <= numbers[bounds[-1]] < len(numbers) - bounds[-1]:
            break
        end = bounds[-1] + 1 + int(numbers[bounds[-1]])
        bounds.append(end if line_ends is None else int(line_ends[np.searchsorted(line_ends, end)]))
    return bounds


def _faces(files: Files, numbers: Array, line_starts: Array, count: int) -> tuple[Array, Array]:
    """Each face's start and length. Most files give it one line, but it may spread or share."""
    bounds = np.append(line_starts, len(numbers))
    sizes = numbers[line_starts]
    if len(line_starts) != count or not ((sizes >= 0) & (sizes < np.diff(bounds))).all():
        walked = _walked(numbers, bounds[0], count, None)
        if walked[count:] != [len(numbers)]:  # then some have colours
            walked = _walked(numbers, bounds[0], count, bounds[1:])
        if len(walked) <= count:
            raise ValueError("it is truncated, or a face has fewer indices than it declares")
        if walked[-1] < len(numbers):
            files.warn("it has more data than its header declares")
        bounds = np.array(walked)
    return bounds[:-1], np.diff(bounds)


def read(files: Files) -> Scene:
    text = as_utf8(files.data)
    # ModelNet's files run the counts into the keyword, as in "OFF490 518 0".
    keyword = re.match(rb"(?i)(?:\s|#[^\r\n]*[\r\n])*(?:(ST)?(C)?(N)?OFF)?", text)
    assert keyword is not None
    numbers, line_lengths = _core.scan_numbers(np.frombuffer(text, np.uint8), keyword.end(), None)
    lengths = line_lengths.astype(np.int64)
    starts = np.cumsum(lengths) - lengths
    if not len(lengths) or lengths[0] < 2 or not (numbers[:2] >= 0).all():
        raise ValueError("it does not begin with the counts of vertices and faces")
    if numbers[0] + (numbers[1] > 0) >= len(lengths) or numbers[1] > len(numbers):
        raise ValueError(
            f"it is truncated: it declares {numbers[0]:.0f} vertices and {numbers[1]:.0f} faces"
        )
    count, face_count = int(numbers[0]), int(numbers[1])
    if not count or not face_count:
        raise ValueError(NO_FACES)

    width = lengths[1 : 1 + count].min()
    if width < 3 + 3 * bool(keyword[3]) + 2 * bool(keyword[1]):
        raise ValueError("a vertex has too few numbers")
    rows = numbers[starts[1 : 1 + count, None] + np.arange(width)]
    starts, lengths = _faces(files, numbers, starts[1 + count :], face_count)
    sizes = numbers[starts].astype(np.int64)
    listed = np.repeat(starts + 1 - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    vertices = indices(numbers[listed], count)
    triangles = triangulate(files, rows[:, :3], vertices, sizes)
    faces = triangles.of_corners(vertices)

    attributes, rest = {}, rows[:, 3:]
    if keyword[3]:
        attributes["normals"], rest = (rest[:, :3], faces), rest[:, 3:]
    if keyword[1]:
        attributes["uv"], rest = (rest[:, -2:], faces), rest[:, :-2]
    if (colored := lengths - 1 - sizes >= 3).any():
        colors = np.full((face_count, 3), 0.86)
        colors[colored] = unit_colors(numbers[(starts + 1 + sizes)[colored, None] + np.arange(3)])
        attributes["colors"] = colors, triangles.polygon_rows
    elif rest.shape[1] >= 3:
        attributes["colors"] = unit_colors(rest[:, :3]), faces
    return Scene(assemble(rows[:, :3], faces, attributes))
