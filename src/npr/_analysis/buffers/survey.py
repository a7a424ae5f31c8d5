"""All that is decided about one view's buffers, once their conventions have been read."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Literal, NamedTuple

from ..._base.checks import Array
from ..._base.color import RGB
from ..._base.conversions import Converted
from ..eyes import skin_in_buffers
from ..memory import Memory
from ..skin import Skin, under_any_light
from . import exposure
from .interpreting import coverage
from .lens import Pinhole
from .light import Light, Probes, exposure_of, fit_light, light_probes, materials_of

GEOMETRIC = {"mask", "depth", "normal", "id"}
BACKDROPS = ("plain", "picture")
MEASURED_DEPTHS = ("sensor", "estimate")  # these come with a photograph


class Declared(NamedTuple):
    """As the arguments of Buffers. None is not declared."""

    skin_color: RGB | Literal[False] | None
    backdrop: str | None
    exposure: float | None


class BufferSurvey:
    """Each result is worked out when it is first wanted, unless `memory` has an earlier frame's."""

    def __init__(
        self,
        arrays: Converted,
        depth_kind: str | None,
        camera: Pinhole,
        declared: Declared,
        memory: Memory,
    ) -> None:
        self._memory = memory
        self._arrays, self._camera, self.declared = arrays, camera, declared
        self.has_surface = not GEOMETRIC.isdisjoint(arrays)
        is_exact = depth_kind not in MEASURED_DEPTHS and bool({"depth", "normal"} & set(arrays))
        # The kinds of buffer choose between these two ways, and their contents never do.
        is_lit = "color" in arrays and "albedo" not in arrays
        self.is_photograph, self.fits_light = is_lit and not is_exact, is_lit and is_exact

    @cached_property
    def covered(self) -> Array | None:
        """A frame sets it, as packing finds it on the way."""
        return coverage(self._arrays)

    @property
    def _color(self) -> Array | None:
        return self._arrays.get("color")

    @property
    def _albedo(self) -> Array | None:
        return self._arrays.get("albedo")

    @cached_property
    def backdrop(self) -> str:
        """It is a "picture" if the colour image shows things where the other buffers have none."""
        if not self.has_surface:
            return "picture"
        if "color" not in self._arrays:
            return "plain"
        if self.declared.backdrop:
            return self.declared.backdrop

        def find() -> bool:
            assert self.covered is not None
            return exposure.has_plain_backdrop(self._arrays["color"], self.covered)

        is_plain = "mask" in self._arrays or self._memory.revised("is plain", find, min)
        return "plain" if is_plain else "picture"

    @cached_property
    def seen_colors(self) -> Array:
        """A sample of the image, as (n, 3) in 0..1."""
        image = self._albedo if self._color is None else self._color
        assert image is not None
        return exposure.seen_colors(image, self.covered if self.backdrop == "plain" else None)

    @cached_property
    def probes(self) -> Probes:
        assert self.covered is not None
        return light_probes(self._arrays, self.covered, self._camera)

    @cached_property
    def light(self) -> Light:
        """It is fitted to each frame, as the light may not turn with the camera."""
        return fit_light(self.probes.colors.mean(axis=0) / 255, self.probes.normals)

    @property
    def materials(self) -> Array:
        return self._memory.held("materials", lambda: materials_of(self.light))

    @cached_property
    def exposure(self) -> float:
        """What multiplies the colours, or the albedo that is fitted to them."""
        if self.declared.exposure is not None:
            return self.declared.exposure
        if self.fits_light:
            return exposure_of(self.light)
        if self.is_photograph and self.backdrop == "picture":
            return math.exp(exposure.log_exposure(self.seen_colors))
        return 1.0

    @cached_property
    def face(self) -> Skin | None:
        """The skin below a pair of eyes, as the image has it."""
        image = self._color if self._albedo is None else self._albedo
        if image is None or "depth" not in self._arrays or self.is_photograph:
            return None
        focal = abs(float(self._camera.K[1, 1]))
        return skin_in_buffers(image, self._arrays["depth"], focal, self._camera.is_orthographic)

    @cached_property
    def skin(self) -> Skin | None:
        color, is_lit = self.declared.skin_color, self._albedo is None
        if color is None:
            face = self.face
            return under_any_light(face.color, face.strength) if face and is_lit else face
        if color is False:
            return None
        return under_any_light(color) if is_lit else Skin(color, color)
