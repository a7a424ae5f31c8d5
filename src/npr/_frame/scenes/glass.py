"""A scene as an illustrator draws it: what lies behind glass is shaded and inked as usual, and the
glass adds a tint, a glint and its own outline."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ..._base.checks import Array
from ..._base.color import RGB
from ..._gpu.graph import EMPTY, Draw, Pass, Texture
from ..frame import Frame, Samples
from ..settings import Settings
from .batches import batches_of
from .frame import SceneFrame
from .swatches import sample_through_glass

T = TypeVar("T")


class GlassFrame(SceneFrame):
    """Its surface is the first that is not glass, or the glass where there is nothing else."""

    with_glass: SceneFrame

    def __init__(self, given: SceneFrame, paper: RGB) -> None:
        self._behind = given.with_states(lambda state: None if state.is_glass else state)
        vars(self).update(vars(self._behind), _shared={})
        self._paper, self.tone_gamma = paper, given.tone_gamma
        # The labels leave out glass that is fainter than its cutoff, but it has an outline too.
        is_faint = any(b.state.is_glass and b.state.alpha_low for b in given.in_view.batches)
        self.with_glass = given
        if is_faint:
            self.with_glass = given.with_states(
                lambda p: p._replace(alpha_low=0) if p.is_glass else p
            )

    def material_image(self, name: str, antialias: bool) -> Texture | None:
        return (
            self.samples(antialias).emission
            if name == "emission"
            else self._behind.material_image(name, antialias)
        )

    def own_colors(self) -> Array:
        return self.of_colors(
            "colors", lambda: sample_through_glass(batches_of(self._swatch), self._paper)
        )

    def of_colors(self, key: Hashable, build: Callable[[], T]) -> T:
        return super().of_colors((key, "through glass", self._paper), build)

    def _draw(self, per_side: int) -> Samples:
        antialias = per_side > 1
        front = self.with_glass.samples(antialias)
        uniforms: dict[str, Any] = self._behind.surface_uniforms(antialias) | {
            "paper": self._paper,
            "front_samples": front.every or front.surface,
            "front_albedo": front.albedo,
            "front_emission": self.with_glass.material_image("emission", antialias) or EMPTY,
        }
        formats = ["rgba32f", "r8", "rgba8", "rgba8"]
        draws = [Draw("frame/glass.frag", uniforms)]
        surface, extras, albedo, emission = Pass(front.albedo.size, formats, draws).outputs()
        return Samples(per_side, surface, albedo, extras, emission=emission)


def for_pictures(frame: Frame, settings: Settings) -> Frame:
    """The frame that styles and the `color` pass draw from."""
    given = frame.for_labels(settings)
    if not isinstance(given, SceneFrame) or not given.geometry.survey.glass.any():
        return given
    paper = settings.background if isinstance(settings.background, tuple) else (1.0, 1.0, 1.0)
    return given.shared(("through glass", paper), lambda: GlassFrame(given, paper))
