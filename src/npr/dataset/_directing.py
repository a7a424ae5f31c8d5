"""A job has one `parts` for many models, so a selector may match nothing in some of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._render.directions import CASTING
from .._render.outputs import checked_options
from .._render.picking import absent_ids, assigned_in_scene, ids_for_buffers, in_scene
from .._render.registry import STYLES
from .._scene.buffers import Buffers
from .._scene.recasting import recast
from .._scene.scene import Scene


def _matches(source: Scene | Buffers, selector: str) -> bool:
    try:
        if isinstance(source, Scene):
            return bool(in_scene(source, selector).any())
        return not absent_ids(source, ids_for_buffers(source, selector) or ())
    except ValueError:
        return False


def fitted(source: Any, options: Mapping[str, Any]) -> tuple[Mapping[str, Any], list[str]]:
    """An output's options without such selectors, and those selectors."""
    if not isinstance(parts := options.get("parts"), Mapping):
        return options, []
    unmatched = [selector for selector in parts if not _matches(source, selector)]
    kept = {selector: own for selector, own in parts.items() if selector not in unmatched}
    return {**options, "parts": kept}, unmatched


def as_all_agree(scene: Scene, styles: Mapping[str, Mapping[str, Any]]) -> Scene:
    """With the roles and hidden parts that all outputs share, which cameras and flow need."""
    castings = set()
    for options in styles.values():
        parts = fitted(scene, options)[0].get("parts")
        said = parts.items() if isinstance(parts, Mapping) else ()
        cast = {k: own for k, v in said if (own := {n: v[n] for n in CASTING if n in v})}
        settings, _ = checked_options(STYLES["comic"], {"parts": cast})  # Any style would do.
        directions = settings.parts
        castings.add(assigned_in_scene(directions, scene).castings if directions else ())
    return recast(scene, castings.pop()) if len(castings) == 1 else scene
