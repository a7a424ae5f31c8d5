"""One sample: its random choices, and its arrays. They depend only on the seed, take and view."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.version import __version__
from .._io.sources import Source
from .._render.outputs import REGIONS, find_output, is_line_art
from .._render.rendering import render
from .._render.strokes import strokes
from .._scene.camera import Camera
from .._scene.light import Light
from ._conditioning import depth_image, normal_image
from ._config import PICTURED, Config, drawn, plain
from ._directing import fitted
from ._rows import LATER_FIELDS, Row
from ._takes import Take, digest
from ._text import printable

SPECK = 0.002  # of the picture's area


class View(NamedTuple):
    source: Source
    camera: Camera | None  # with a size; None where nobody knows it
    framing: dict[str, Any]  # the arguments of `render` that give this view
    light: dict[str, Any] | None
    time: float
    warnings: tuple[str, ...]


def flags_of_cover(covered: Array) -> list[str]:
    return ["empty"] if not covered.any() else ["speck"] if covered.mean() < SPECK else []


class Sampler:
    """The views of one take. Each kind of source has a subclass."""

    cover_pass: str  # what `flags` is given

    def __init__(self, config: Config, take: Take) -> None:
        self.config, self.take = config, take
        self.is_sequence = bool(config["sequence"]) or take.model.is_clip
        self.fields: Row = {}
        self._kept: dict[tuple[str, int], Any] = {}

    def view(self, number: int) -> View:
        raise NotImplementedError

    def flags(self, view: View, cover: Array) -> list[str]:
        raise NotImplementedError

    def motion(self, number: int) -> dict[str, Array]:
        """The outputs that relate a frame to its neighbours."""
        raise NotImplementedError

    def kept(self, what: str, number: int, build: Callable[[], Any]) -> Any:
        """For what neighbouring frames share."""
        if (what, number) not in self._kept:
            result = build()
            self._kept = {key: own for key, own in self._kept.items() if abs(key[1] - number) < 3}
            self._kept[what, number] = result
        return self._kept[what, number]

    def random(self, number: int, purpose: str) -> np.random.Generator:
        """Each purpose has a stream of its own, so adding an output changes no other. All views of
        a sequence share theirs, so that only the motion differs between them."""
        moment = 0 if self.is_sequence else number
        return np.random.default_rng(
            int(digest(self.config["seed"], self.take.name, moment, purpose), 16)
        )

    def _seed(self, number: int) -> int:
        return int(self.random(number, "seed").integers(2**31))

    @property
    def _shared_options(self) -> dict[str, Any]:
        return {name: self.config[name] for name in ("background", "normal_maps", "quality")}

    def _options(self, number: int, name: str) -> dict[str, Any]:
        given = self.config["styles"][name]
        style, _ = find_output(given["style"])
        assert style is not None
        usual = {k: v for k, v in style.defaults.items() if k not in ("lights", "parts")}
        usual |= {"seed": self._seed(number), **self._shared_options}
        return usual | {k: drawn(v, self.random(number, f"{name}.{k}")) for k, v in given.items()}

    def _rendered(self, number: int, wanted: dict[Any, Any]) -> dict[Any, Array]:
        view = self.view(number)
        lights = [Light.key(**view.light)] if view.light else None
        wanted = {
            k: v if isinstance(v, str) else fitted(view.source, v)[0] for k, v in wanted.items()
        }
        return render(view.source, wanted, **view.framing, lights=lights, **self._shared_options)

    def regions(self, number: int) -> Array:
        styles = self.config["styles"]
        lines = [name for name, own in styles.items() if is_line_art(*find_output(own["style"]))]
        wanted = {**{name: self._options(number, name) for name in lines[:1]}, REGIONS: REGIONS}
        found: Array = self.kept(REGIONS, number, lambda: self._rendered(number, wanted)[REGIONS])
        return found

    def _outputs(self, number: int, options: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
        view, passes = self.view(number), self.config["passes"]
        needed = {PICTURED.get(name, name) for name in (*passes, self.cover_pass)} - {REGIONS}
        arrays = self._rendered(number, options | {name: name for name in sorted(needed)})
        is_orthographic = bool(view.camera and view.camera.is_orthographic)
        derived: dict[str, Callable[[], Array]] = {
            "depth_image": lambda: depth_image(arrays["depth"], is_orthographic),
            "normal_image": lambda: normal_image(arrays["normal"]),
            REGIONS: lambda: self.regions(number),
        }
        outputs: dict[str, Any] = {
            name: arrays[name] if name in arrays else derived[name]()
            for name in (*options, *passes)
        }
        if self.config["strokes"]:
            mapped = self.config["normal_maps"]
            outputs["strokes"] = strokes(view.source, **view.framing, normal_maps=mapped)
        return outputs | self.motion(number), self.flags(view, arrays[self.cover_pass])

    def sample(self, number: int) -> tuple[Row, dict[str, Any]]:
        """Its row of metadata, and its arrays and drawing by name."""
        view = self.view(number)
        options = {name: self._options(number, name) for name in self.config["styles"]}
        outputs, flags = self._outputs(number, options)
        unmatched = [
            f"{name}: no part matches {selector!r}"
            for name, own in options.items()
            for selector in fitted(view.source, own)[1]
        ]
        camera = view.camera
        row = {
            "key": self.take.key(number),
            "model": printable(self.take.model.name),
            "view": number,
            "time": view.time,
            "seed": self._seed(number),
            "size": view.framing["size"],
            "K": camera.K if camera else np.zeros((3, 3)),
            "world_to_camera": camera.world_to_camera if camera else np.zeros((4, 4)),
            "orthographic": bool(camera and camera.is_orthographic),
            "lights": [{"kind": "directional", **view.light}] if view.light else [],
            # A shader's text is in the manifest.
            "options": {
                name: {k: v for k, v in own.items() if k != "glsl"} for name, own in options.items()
            }
            or None,
            # Strings, as table readers cannot tell the type of a column of empty lists.
            "warnings": printable("\n".join([*view.warnings, *unmatched])),
            **LATER_FIELDS,
            "flags": " ".join(flags),
            "release": __version__,
        }
        return plain(row | self.fields), outputs
