"""glTF's cameras and punctual lights, as they stand in their nodes' own space."""

from __future__ import annotations

import copy
import math
from dataclasses import replace

import numpy as np

from ...._base.color import to_srgb
from ...._scene.animation import Fixture, Rig
from ...._scene.camera import Camera
from ...._scene.framing import Extent
from ...._scene.light import Light
from .document import Document, Json, extension

PUNCTUAL = "KHR_lights_punctual"
ORIGIN, AHEAD = (0, 0, 0), (0, 0, -1)
NEAREST_LIGHT = 0.5  # in radii of the subject: a nearer one does not set the exposure


def _camera(source: Json) -> Camera:
    if source["type"] == "orthographic":
        return Camera.orthographic(ORIGIN, AHEAD, 2 * abs(source["orthographic"]["ymag"]))
    return Camera(ORIGIN, AHEAD, fov=math.degrees(source["perspective"]["yfov"]))


def _light(source: Json) -> Light:
    """Its intensity is still the file's: lux, or candela, which is lux at a distance of 1."""
    shared = {
        "color": to_srgb(source.get("color", (1, 1, 1))),
        "intensity": source.get("intensity", 1),
    }
    if source["type"] == "directional":
        return Light.directional(AHEAD, **shared)
    if source["type"] == "point":
        return Light.point(ORIGIN, distance=1, **shared)
    cone = source.get("spot", {})
    outer = cone.get("outerConeAngle", math.pi / 4)
    softness = 1 - min(cone.get("innerConeAngle", 0) / outer, 1)
    angle = min(math.degrees(outer), 90)
    return Light.spot(ORIGIN, AHEAD, angle, softness=softness, distance=1, **shared)


def read_fixtures(document: Document, shown: list[int], problems: list[str]) -> list[Fixture]:
    """In the order of the file's cameras and lights. A faulty one does not cost the whole model."""
    found = []
    for index in shown:
        node = document.item("nodes", index)
        try:
            if "camera" in node:
                found.append(
                    (node["camera"], index, _camera(document.item("cameras", node["camera"])))
                )
            if "light" in (own := extension(node, PUNCTUAL)):
                source = extension(document.json, PUNCTUAL)["lights"][own["light"]]
                found.append((own["light"], index, _light(source)))  # type: ignore[arg-type]
        except (KeyError, IndexError, TypeError, ValueError, ZeroDivisionError) as error:
            problems.append(f"the camera or light of nodes[{index}] is left out: {error!r}")
    return [Fixture(index, item) for _, index, item in sorted(found, key=lambda row: row[:2])]


def exposed(rig: Rig) -> Rig:
    """Scales all the lights alike, so that together they fully light the subject's centre."""
    if not rig.parts or not any(isinstance(fixture.item, Light) for fixture in rig.fixtures):
        return rig
    contents = rig.pose(None, 0)
    try:
        extent, total = Extent(contents.meshes), 0.0
    except ValueError:  # It is scaled to nothing at rest.
        extent, total = rig.extent(None, *range(len(rig.clips))), 0.0
    for light in contents.lights:
        distance = 1.0
        if light.position is not None:
            away = float(np.linalg.norm(light.position - extent.centre))
            distance = max(away, NEAREST_LIGHT * extent.radius)
        total += (light.intensity or 0) / distance**2

    def scaled(item: Camera | Light) -> Camera | Light:
        if isinstance(item, Camera) or not total:
            return item
        light = copy.copy(item)
        light._set(intensity=(item.intensity or 0) / total)
        return light

    return replace(rig, fixtures=[Fixture(f.node, scaled(f.item)) for f in rig.fixtures])
