"""The styles by name, behind `render`, the command line and the gallery."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple

from .._base.checks import Array
from .._base.errors import LoadError, warn
from .._base.options import Check, Options
from .._frame.canvas import Canvas
from .._frame.frame import Frame
from .._frame.passes import Layer
from .._frame.scenes.glass import for_pictures
from .._frame.settings import SETTINGS, Settings, check_settings
from .advice import suggestion
from .common import OF_THE_FRAME, Common

Plan = Callable[[Canvas, Options], Mapping[str, Layer]]
"""Describes a style's passes. Returns the picture under "", and each layer under its name."""

COMMON_TEXTS = {name: kind.__metadata__[0] for name, kind in Common.__annotations__.items()}
SOURCE_TEXT = "A mesh, buffers or a photograph."
DOCSTRING_COLUMNS = 96
USUAL_MAIN = 4
SHADER_NAME, ENTRY_POINTS = "shader", "npr.styles"


class Option(NamedTuple):
    default: Any
    check: Check
    text: str


class Style:
    """`options` are its own. `common` has the defaults that it changes among the common ones."""

    proportional = False  # whether its marks grow in step with the page
    main: Sequence[str] = ()  # the options to try first
    has_tones = False  # whether it reads lib/fixed_tones.glsl
    cell: str | None = None  # the option that gives the side of its cells, if it draws in any
    of_the_page: Sequence[str] = ()  # the options that cannot be given for a part
    # For `layers`: which of its plan's results is each stage of _render/layering/separating.py.
    stages: Mapping[str, str] = {}
    # And from its options, each kind of line as a result and the options that leave others out.
    line_kinds: Callable[[Mapping[str, Any]], Mapping[str, tuple[str, dict[str, Any]]]] | None = (
        None
    )
    # From its options, those that lay out a sheet of views, or none if it is a single view.
    sheet_layout: Callable[[Mapping[str, Any]], dict[str, Any]] | None = None

    def __init__(
        self,
        name: str,
        plan: Plan,
        options: Mapping[str, Option],
        layers: Sequence[str] = (),
        common: Mapping[str, Any] | None = None,
    ) -> None:
        self.name, self.plan, self.options, self.layers = name, plan, options, layers
        # Every option but those of the frame.
        self.defaults = Settings().options | dict(common or {})
        self.defaults |= {key: option.default for key, option in options.items()}
        self.texts = COMMON_TEXTS | {key: option.text for key, option in options.items()}
        self.summary = ""

    @cached_property
    def checked_defaults(self) -> dict[str, Any]:
        """Its own options, as its plan gets them when none is given."""
        return self.check({})[1]

    def takes(self, option: str, given: Mapping[str, Any]) -> bool:
        """Whether `option` is one of this style's, beside the others that are `given`."""
        return option in self.defaults

    def check(self, given: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
        """The common options and its own. The entries of `parts` are left to `Directions`."""
        for name in given:
            if name not in self.defaults:
                known = [*OF_THE_FRAME, *self.defaults]
                raise TypeError(
                    f"{self.name} has no option {name!r}{suggestion(name, known)}; "
                    f"it has {', '.join(known)}"
                )
        values = {**self.defaults, **given}
        own = {k: self.options[k].check(k, v) for k, v in values.items() if k not in SETTINGS}
        return check_settings(values), own

    def canvas(self, frame: Frame, settings: Settings, own: Mapping[str, Any]) -> Canvas:
        has_own_lines = own.get("line_width") is None and own.get("outline", True)
        seen = frame.without_hulls(guessed_too=bool(has_own_lines)).with_backdrop()
        seen = seen.with_wires() if settings.is_fast else seen
        canvas = self.canvas_on(seen.derived(for_pictures, settings), settings, own)
        canvas.given_frame = frame
        return canvas

    def canvas_on(self, seen: Frame, settings: Settings, own: Mapping[str, Any]) -> Canvas:
        """For a frame that has been prepared for a picture already."""
        thinning = own.get("line_width") is None
        return Canvas(seen, settings, thinning, lifts_darks=True, proportional=self.proportional)


STYLES: dict[str, Style] = {}  # the built-in ones
OWN_STYLES: dict[str, Style] = {}  # those of users and of other packages
UNLISTED: dict[str, Style] = {}  # "shader" and the filters, which the viewer does not offer
LATE_MODULES: list[str] = []  # They add to UNLISTED, and are imported when a name is not found.
_sought: set[str] = set()  # the filters whose names no package offers


def _offers() -> Any:
    from importlib.metadata import entry_points

    return entry_points(group=ENTRY_POINTS)


def _load(offer: Any) -> None:
    try:
        style = getattr(offer.load(), "_style", None)
        if style is None or style.name != offer.name:
            raise TypeError(f"it must be a function under @npr.style that is called {offer.name}")
    except Exception as error:
        raise LoadError(
            f"cannot load the style {offer.name} from {offer.value}: {error}"
        ) from error
    OWN_STYLES[offer.name] = style


def find_style(name: str) -> Style | None:
    """A user's or a package's style takes the place of a filter of the same name."""
    if found := STYLES.get(name) or OWN_STYLES.get(name):
        return found
    if name != SHADER_NAME and name.isidentifier() and name not in _sought:
        for offer in _offers().select(name=name):
            _load(offer)
        _sought.update({name} & set(filter_styles()))
    return OWN_STYLES.get(name) or UNLISTED.get(name)


def listed_styles() -> dict[str, Style]:
    """The built-in ones, the user's, and those that installed packages offer."""
    for offer in _offers():
        try:
            find_style(offer.name)
        except LoadError as error:
            warn(str(error))
    return STYLES | OWN_STYLES


def filter_styles() -> dict[str, Style]:
    for module in LATE_MODULES:
        import_module(module)
    return {name: style for name, style in UNLISTED.items() if name != SHADER_NAME}


def name_of(given: Any) -> Any:
    """A style's function becomes its name. Anything else but a function stays as it is."""
    if not callable(given):
        return given
    name, own = getattr(given, "__name__", ""), getattr(given, "_style", None)
    if own and own is not OWN_STYLES.get(name):
        raise ValueError(f"a later style has taken the name {name!r}; give each its own name=")
    if not own and name in OWN_STYLES and name in filter_styles():
        raise ValueError(f"your own style has taken the name of the filter {name}; rename it")
    if not own and (find_style(name) is None or name in OWN_STYLES or name == SHADER_NAME):
        raise TypeError(f"{given!r} is no style; give one such as npr.comic, or its name")
    return name


def _declared_options(function: Callable[..., Array]) -> dict[str, Option]:
    first, *rest = inspect.signature(function, eval_str=True).parameters.values()
    if first.name != "source" or not rest or rest.pop().name != "common":
        raise TypeError(f"{function.__name__} must take (source, *, its own options, **common)")
    options = {}
    for parameter in rest:
        notes: Sequence[Any] = getattr(parameter.annotation, "__metadata__", ())
        is_whole = len(notes) == 2 and callable(notes[0]) and isinstance(notes[1], str)
        if parameter.name in COMMON_TEXTS:
            raise TypeError(f"{function.__name__} gets {parameter.name!r} through **common already")
        if not is_whole or parameter.default is parameter.empty:
            raise TypeError(
                f"{function.__name__} must declare its option as "
                f'`{parameter.name}: Annotated[type, check, "text"] = default`'
            )
        options[parameter.name] = Option(parameter.default, *notes)
    return options


def show_options(function: Callable[..., Array], style: Style) -> None:
    """Spells every option out in the function's signature and docstring, for `help`."""
    defaults = dict.fromkeys(OF_THE_FRAME) | style.defaults
    written = inspect.signature(function).parameters.values()
    leading = [own.name for own in written if own.kind is own.POSITIONAL_OR_KEYWORD][1:]
    kinds = dict.fromkeys(leading, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    keywords = (
        inspect.Parameter(
            name, kinds.get(name, inspect.Parameter.KEYWORD_ONLY), default=defaults[name]
        )
        for name in dict.fromkeys([*leading, *defaults])
    )
    source = inspect.Parameter("source", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    vars(function)["__signature__"] = inspect.Signature([source, *keywords])
    entries = []
    for name, text in {"source": SOURCE_TEXT, **style.texts}.items():
        entry = f"    {name}: {text}"
        is_long = len(entry) > DOCSTRING_COLUMNS  # wrapping is slow, and this runs on import
        entries += (
            textwrap.wrap(entry, DOCSTRING_COLUMNS, subsequent_indent=" " * 8)
            if is_long
            else [entry]
        )
    layers = ", ".join(f'"{style.name}.{layer}"' for layer in style.layers)
    result = "(height, width, 3) uint8." + f" `render` also offers {layers}." * bool(layers)
    returns = textwrap.wrap(
        result, DOCSTRING_COLUMNS, initial_indent=" " * 4, subsequent_indent=" " * 4
    )
    text = inspect.getdoc(function) or ""
    ends = [at for mark in ("\n\nReference:", "\n\n>>>") if (at := text.find(mark)) >= 0]
    end = min(ends, default=len(text))
    style.summary = text.partition("\n")[0]
    function.__doc__ = (
        "\n".join([text[:end], "", "Args:", *entries, "", "Returns:", *returns]) + text[end:]
    )


def register(
    function: Callable[..., Array],
    plan: Plan,
    layers: Sequence[str] = (),
    proportional: bool = False,
    main: Sequence[str] = (),
    has_tones: bool = False,
    cell: str | None = None,
    of_the_page: Sequence[str] = (),
    sheet_layout: Callable[[Mapping[str, Any]], dict[str, Any]] | None = None,
    stages: Mapping[str, str] | None = None,
    line_kinds: Any = None,
    **common: Any,
) -> None:
    """Makes `function` a style, whose options are those of its signature. `common` changes the
    defaults of common options, as in `shadows=False`. With `proportional`, a larger picture is
    the same one enlarged. The `main` options lead in the viewer and get pictures in the manual;
    by default they are the first four. `Style` describes the rest."""
    for name in set(common) - set(SETTINGS):
        raise TypeError(f"{name!r} is not a common option; declare it in the style's signature")
    style = Style(function.__name__, plan, _declared_options(function), layers, common)
    style.proportional, style.main = proportional, main or tuple(style.options)[:USUAL_MAIN]
    style.has_tones, style.cell, style.of_the_page = has_tones, cell, of_the_page
    style.sheet_layout, style.line_kinds = sheet_layout, line_kinds
    style.stages = stages or {name: name for name in layers if name == "lines"}
    show_options(function, style)
    STYLES[style.name] = style
