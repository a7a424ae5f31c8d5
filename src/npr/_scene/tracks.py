"""Where nodes are at many times at once, for what must know a whole clip."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from .._base.checks import Array
from .clips import Channel, Clip, Node

MOST_TIMES = 4096
Tracks = dict[int | None, Array]  # (times, 4, 4) by node, with None for the root


def times_of(clip: Clip, at_least: int) -> Array:
    """Those of its keys, and so many more that are evenly spread."""
    even = np.linspace(clip.start, clip.duration, min(at_least, MOST_TIMES))
    times = np.unique(np.concatenate([even, *(channel.times for channel in clip.channels)]))
    return times if len(times) <= MOST_TIMES else np.linspace(times[0], times[-1], MOST_TIMES)


def sampled(channel: Channel, times: Array) -> Array:
    """(times, width), as `Channel.at` gives them, but for the lengths of quaternions."""
    if channel.interpolation == "CUBICSPLINE":
        return np.array([channel.at(time) for time in times])
    keys, points = channel.times, channel.values[:, 0]
    before = (keys.searchsorted(times, "right") - 1).clip(0)
    after = np.minimum(before + 1, len(keys) - 1)
    a, b, span = points[before], points[after], keys[after] - keys[before]
    t = ((times - keys[before]) / np.where(span > 0, span, np.inf)).clip(0, 1)[:, None]
    if channel.interpolation == "STEP":
        return np.asarray(a)
    if channel.path != "rotation":
        return np.asarray(a + (b - a) * t)
    cosine = (a * b).sum(axis=1, keepdims=True)
    angle = np.arccos(abs(cosine).clip(0, 1 - 1e-12))
    ahead = np.where(cosine < 0, -b, b) * np.sin(t * angle)
    return np.asarray((a * np.sin((1 - t) * angle) + ahead) / np.sin(angle))


def rotations(quaternions: Array) -> Array:
    """(n, 3, 3), from (x, y, z, w) of any length."""
    lengths = np.linalg.norm(quaternions, axis=1, keepdims=True)
    unit = quaternions / np.where(lengths > 0, lengths, 1)
    cross = np.cross(np.eye(3), unit[:, None, :3])
    return np.asarray(np.eye(3) + 2 * unit[:, 3, None, None] * cross + 2 * cross @ cross)


def quaternions(turns: Array) -> Array:
    """The reverse, by Bar-Itzhack's "New Method for Extracting the Quaternion from a Rotation
    Matrix"."""
    trace = np.trace(turns, axis1=1, axis2=2)
    table = np.empty((len(turns), 4, 4))
    table[:, :3, :3] = turns + turns.swapaxes(1, 2) - trace[:, None, None] * np.eye(3)
    table[:, 3, :3] = table[:, :3, 3] = (turns - turns.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]]
    table[:, 3, 3] = trace
    return np.asarray(np.linalg.eigh(table)[1][..., -1])


def tracks_of(
    nodes: Mapping[int, Node], channels: Iterable[Channel], to_world: Array, times: Array
) -> Tracks:
    moved: dict[int, dict[str, Array]] = {}
    for channel in channels:
        if channel.path != "weights":
            moved.setdefault(channel.node, {})[channel.path] = sampled(channel, times)
    world: Tracks = {None: np.broadcast_to(to_world, (len(times), 4, 4))}
    for index, node in nodes.items():
        local = node.matrix
        if local is None or index in moved:
            values = {k: v[None] for k, v in node.values.items()} | moved.get(index, {})
            local = np.tile(np.eye(4), (len(times) if index in moved else 1, 1, 1))
            local[:, :3, :3] = rotations(values["rotation"]) * values["scale"][:, None]
            local[:, :3, 3] = values["translation"]
        world[index] = world[node.parent] @ local
    return world
