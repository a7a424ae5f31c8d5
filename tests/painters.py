"""Spheres as a person might paint and scan them, made with Pillow alone.

Each is off the middle of unevenly lit paper, and has a cast shadow and a signature beside it.
"""

from functools import cache

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

SIZE, CIRCLE = (760, 640), (350, 300, 235)
LIGHT = np.array([-0.5, 0.6, 0.62])
FINE = 2  # Marks are drawn larger and then shrunk.


def light_at(x, y, light=LIGHT):
    """From 0 to 1 on the sphere, with some reflected light."""
    u, v = (x - CIRCLE[0]) / CIRCLE[2], (CIRCLE[1] - y) / CIRCLE[2]
    facing = u * light[0] + v * light[1] + np.sqrt(np.clip(1 - u * u - v * v, 0, 1)) * light[2]
    return np.clip(facing, 0, 1) ** 1.2 + 0.3 * np.clip(-facing - 0.1, 0, 1)


def _grain(random, sigma=0.8):
    field = ndimage.gaussian_filter(random.normal(size=SIZE[::-1]), sigma)
    return field / field.std()


def _ramp(colors, share):
    places = np.linspace(0, 1, len(colors))
    return np.stack([np.interp(share, places, own) for own in np.transpose(colors)], axis=-1)


def _points(random, count, reach=1.0):
    radius, angle = (
        CIRCLE[2] * reach * np.sqrt(random.random(count)),
        random.uniform(0, 2 * np.pi, count),
    )
    return np.column_stack([np.cos(angle), np.sin(angle)]) * radius[:, None] + CIRCLE[:2]


def _sheet(mode, color):
    image = Image.new(mode, (SIZE[0] * FINE, SIZE[1] * FINE), color)
    return image, ImageDraw.Draw(image)


def _stroke(pen, middle, angle, length, width, color, bend=0.0):
    t = np.linspace(-0.5, 0.5, 7)[:, None]
    along = np.array([np.cos(angle), np.sin(angle)])
    points = FINE * (middle + length * (t * along + bend * t * t * along[::-1] * (1, -1)))
    pen.line(points.ravel().tolist(), color, max(round(FINE * width), 1), "curve")


def _gouache(random, paper, light):
    colors = [(38, 30, 74), (120, 40, 70), (205, 75, 50), (240, 150, 60), (252, 232, 170)]
    image, pen = _sheet("RGB", colors[1])
    for middle in _points(random, 2000, 1.03):
        share = light_at(*middle, light) + random.normal(0, 0.055)
        color = _ramp(colors, share) + random.normal(0, 6, 3)
        angle, length = random.normal(-0.8, 0.3), random.uniform(30, 60)
        for bristle in np.arange(-7, 7, 1.2) * random.uniform(0.6, 1.2):
            own = tuple((color + random.normal(0, 5)).clip(0, 255).astype(int).tolist())
            aside = bristle * np.array([-np.sin(angle), np.cos(angle)])
            _stroke(pen, middle + aside, angle, length * random.uniform(0.8, 1), 2, own, 0.3)
    return np.asarray(image.reduce(FINE), float)


def _crayon(random, paper, light):
    result, tooth = paper, _grain(random, 0.7)
    for color, limit, angle in (
        ((120, 200, 70), 1.0, -1),
        ((20, 130, 120), 0.62, -0.7),
        ((25, 40, 110), 0.3, 0.6),
    ):
        image, pen = _sheet("L", 0)
        for middle in _points(random, 1500, 1.03):
            if (need := limit - light_at(*middle, light)) > random.uniform(0, 0.3):
                pressure = int(min(110 + 300 * need * random.random(), 255))
                _stroke(
                    pen,
                    middle,
                    random.normal(angle, 0.1),
                    random.uniform(40, 90),
                    3.5,
                    pressure,
                    0.2,
                )
        wax = (np.asarray(image.reduce(FINE)) / 255 * 2.2 - 0.65 + 0.3 * tooth).clip(0, 0.92)[
            ..., None
        ]
        result = result * (1 - wax) + wax * np.array(color)
    return result


def _engraving(random, paper, light):
    y, x = np.indices(SIZE[::-1])
    dark, ink = 1 - light_at(x, y, light), 0
    bulge = np.sqrt((1.3 * CIRCLE[2] ** 2 - (x - CIRCLE[0]) ** 2 - (y - CIRCLE[1]) ** 2).clip(0))
    for phase, width in ((y + 0.35 * x - 0.25 * bulge, 0.55 * dark), (x - 0.5 * y, dark - 0.6)):
        wave = abs((phase + 0.3 * _grain(random, 5)) / 6 % 1 * 2 - 1)
        ink = np.maximum(
            ink, ((width + 0.02 * _grain(random) - wave) * 3 + 0.4).clip(0, 1) * (width > 0.03)
        )
    return paper * (1 - ink[..., None]) + ink[..., None] * np.array([45, 28, 20])


def _stipple(random, paper, light):
    image, pen = _sheet("L", 0)
    for middle in _points(random, 30000):
        if random.random() < (1.04 - light_at(*middle, light)) ** 2.4:
            radius = random.uniform(0.9, 1.7)
            pen.ellipse((FINE * np.append(middle - radius, middle + radius)).tolist(), 255)
    ink = np.asarray(image.reduce(FINE))[..., None] / 255
    return paper * (1 - ink) + ink * np.array([20, 20, 28])


def _wash(random, paper, light):
    y, x = np.indices(SIZE[::-1])
    result, lit = paper, light_at(x, y, light)
    for color, limit in (
        ((0.72, 0.86, 0.95), 0.93),
        ((0.7, 0.78, 0.93), 0.68),
        ((0.75, 0.62, 0.85), 0.42),
        ((0.6, 0.62, 0.75), 0.18),
    ):
        wet = ((limit - lit + 0.06 * _grain(random, 11) + 0.012 * _grain(random, 2)) * 60).clip(
            0, 1
        )
        rim = wet * (1 - ndimage.gaussian_filter(wet, 2.5))
        density = wet * (1 + 0.17 * _grain(random, 9) + 0.1 * _grain(random)) + 1.3 * rim
        result = result * np.array(color) ** density[..., None]
    return result


MEDIA = {
    "gouache": (_gouache, (236, 228, 208)),
    "crayon": (_crayon, (248, 246, 238)),
    "engraving": (_engraving, (238, 224, 192)),
    "stipple": (_stipple, (250, 250, 248)),
    "wash": (_wash, (250, 247, 238)),
}


@cache
def painted(medium, light=tuple(LIGHT)):
    random, (paint, color) = np.random.default_rng(3), MEDIA[medium]
    y, x = np.indices(SIZE[::-1])
    paper = np.array(color) * (1 + 0.012 * _grain(random))[..., None]
    sphere = paint(random, paper, np.array(light))
    shadow = np.hypot((x - 500) / 170, (y - 520) / 32) + 0.06 * _grain(random, 3) < 1
    image = np.where(shadow[..., None], paper * (0.55 + 0.05 * _grain(random)[..., None]), paper)
    inside = (CIRCLE[2] - np.hypot(x - CIRCLE[0], y - CIRCLE[1]) + 1.2 * _grain(random, 4)).clip(
        0, 1
    )
    image += (sphere - image) * inside[..., None]
    image *= (1 - 0.05 * x / SIZE[0])[..., None]
    scan = Image.fromarray(image.clip(0, 255).astype(np.uint8))
    ImageDraw.Draw(scan).text((620, 590), "study, no. 4", (60, 50, 50), font_size=20)
    return np.asarray(scan)
