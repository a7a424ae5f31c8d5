"""What a painting of a sphere shows: where the sphere is, and where its light and its shade are."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.color import LUMA

SMALLEST_RADIUS, LARGEST_RADIUS = 0.12, 0.56  # of the painting's shorter side
RAYS, RIM_WIDTH = 96, 2.5  # the second in texels
FULL_CONTRAST = 0.1  # A stronger rim counts no more, so that a pale side has its say too.
LEAST_RIM = 0.4  # of the circle, along which the painting must differ from its paper
MOST_PAPER_SPREAD = 2.5  # deviations of the paper's own grain
RIM_SEARCH, RIM_TOLERANCE = 0.12, 0.02  # in radii
INNER = 0.86  # the share of the radius that is sure to be free of the rim


class Circle(NamedTuple):
    """In pixels, with the centre of the first at (0, 0)."""

    x: float
    y: float
    radius: float


def blurred(image: Array, sigma: float, weights: Array | None = None) -> Array:
    """A Gaussian mean of (height, width, channels), of only the texels that have weight."""
    weights = np.ones(image.shape[:2]) if weights is None else weights
    down, across = (
        np.exp(-0.5 * (np.subtract.outer(*[np.arange(n)] * 2) / sigma) ** 2)
        for n in image.shape[:2]
    )
    total = down @ weights @ across + 1e-200
    return np.dstack([down @ (own * weights) @ across / total for own in np.moveaxis(image, 2, 0)])


def _quadratic(image: Array, chosen: Array) -> Array:
    """The smooth image that fits the chosen texels, as a lamp's uneven light on paper would."""
    y, x = np.indices(chosen.shape) / max(chosen.shape) - 0.5
    terms = np.dstack([np.ones_like(x), x, y, x * x + y * y])
    return np.asarray(terms @ np.linalg.lstsq(terms[chosen], image[chosen], rcond=None)[0])


def paint_of(small: Array) -> Array:
    """How far each texel of a small RGB image in 0..1 is from bare paper, which most of its border
    is taken to be."""
    border = np.ones(small.shape[:2], bool)
    margin = max(min(border.shape) // 16, 1)
    border[margin:-margin, margin:-margin] = False
    away = np.linalg.norm(small - np.median(small[border], axis=0), axis=2)
    for _ in range(3):
        is_paper = border & (away <= MOST_PAPER_SPREAD * np.median(away[border]))
        away = np.linalg.norm(small - _quadratic(small, is_paper), axis=2)
    return np.asarray((away - MOST_PAPER_SPREAD * np.median(away[border])).clip(0))


def _likeliest_circle(paint: Array) -> Circle:
    """The one that has most paint just inside it and least just outside."""
    height, width = paint.shape
    shape = 2 * height, 2 * width
    y, x = (np.fft.fftfreq(n, 1 / n) for n in shape)
    apart, spectrum = np.hypot(y[:, None], x), np.fft.rfft2(paint, shape)
    best = -np.inf, Circle(0, 0, 0)
    for radius in np.arange(SMALLEST_RADIUS * min(paint.shape), LARGEST_RADIUS * min(paint.shape)):
        way = (radius - apart) / RIM_WIDTH
        ring = way * np.exp(-0.5 * way**2) / np.maximum(apart, 1)
        # A larger one wins a tie, as a highlight or a core of shade is round too.
        scores = np.fft.irfft2(spectrum * np.fft.rfft2(ring))[:height, :width] * radius**0.25
        row, column = np.unravel_index(scores.argmax(), scores.shape)
        best = max(best, (scores[row, column], Circle(float(column), float(row), float(radius))))
    return best[1]


def _fitted(paint: Array, rough: Circle) -> tuple[Circle, float]:
    """To where the paint ends along each ray, and the share of rays on which it does."""
    angles = np.linspace(0, 2 * np.pi, RAYS, endpoint=False)
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    radii = rough.radius * np.linspace(1 - 2 * RIM_SEARCH, 1 + 2 * RIM_SEARCH, 49)
    x, y = np.rint(rough[:2] + ways[:, None] * radii[:, None]).astype(int).transpose(2, 0, 1) + 1
    padded = np.pad(paint, 1)
    along = padded[y.clip(0, len(padded) - 1), x.clip(0, padded.shape[1] - 1)]
    arm = len(radii) // 4
    drops = np.array(
        [np.convolve(own, [-1 / arm] * arm + [0] + [1 / arm] * arm, "valid") for own in along]
    )
    ends, is_clear = radii[arm + drops.argmax(axis=1)], drops.max(axis=1) > 0.2
    terms, kept = np.column_stack([ways, np.ones(RAYS)]), is_clear
    fit = np.array([0, 0, rough.radius])
    for tolerance in RIM_TOLERANCE * rough.radius * np.array([4, 2, 1.5]):
        if (kept := is_clear & (abs(terms @ fit - ends) < max(tolerance, 1))).sum() > RAYS / 4:
            fit = np.linalg.lstsq(terms[kept], ends[kept], rcond=None)[0]
    return Circle(*np.add(fit, (rough.x, rough.y, 0)).tolist()), float(kept.mean())


def circle_in(small: Array) -> Circle | None:
    """In an RGB image in 0..1 of about 128 texels a side. None if nothing round is painted."""
    paint = (paint_of(small) / FULL_CONTRAST).clip(0, 1)
    circle, share = _fitted(paint, _likeliest_circle(paint))
    return circle if share >= LEAST_RIM else None


class Shading(NamedTuple):
    """Places are on the unit disc, with y down."""

    light: Array  # toward the lamp, in view space
    path: Array  # (n, 2): places whose tones rise evenly from its darkest to its lightest
    tones: tuple[float, float, float]  # its darkest, middle and lightest grey


def shading_of(disc: Array, steps: int = 32) -> Shading:
    """From a small square RGB image in 0..1, which the sphere just fills."""
    y, x = (np.indices(disc.shape[:2]) + 0.5) * 2 / len(disc) - 1
    inside = np.hypot(x, y) < INNER
    tone = blurred((disc @ LUMA)[..., None], len(disc) / 24, inside * 1.0)[inside][:, 0]
    places = np.column_stack([x[inside], y[inside]])
    normals = np.column_stack([places * (1, -1), np.sqrt(1 - (places**2).sum(axis=1))])
    low, middle, high = np.quantile(tone, (0.04, 0.5, 0.98)).tolist()
    # Lambert's law holds only where the lamp reaches.
    is_lit = tone >= np.quantile(tone, 0.25)
    terms = np.column_stack([normals, np.ones(len(tone))])[is_lit]
    light = np.linalg.lstsq(terms, tone[is_lit], rcond=None)[0][:3]
    light[2] = max(light[2], np.hypot(*light[:2]) / 2, 1e-3)  # A lamp behind would shade it all.
    light /= np.linalg.norm(light)
    # Of the places of each tone, those on the line from the light to the shade are best.
    aside = abs(places @ (light[1], light[0])) + 0.5 * (places**2).sum(axis=1)
    misses = abs(tone - np.linspace(low, high, steps)[:, None]) / max(high - low, 1e-3)
    path = places[(misses + 0.1 * aside).argmin(axis=1)]
    return Shading(light, path, (low, middle, high))
