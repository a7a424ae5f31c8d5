"""One sample: its random choices, and its arrays. They depend only on the seed, take and view."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.version import __version__
from .._geometry.strokes import pen
from .._io.sources import Source
from .._render.classes import Classes
from .._render.outputs import FILLS, REGIONS, find_output, is_line_art
from .._render.rendering import render
from .._render.strokes import drawing_of, strokes
from .._scene.camera import Camera
from .._scene.light import Light
from ._conditioning import depth_image, normal_image
from ._config import PICTURED, Config, plain
from ._directing import fitted
from ._objects import objects_of
from ._rows import LATER_FIELDS, Row
from ._styles import drawn_options, images_in, style_in, with_arrays
from ._takes import Take, stream
from ._text import printable

MADE_FROM = PICTURED | {"class": "instance"}
SPECK = 0.002  # of the picture's area


def _is_sheet(request: Any) -> bool:
    if isinstance(request, str) or not (style := find_output(request["style"])[0]):
        return False
    return bool(style.sheet_layout and style.sheet_layout(style.defaults | request))


class View(NamedTuple):
    source: Source
    camera: Camera | None  # with a size; None where nobody knows it
    framing: dict[str, Any]  # the arguments of `render` that give this view
    light: dict[str, Any] | None
    time: float
    warnings: tuple[str, ...]

    @property
    def lights(self) -> list[Light] | None:
        return [Light.key(**self.light)] if self.light else None


def flags_of_cover(covered: Array) -> list[str]:
    return ["empty"] if not covered.any() else ["speck"] if covered.mean() < SPECK else []


class Sampler:
    """The views of one take. Each kind of source has a subclass."""

    cover_pass: str  # what `flags` is given
    classes: Classes | None = None  # if rows list their objects
    files: Sequence[str] = ()  # that the source was read from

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
        """All views of a sequence share their streams, so that only the motion differs."""
        moment = 0 if self.is_sequence else number
        return stream(self.config["seed"], self.take.name, moment, purpose)

    def _seed(self, number: int) -> int:
        return int(self.random(number, "seed").integers(2**31))

    @property
    def _shared_options(self) -> dict[str, Any]:
        return {name: self.config[name] for name in ("background", "normal_maps", "quality")}

    def options(self, number: int) -> dict[str, dict[str, Any]]:
        """Every option of each of the styles."""

        def of(name: str) -> dict[str, Any]:
            given = drawn_options(self.config["styles"], name, partial(self.random, number))
            usual = {
                k: v for k, v in style_in(given).defaults.items() if k not in ("lights", "parts")
            }
            return usual | {"seed": self._seed(number), **self._shared_options} | given

        found: dict[str, dict[str, Any]] = self.kept(
            "options", number, lambda: {name: of(name) for name in self.config["styles"]}
        )
        return found

    def _rendered(self, number: int, wanted: dict[Any, Any]) -> dict[Any, Array]:
        view = self.view(number)
        wanted = {
            k: v if isinstance(v, str) else with_arrays(fitted(view.source, v)[0])
            for k, v in wanted.items()
        }
        # Beside a sprite sheet, passes would be sheets too, and not the row's own view.
        sheets = {k: v for k, v in wanted.items() if _is_sheet(v)}
        arrays: dict[Any, Array] = {}
        for own in filter(None, [sheets, {k: v for k, v in wanted.items() if k not in sheets}]):
            arrays |= render(
                view.source, own, **view.framing, lights=view.lights, **self._shared_options
            )
        return arrays

    def regions(self, number: int) -> Array:
        named = {
            name: (own, find_output(own["style"])) for name, own in self.options(number).items()
        }
        lines = [(name, own) for name, (own, output) in named.items() if is_line_art(*output)]
        lines += [(name, own) for name, (own, output) in named.items() if output[1] == FILLS]
        wanted = {**dict(lines[:1]), REGIONS: REGIONS}
        found: Array = self.kept(REGIONS, number, lambda: self._rendered(number, wanted)[REGIONS])
        return found

    def _vectors(self, number: int) -> dict[str, Any]:
        """They follow the first output that is in the style `lines`."""
        view, options = self.view(number), self.options(number).values()
        own = next((own for own in options if own["style"] == "lines"), None)
        if own is None:
            drawing = strokes(view.source, **view.framing, normal_maps=self.config["normal_maps"])
            return {"strokes": drawing, "svg": drawing.to_svg()}
        given = {k: v for k, v in fitted(view.source, own)[0].items() if k not in ("style", "over")}
        given = {"lights": view.lights} | with_arrays(given) | {"quality": "best"}
        drawing = drawing_of(view.source, view.framing["size"], view.framing.get("camera"), given)
        svg = drawing.to_svg(seed=given["seed"], **{name: given[name] for name in pen.OPTIONS})
        return {"strokes": drawing, "svg": svg}

    def _outputs(self, number: int) -> tuple[dict[str, Any], Row]:
        """With the fields that are found from them."""
        view, options, passes = self.view(number), self.options(number), self.config["passes"]
        needed = {MADE_FROM.get(name, name) for name in (*passes, self.cover_pass)} - {REGIONS}
        needed |= {"instance"} if self.classes else set()
        needed |= {"depth"} if self.config["keypoints"] else set()
        wanted: dict[Any, Any] = {("pass", name): name for name in sorted(needed)}
        arrays = self._rendered(number, options | wanted)
        found = {name: arrays["pass", name] for name in needed}
        is_orthographic = bool(view.camera and view.camera.is_orthographic)
        derived: dict[str, Callable[[], Array]] = {
            "depth_image": lambda: depth_image(found["depth"], is_orthographic),
            "normal_image": lambda: normal_image(found["normal"]),
            REGIONS: lambda: self.regions(number),
        }
        fields: Row = {"flags": " ".join(self.flags(view, found[self.cover_pass]))}
        if self.classes:
            assert view.camera
            found["class"] = self.classes.labels(view.source.members)[found["instance"]]
            depth = found["depth"] if self.config["keypoints"] else None
            scene = view.source, view.camera, found["instance"]
            fields["objects"] = objects_of(*scene, self.classes, depth)
        outputs: dict[str, Any] = {name: arrays[name] for name in options}
        outputs |= {name: found[name] if name in found else derived[name]() for name in passes}
        outputs |= self._vectors(number) if self.config["strokes"] else {}
        return outputs | self.motion(number), fields

    def sample(self, number: int) -> tuple[Row, dict[str, Any]]:
        """Its row of metadata, and its arrays and drawing by name."""
        view, options = self.view(number), self.options(number)
        outputs, fields = self._outputs(number)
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
            "lights": [{"kind": "key", **view.light}] if view.light else [],
            # An image that was given as an array is only in the manifest.
            "options": {
                name: {k: v for k, v in own.items() if k not in images_in(own)}
                for name, own in options.items()
            }
            or None,
            # Strings, as table readers cannot tell the type of a column of empty lists.
            "warnings": printable("\n".join([*view.warnings, *unmatched])),
            **LATER_FIELDS,
            "release": __version__,
            **fields,
        }
        return plain(row | self.fields), outputs
