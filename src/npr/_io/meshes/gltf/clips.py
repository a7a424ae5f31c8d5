"""A glTF file's animations. A game's figure may have dozens, so most are decoded only if played."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...._base.errors import LoadError
from ...._scene.clips import Channel, Clip, Node
from .document import Document, Json, extension, schema_errors

_PATHS = ("translation", "rotation", "scale", "weights")


def _target(channel: Json) -> Json:
    """A pointer may name what a plain target does."""
    target: Json = channel["target"]
    pointer = extension(target, "KHR_animation_pointer").get("pointer", "")
    found = re.fullmatch(rf"/nodes/(\d+)/({'|'.join(_PATHS)})", pointer)
    return {"node": int(found[1]), "path": found[2]} if found else target


def _channels(document: Document, nodes: Mapping[int, Node], source: Json) -> list[Channel]:
    channels = []
    for channel in source["channels"]:
        target, sampler = _target(channel), source["samplers"][channel["sampler"]]
        if "node" not in target or (path := target["path"]) not in _PATHS:
            continue
        document.item("nodes", target["node"])
        times = document.floats(sampler["input"], 1)[:, 0]
        if not len(times) or not np.isfinite(times).all() or (times[1:] < times[:-1]).any():
            raise ValueError("an animation's times do not rise")
        kind = sampler.get("interpolation", "LINEAR")
        values = document.floats(sampler["output"]).reshape(
            len(times), 3 if kind == "CUBICSPLINE" else 1, -1
        )
        width = len(nodes[target["node"]].values[path])
        if not np.isfinite(values).all() or (path != "weights" and values.shape[2] != width):
            raise ValueError(f"an animation has invalid values for a {path}")
        channels.append(Channel(target["node"], path, kind, times, values))
    return channels


class _Undecoded(Sequence[Channel]):
    """It is pickled as the list that it stands for."""

    def __init__(self, document: Document, nodes: Mapping[int, Node], source: Json) -> None:
        self._makings = document, nodes, source

    @cached_property
    def _decoded(self) -> list[Channel]:
        document, _, source = self._makings
        try:
            with schema_errors(), np.errstate(all="ignore"):
                return _channels(*self._makings)
        except ValueError as error:
            name, path = source.get("name", ""), document.files.path
            raise LoadError(f"cannot read the animation {name!r} of {path}: {error}") from None

    def __len__(self) -> int:
        return len(self._decoded)

    def __getitem__(self, index: Any) -> Any:
        return self._decoded[index]

    def __reduce__(self) -> tuple[object, ...]:
        return list, (self._decoded,)


def read_clips(document: Document, nodes: Mapping[int, Node]) -> list[Clip]:
    """The first, which plays by default, is checked at once, and so are all in a strict load."""
    sources = document.json.get("animations", ())
    targets = (_target(own) for source in sources for own in source["channels"])
    may_point = "KHR_animation_pointer" in document.json.get("extensionsUsed", ())
    if may_point and any(own.get("path") == "pointer" for own in targets):
        document.files.leave_out("its animations of materials and other properties are not played")
    if len(sources) > 1:
        document.read_buffers()  # The files may be gone by the time that a clip is played.
    return [
        Clip(
            str(source.get("name", "")),
            (_Undecoded if number and not document.files.strict else _channels)(
                document, nodes, source
            ),
        )
        for number, source in enumerate(sources)
    ]
