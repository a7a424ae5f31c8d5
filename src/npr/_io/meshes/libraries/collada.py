"""Collada. What assimp-py would refuse or misread is put right in the XML first."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from ...._scene.scene import Scene
from ..files import NO_FACES, Files, as_utf8
from ..rigs import check_counts
from .assimp import NO_ANIMATION, scene_in

SURFACES = ("triangles", "polylist", "polygons", "trifans", "tristrips")


def _with_id(root: Element, tag: str) -> dict[str, Element]:
    return {f"#{own.get('id')}": own for own in root.iter(tag)}


def _drop_short_polygons(listed: Element) -> None:
    """Exporters also write loose edges as polygons of two corners."""
    counts, corners = listed.find("vcount"), listed.find("p")
    if counts is None or corners is None:
        return
    sizes = np.array((counts.text or "").split(), int)
    if (sizes < 3).any():
        rows = np.array((corners.text or "").split()).reshape(sizes.sum(), -1)
        corners.text = " ".join(rows[(sizes >= 3).repeat(sizes)].ravel())
        counts.text = " ".join(map(str, sizes[sizes >= 3]))
        listed.set("count", str(np.count_nonzero(sizes >= 3)))


def _keep_only_faces(root: Element) -> None:
    has_faces = False
    for mesh in root.iter("mesh"):
        for listed in mesh.findall("polylist"):
            _drop_short_polygons(listed)
        for own in list(mesh):
            if own.tag in ("lines", "linestrips") or (
                own.tag in SURFACES and own.get("count") == "0"
            ):
                mesh.remove(own)
        has_faces |= any(own.tag in SURFACES for own in mesh)
    if not has_faces:
        raise ValueError(NO_FACES)


def _bound_sets(root: Element) -> Iterator[tuple[Element, str, str]]:
    """Each geometry and material symbol, with the set of UVs that its main texture is bound to."""
    geometries, materials, effects = (_with_id(root, k) for k in ("geometry", "material", "effect"))
    for url, controller in _with_id(root, "controller").items():
        sources = (geometries.get(own.get("source", "")) for own in controller)
        for own in (own for own in sources if own is not None):
            geometries[url] = own
    for instance in (*root.iter("instance_geometry"), *root.iter("instance_controller")):
        for bound in instance.iter("instance_material"):
            uses = materials.get(bound.get("target", ""), bound).iter("instance_effect")
            effect = effects.get(next((own.get("url", "") for own in uses), ""), bound)
            textures = [*effect.iterfind(".//diffuse/texture"), *effect.iter("texture")]
            sets = {
                own.get("semantic"): own.get("input_set") for own in bound.iter("bind_vertex_input")
            }
            chosen = sets.get(textures[0].get("texcoord")) if textures else None
            if chosen and (geometry := geometries.get(instance.get("url", ""))) is not None:
                yield geometry, bound.get("symbol", ""), chosen


def _put_bound_uvs_first(root: Element) -> None:
    done = set()
    for geometry, symbol, chosen in _bound_sets(root):
        for surface in geometry.iterfind("mesh/*"):
            inputs = surface.findall("input[@semantic='TEXCOORD']")
            if surface.get("material") == symbol and len(inputs) > 1 and surface not in done:
                done.add(surface)
                for number, own in enumerate(
                    sorted(inputs, key=lambda own: own.get("set") != chosen)
                ):
                    own.set("set", str(number))


def _take_out_images(root: Element) -> dict[str, bytes]:
    """Version 1.4 embeds them under `data`, and 1.5 under `hex`. Each gets a name in its place."""
    found = {}
    for number, image in enumerate(root.iter("image")):
        if digits := image.findtext("data") or image.findtext("init_from/hex"):
            found[name := f"embedded{number}.png"] = bytes.fromhex("".join(digits.split()))
            image[:] = [place := Element("init_from")]
            if root.get("version", "").startswith("1.5"):
                place = ElementTree.SubElement(place, "ref")
            place.text = name
    return found


def _check_instances(root: Element) -> None:
    """Nodes may instance nodes, so a small file can stand for billions."""
    nodes = _with_id(root, "node")

    @cache
    def count(node: Element) -> int:
        named = (nodes.get(own.get("url", "")) for own in node.findall("instance_node"))
        return 1 + sum(count(own) for own in (*node.findall("node"), *named) if own is not None)

    try:
        check_counts(0, max(map(count, root.iter("visual_scene")), default=0))
    except RecursionError:
        raise ValueError("its nodes contain themselves, or are nested too deeply") from None


def _mended(files: Files) -> dict[str, bytes]:
    """Rewrites `files.data`, and returns the images that were in it."""
    try:
        root = ElementTree.fromstring(files.data.lstrip())
    except (ElementTree.ParseError, ValueError, LookupError):
        return {}  # The library's parser forgives more, and says what it cannot.
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    _check_instances(root)
    _keep_only_faces(root)
    _put_bound_uvs_first(root)
    embedded = _take_out_images(root)
    files.data = ElementTree.tostring(
        root, "utf-8", xml_declaration=True, short_empty_elements=False
    )
    return embedded


def read(files: Files) -> Scene:
    text = as_utf8(files.data)
    if re.search(rb"<channel\b", text):
        files.leave_out(NO_ANIMATION)
    if re.search(rb'<transparent opaque="\w+_ZERO">\s*<texture', text):
        files.leave_out("its reversed maps of transparency are read as maps of opacity")
    stated = re.search(rb"<up_axis>\s*([XYZ])_UP", text)
    is_linear = bool(re.search(rb"<authoring_tool>\s*Blender", text))
    files.metres_per_unit = 1.0  # The library applies the file's unit.
    return scene_in(files, stated[1].decode() if stated else "y", _mended(files), is_linear)
