"""What kind of control suits each option of a style, and over what range."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from .._base.color import hex_of, parse_color
from .._base.options import (
    COLOR,
    FLAG,
    Check,
    Choice,
    Number,
    Offering,
    Optional,
    Slider,
    Subset,
    as_given,
)
from .._frame.settings import SETTINGS
from .._render.directions import CASTING, TONES, takes_for_a_part
from .._render.registry import OWN_STYLES, STYLES, Option, Style
from .calls import Written, literal

SHORT_RANGE = 8  # a slider covers all of a range up to this long
HEADROOM = 4  # and of a longer one, so many times the usual value
STEPS = 50  # at least
# What only a part has, with its default.
OF_PARTS: dict[str, Option] = {
    "visible": Option(True, CASTING["visible"], "A hidden part casts no shadow either."),
    "role": Option(None, CASTING["role"], "What the part is, which decides how styles treat it."),
    "style": Option(None, as_given, "By default it is drawn as the rest is."),
    "tone": Option(None, TONES["tone"], "The share of ink where it is lit, 0..1."),
    "shade_tone": Option(None, TONES["shade_tone"], "The share in its shade; by default its tone."),
}
MAIN_OF_PARTS = "screen", "line_width", "line_color", "detail"


def option_of(style: Style, name: str) -> Option:
    if name in SETTINGS and name not in style.options:
        return Option(style.defaults[name], SETTINGS[name], style.texts[name])
    return style.options.get(name) or OF_PARTS[name]


def offered(check: Check) -> tuple[Sequence[Any] | Check, bool]:
    """The values or the plain check behind a control, and whether None is one more value."""
    form = check.offered if isinstance(check, Offering) else check
    optional = isinstance(form, Optional)
    form = form.check if isinstance(form, Optional) else form
    if isinstance(form, Choice) or (form is FLAG and optional):
        return [*[None] * optional, *getattr(form, "choices", (True, False))], False
    return form, optional


def slider(check: Number, usual: float | None) -> dict[str, float]:
    high = check.high
    if math.isinf(check.low):  # A user's option need have no range.
        reach = HEADROOM * abs(usual or 0) or (SHORT_RANGE if check.whole else 1)
        return slider(Number(-reach if (usual or 0) < 0 else 0, reach, check.whole), None)
    if (
        usual is not None
        and check.low >= 0
        and high - check.low > SHORT_RANGE
        and not isinstance(check, Slider)
    ):
        high = min(high, max(math.ceil(HEADROOM * usual), SHORT_RANGE))
    step = 1 if check.whole else 10 ** math.floor(math.log10((high - check.low) / STEPS))
    return {"low": check.low, "high": high, "step": min(step, 1)}


def _hex(color: object) -> str:
    return hex_of(parse_color("color", color))


def _choices(values: Sequence[Any], now: Written, automatic: object) -> dict[str, Any]:
    labels = {repr(value): str(value) for value in values}
    if automatic is not None:
        labels["None"] = f"auto: {automatic}"
    labels.setdefault(now.text, now.text)
    return {"kind": "choice", "choices": list(labels.items()), "value": now.text}


def _form(check: Check, name: str, now: Written, default: Any, automatic: Any) -> dict[str, Any]:
    (form, optional), value = offered(check), automatic if now.value is None else now.value
    if not callable(form):
        return _choices(form, now, automatic)
    if form is FLAG:
        return {"kind": "flag", "value": bool(value)}
    if isinstance(form, Subset):
        return {"kind": "subset", "choices": list(form.choices), "value": list(form(name, value))}
    unset = {"automatic": optional and now.value is None}
    if isinstance(form, Number) and not isinstance(value, Mapping):
        shown = None if value is None else form(name, min(max(value, form.low), form.high))
        usual = default if automatic is None else automatic
        return {"kind": "number", "value": shown, **slider(form, usual), **unset}
    if form is COLOR:
        clear = isinstance(value, str) and value == "transparent"
        shown_color = None if value is None or clear else _hex(value)
        transparent = {"transparent": clear} if name == "background" else {}
        return {"kind": "color", "value": shown_color, **transparent, **unset}
    return {"kind": "text", "value": now.text}


def _control(
    style: Style, name: str, values: Mapping[str, Written], automatic: Mapping[str, Any]
) -> dict[str, Any]:
    default, check, text = option_of(style, name)
    now = values.get(name) or Written(default, literal(default) or name)
    if name == "style":
        check = Optional(Choice((*STYLES, *OWN_STYLES)))
    form = _form(check, name, now, default, automatic.get(name))
    return {"name": name, "help": text.replace("`", ""), **form}


def controls(
    style: Style, given: Mapping[str, Written], automatic: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """For viewer.js, with the main options first and the common ones last."""
    return [
        _control(style, name, given, automatic)
        | {"main": name in style.main, "given": name in given}
        for name in dict.fromkeys([*style.main, *style.options, *SETTINGS])
        if name not in ("lights", "parts")
    ]


def part_controls(
    style: Style,
    given: Mapping[str, Written],
    values: Mapping[str, Written],
    automatic: Mapping[str, Any],
) -> list[dict[str, Any]]:
    """For a part that is drawn in `style`. `values` has what it inherits too."""
    main = [*OF_PARTS, *MAIN_OF_PARTS, *style.main]
    return [
        _control(style, name, values, automatic) | {"main": name in main, "given": name in given}
        for name in dict.fromkeys([*main, *style.options, *SETTINGS])
        if name == "style" or takes_for_a_part(style, name, {})
    ]
