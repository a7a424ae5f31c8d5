"""Takes a picture apart, from the bottom up. Each layer is whatever turns those under it into the
next stage of the picture, so together they give the picture, whichever style drew it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..._base.checks import Array
from .stack import Layer, as_bytes, blended, premultiplied, straight

UNSEEN = 1.3 / 255  # A layer leaves a smaller change than this out, so that it has no specks.
OPAQUE = 254.5 / 255
THICKEST_SEE_THROUGH = 0.75  # Under a line with more alpha, what lies below cannot be worked out.
MOST_TONES, LEAST_TONE_SHARE = 8, 0.01  # the second of all the pixels that have a tone


def main_tones(greys: Array) -> list[int]:
    """The commonest greys, from light to dark, without white and black."""
    counts = np.bincount(greys.ravel(), minlength=256)[1:255]
    most = np.argsort(-counts, kind="stable")[:MOST_TONES]
    return sorted((most[counts[most] > LEAST_TONE_SHARE * counts.sum()] + 1).tolist(), reverse=True)


def _differs(a: Array, b: Array | float) -> Array:
    return np.asarray((abs(a - b) > UNSEEN).any(axis=2, keepdims=True))


def _change(below: Array, wanted: Array, least: Array | float = 0, blend: str = "normal") -> Layer:
    """The most transparent layer that turns opaque colours into the wanted ones, with at least the
    `least` alpha. Multiplying only darkens, and screening only lightens."""
    way = wanted - below
    way = way.clip(max=0) if blend == "multiply" else way.clip(0) if blend == "screen" else way
    shares = way / np.where(way < 0, below, 1 - below).clip(1e-6)
    is_seen = _differs(way, 0)
    alpha = (
        np.ceil(255 * np.maximum(abs(shares).max(axis=2, keepdims=True) * is_seen, least) - 1e-3)
        / 255
    )
    far = alpha.clip(1e-6)
    color = below + way / far if blend == "normal" else shares / far + (blend == "multiply")
    return Layer(as_bytes(color, alpha), blend)


def _under_lines(picture: Array, lines: Array, estimate: Array) -> Array:
    """The picture without its lines. The estimate is kept wherever it accounts for the picture."""
    clear = 1 - lines[..., 3:]
    solved = ((picture - lines) / clear.clip(1e-6)).clip(0, 1)
    solved[..., :3] = np.minimum(solved[..., :3], solved[..., 3:])
    fits = ~_differs(lines + clear * estimate, picture)
    return np.where((fits | (clear < 1 - THICKEST_SEE_THROUGH)) & (clear < 1), estimate, solved)


def _tones(ink: Array, greys: Array, tones: Sequence[int]) -> Iterator[tuple[str, Layer]]:
    """Ink on a white or a black shape is the soft edge of a solid black."""
    nearest = abs(np.arange(256)[:, None] - (tones or [0])).argmin(axis=1)
    nearest[[0, 255]] = len(tones)
    names = [f"tone {100 - grey / 2.55:.0f}%" for grey in tones]
    labels = nearest[greys[..., :1]]
    for number, name in enumerate([*names, "blacks"]):
        name += f" ({number + 1})" * (names.count(name) > 1)
        yield name, Layer(as_bytes(np.zeros(3), ink * (labels == number)))


def _by_kind(lines: Array, guides: Mapping[str, Array]) -> Iterator[tuple[str, Layer]]:
    """A pixel goes to the first kind that gives much of its ink, or else to the last."""
    is_own = np.dstack([own[..., 3] > lines[..., 3] // 2 for own in guides.values()])
    kinds = np.where(is_own.any(axis=2), is_own.argmax(axis=2), len(guides) - 1)
    for number, name in enumerate(guides):
        yield name, Layer(lines * (kinds == number)[..., None])


def _cel_layers(
    below: Array, wanted: Array, stages: Mapping[str, Array], tones: Sequence[int]
) -> Iterator[tuple[str, Layer]]:
    """Flat colours, and over them the tones, the shade and the highlights."""
    is_on_paper, is_comic = "paper" in stages, "greys" in stages
    body = premultiplied(stages["unlined"]) if is_on_paper else wanted
    cover = body[..., 3:]
    flat = np.ones(3) if is_comic else stages["flat"][..., :3] / 255
    # A layer over a half-transparent edge would harden it, so that gets its final colour.
    layer = Layer(as_bytes(np.where((cover > OPAQUE) | is_on_paper, flat, straight(body)), cover))
    yield "flat colours", layer
    below = blended(below, layer)
    is_solid = below[..., 3:] > OPAQUE
    if is_comic:
        ink = 1 - (wanted[..., :3] / below[..., :3].clip(1e-6)).max(axis=2, keepdims=True)
        for name, layer in _tones(ink * (is_solid & (ink > UNSEEN)), stages["greys"], tones):
            yield name, layer
            below = blended(below, layer)
    # The shade has the whole shape of its mask, so that it can be given another colour.
    shaded = stages["shade"][..., :1] / 255 * is_solid if "shade" in stages else 0
    for name, least, blend in (("shade", shaded, "multiply"), ("highlights", 0, "screen")):
        layer = _change(below[..., :3], np.where(is_solid, wanted, below)[..., :3], least, blend)
        yield name, layer
        below = blended(below, layer)


def separated(
    stages: Mapping[str, Array], guides: Mapping[str, Array], tones: Sequence[int]
) -> Iterator[tuple[str, Layer]]:
    """`stages` has the "picture", and its "paper" unless it is transparent. It may have its "lines"
    on nothing. A style of flat colours has the "unlined" picture too, with either "flat" and the
    mask "shade", or a comic's "greys". Any other has its picture "on nothing". `guides` has each
    kind of line, on nothing."""
    picture = premultiplied(stages["picture"])
    total, lines, unlined = (
        premultiplied(stages[name]) if name in stages else np.zeros_like(picture)
        for name in ("paper", "lines", "unlined")
    )
    wanted = _under_lines(picture, lines, unlined + total * (1 - unlined[..., 3:]))
    if "paper" in stages:
        yield "paper", Layer(as_bytes(total[..., :3], total[..., 3:]))
    else:  # Where no paint under a line accounts for the picture, the line takes all of it.
        is_off = _differs(lines + (1 - lines[..., 3:]) * wanted, picture)
        lines, wanted = np.where(is_off, picture, lines), wanted * ~is_off
    if "unlined" in stages:
        paints = list(_cel_layers(total, wanted, stages, tones))
    elif "paper" in stages:
        body = stages["on nothing"][..., 3:] / 255 * (lines[..., 3:] == 0)
        paints = [("paint", _change(total[..., :3], wanted[..., :3], body))]
    else:
        paints = [("paint", Layer(as_bytes(straight(wanted), wanted[..., 3:])))]
    for name, layer in paints:
        yield name, layer
        total = blended(total, layer)
    # Where a style mixes its lines into the paint in some other way, they make up the difference.
    drawn = as_bytes(straight(lines), lines[..., 3:])
    is_off = _differs(blended(total, Layer(drawn)), picture) & (lines[..., 3:] > 0)
    fitted = _change(total[..., :3], picture[..., :3], lines[..., 3:]).image
    drawn = np.where(is_off & (total[..., 3:] > OPAQUE), fitted, drawn)
    yield from _by_kind(drawn, guides or {"lines": drawn})
