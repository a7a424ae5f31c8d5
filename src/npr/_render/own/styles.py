"""`style`: a function of a canvas as a style."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, overload

from ..._base import checks
from ..._base.checks import Array
from ..._base.options import Options
from ..._frame import canvas as frames
from ..._frame.frame import Frame
from ..._frame.settings import SETTINGS, Settings, check_settings
from ..._gpu.graph import Draw, Pass, Texture
from ..._io.sources import Source
from ..common import OF_THE_FRAME
from ..directions import comparable
from ..outputs import ALL_PASSES, FILLS
from ..registry import OWN_STYLES, SHADER_NAME, STYLES, USUAL_MAIN, Option, Style, show_options
from ..rendering import draw_style
from .canvas import Canvas, checked_texture
from .declaring import options_of
from .feedback import Feedback
from .passes import check_dtype, format_on

PICTURE = "picture"
MOST_NESTING = 16
_NESTING = ContextVar("nesting", default=0)

Describing = Callable[..., Texture | Mapping[str, Texture]]
Drawing = Callable[..., Array]


class OwnStyle(Style):
    def __init__(
        self,
        function: Describing,
        name: str,
        options: Mapping[str, Option],
        layers: Sequence[str] = (),
        common: Mapping[str, Any] | None = None,
        dtype: str = "uint8",
    ) -> None:
        super().__init__(name, self._plan, options, layers, common)
        self._definition = function, name, options, layers, common, dtype
        self._dtype = dtype
        self.function, self.main = function, tuple(options)[:USUAL_MAIN]

    def __reduce__(self) -> tuple[Any, ...]:
        """A process that is sent one knows it by name from then on."""
        return _added, self._definition

    def canvas(self, frame: Frame, settings: Settings, own: Mapping[str, Any]) -> frames.Canvas:
        """Its options mean nothing to npr, whatever they are called."""
        return super().canvas(frame, settings, {})

    def canvas_on(self, seen: Frame, settings: Settings, own: Mapping[str, Any]) -> frames.Canvas:
        return super().canvas_on(seen, settings, {})

    def _results(self, canvas: Canvas, o: Options) -> dict[str, Texture]:
        if _NESTING.get() == MOST_NESTING:
            raise ValueError(f"{self.name} renders itself without end")
        token = _NESTING.set(_NESTING.get() + 1)
        try:
            found = self.function(canvas, **vars(o))
        finally:
            _NESTING.reset(token)
        results = dict(found) if isinstance(found, Mapping) else {PICTURE: found}
        if set(results) != {PICTURE, *self.layers}:
            raise TypeError(
                f"{self.name} must return a dict of {[PICTURE, *self.layers]}, as its layers are "
                f"{list(self.layers)}, but it returned {list(results)}"
            )
        return {k: checked_texture(f"the {k} of {self.name}", v) for k, v in results.items()}

    def _plan(self, stage: frames.Canvas, o: Options) -> dict[str, Texture]:
        key = self, replace(stage.settings, rows=None), comparable(vars(o))
        feedback, names = Feedback(stage.frame, key), (PICTURE, *self.layers)
        canvas = Canvas(stage, lambda name: feedback.previous(checks.choice("layer", name, names)))
        results = self._results(canvas, o)
        stored, format = feedback.stored(results), format_on(stage, self._dtype)

        def on_page(image: Texture, is_transparent: bool = stage.transparent) -> Texture:
            own = {"image": image, "background": stage.background, "TRANSPARENT": is_transparent}
            own |= {"page_size": stage.size, "RESIZED": image.size != stage.size}
            draws = [Draw("frame/on_background.frag", own)]
            return Pass(stage.size, [format], draws, after=stored).outputs()[0]

        layers = {name * (name != PICTURE): on_page(own) for name, own in results.items()}
        if lines := results.get("lines", canvas._lines):
            overhangs = frames.OVERHANG, frames.OVERHANG + "lines"
            layers |= dict.fromkeys(overhangs, on_page(lines, True))
        return layers


def _added(*definition: Any) -> OwnStyle:
    added = OwnStyle(*definition)
    OWN_STYLES[added.name] = added
    return added


def _checked_name(what: str, name: object, taken: Sequence[str]) -> str:
    if not checks.instance(what, name, str).isidentifier():
        raise ValueError(f"{what} must be made of letters, digits and _, not {name!r}")
    if name in taken:
        raise ValueError(f"{what} cannot be {name!r}, which is one of npr's own; choose another")
    return str(name)


@overload
def style(function: Describing, /) -> Drawing: ...
@overload
def style(
    *, name: str | None = None, layers: Sequence[str] = (), dtype: Any = "uint8", **common: Any
) -> Callable[[Describing], Drawing]: ...
def style(
    function: Describing | None = None,
    /,
    *,
    name: str | None = None,
    layers: Sequence[str] = (),
    dtype: Any = "uint8",
    **common: Any,
) -> Any:
    """Makes a style of a function that takes a `Canvas` and keyword options, and returns a texture.

    The result is called as `npr.comic` is, and its name works wherever a style's does. A later
    style of the same name takes its place.

    Args:
        name: By default it is the function's.
        layers: Names of further textures. The function then returns a dict of these and "picture".
        dtype: Of its arrays. With "float32", colours have no limit to their range.
        common: Other defaults for common options, as in `shadows=False`.

    >>> import npr
    >>> @npr.style
    ... def soft(canvas, *, sigma=2.0):
    ...     return canvas.blur(canvas.render("toon"), sigma * canvas.unit)
    >>> soft(npr.samples.knot(), size=64, sigma=4).shape
    (64, 64, 3)
    """
    if function is None:
        return functools.partial(style, name=name, layers=layers, dtype=dtype, **common)
    if not callable(function):
        raise TypeError(f"style goes before a function, not {function!r}; give a name as name=")
    name = getattr(function, "__name__", None) if name is None else name
    name = _checked_name("a style's name", name, (*STYLES, *ALL_PASSES, SHADER_NAME))
    layers = [layers] if isinstance(layers, str) else layers
    layers = [_checked_name("a layer's name", own, (PICTURE, FILLS, *ALL_PASSES)) for own in layers]
    for option in set(common) - set(SETTINGS):
        if option in OF_THE_FRAME:
            raise TypeError(f"a style cannot set {option}, which all outputs of a call share")
        raise TypeError(f"{option!r} is not a common option; make it a keyword of the function")
    check_settings(common)
    added = _added(
        function, name, options_of(function), tuple(layers), common, check_dtype("dtype", dtype)
    )

    def drawing(source: Source, **options: Any) -> Array:
        return draw_style(added, source, options)

    drawing.__module__, drawing.__doc__ = function.__module__, function.__doc__
    drawing.__name__, drawing.__qualname__ = name, getattr(function, "__qualname__", name)
    vars(drawing)["_style"] = added
    show_options(drawing, added)
    return drawing
