"""Buffers that npr did not make: a ray cast of a ball and a box on a floor, in NumPy."""

from types import SimpleNamespace

import numpy as np
from shapes import hit_sphere, rays, to_view

import npr

BALL = np.array([-0.7, 0.6, 0.0]), 0.6
BOX = np.array([[0.2, 0, -0.5], [1.1, 0.9, 0.4]])
PAINTS = np.array([[1, 1, 1], [0.8, 0.8, 0.8], [0.85, 0.25, 0.2], [0.25, 0.45, 0.85]])
TOWARD_LIGHT = np.array([-0.5, 0.7, 0.5]) / np.linalg.norm([-0.5, 0.7, 0.5])


def cast(size=(240, 180), fov=40, floor=2.2, eye=(2.2, 2.0, 4.0), camera=None):
    """Ids are 1 for the floor, which reaches `floor` from the origin, 2 the ball and 3 the box."""
    camera = (camera or npr.Camera(eye, (0, 0.4, 0), fov=fov)).resized(size)
    origins, directions = rays(camera)
    with np.errstate(divide="ignore", invalid="ignore"):
        down = -origins[..., 1] / directions[..., 1]
        slabs = np.sort((BOX[:, None, None] - origins) / directions, axis=0)
        on_floor = (down > 0) & (abs(origins + directions * down[..., None]).max(-1) < floor)
    enter, leave = slabs[0].max(-1), slabs[1].min(-1)
    hits = [
        np.full(down.shape, 1e30),
        np.where(on_floor, down, np.inf),
        np.nan_to_num(hit_sphere(origins, directions, BALL[1], BALL[0]), nan=np.inf),
        np.where(enter < leave, enter, np.inf),
    ]
    ids = np.argmin(hits, axis=0)
    depth = np.min(hits, axis=0) * (ids > 0)
    points = origins + directions * depth[..., None]
    side = np.eye(3)[slabs[0].argmax(-1)] * -np.sign(directions)
    world = np.choose(ids[..., None], [0, np.array([0, 1, 0]), (points - BALL[0]) / BALL[1], side])
    light = 0.15 + 0.85 * (world @ TOWARD_LIGHT).clip(0)
    linear = np.where(ids[..., None] > 0, PAINTS[ids] ** 2.2 * light[..., None], 1)
    return SimpleNamespace(
        camera=camera,
        id=ids,
        mask=ids > 0,
        depth=depth.astype(np.float32),
        distance=(depth * np.linalg.norm(directions, axis=-1)).astype(np.float32),
        world=world.astype(np.float32),
        normal=to_view(world, camera).astype(np.float32),
        albedo=PAINTS[ids],
        linear=linear.astype(np.float32),
        color=np.rint(255 * linear ** (1 / 2.2)).astype(np.uint8),
    )


def zbuffer(depth, near, far):
    """What OpenGL's perspective projection writes, cleared to 1."""
    z = np.where(depth > 0, depth, far).astype(np.float64)
    return ((far + near - 2 * near * far / z) / (far - near) / 2 + 0.5).clip(0, 1).astype("f4")


def angles(a, b):
    """Between unit vectors, in degrees."""
    return np.degrees(np.arccos((a * b).sum(-1).clip(-1, 1)))
