"""Redraws the painted spheres of `npr.samples` with npr's own styles."""

from pathlib import Path

import numpy as np
import trimesh
from PIL import Image

import npr

FOLDER = Path(__file__).parents[1] / "src/npr/samples/spheres"
SIDE, RADIUS, QUALITY = 576, 250, 88
LIGHT = np.array([-0.52, 0.58, 0.63])
VIEW = {
    "size": SIDE,
    "camera": npr.Camera.orthographic((0, 0, 5), (0, 0, 0), SIDE / RADIUS),
    "lights": [npr.Light.key(-LIGHT)],
    "unit": 1.0,
}
# Each has a colour, the grey of the ball that it draws, a darkness and an angle.
CRAYONS = (
    ((1, 0.74, 0.25), 140, 1.25, 50),
    ((0.9, 0.33, 0.22), 190, 1.2, 62),
    ((0.25, 0.22, 0.55), 255, 0.85, -30),
)
BALL = trimesh.creation.icosphere(6)


def ball(*colors):
    """With these colours from its shade to its light."""
    share = (0.25 + 0.75 * BALL.vertices @ LIGHT).clip(0, 1)
    ramp = [np.interp(share, np.linspace(0, 1, len(colors)), own) for own in np.transpose(colors)]
    return npr.Mesh(BALL.vertices, BALL.faces, colors=np.column_stack(ramp) / 255)


def crayon():
    """Three colours, each over the last."""
    picture = np.ones(3)
    for seed, (color, grey, darkness, angle) in enumerate(CRAYONS):
        own = {"line_color": color, "darkness": darkness, "angle": angle, "seed": seed}
        own |= {"anchor": "page", "smudge": 0, "line_width": 0, "paper_color": (1, 0.995, 0.985)}
        picture = picture * npr.charcoal(ball([grey] * 3), **own, **VIEW) / 255
    return 255 * picture


def gouache():
    paints = (80, 100, 170), (70, 165, 185), (150, 215, 160), (255, 245, 190)
    paint = npr.oil(ball(*paints), **VIEW | {"unit": 1.6, "background": "transparent"})
    paper = npr.watercolor(np.ones((SIDE, SIDE)), paper_color=(0.96, 0.93, 0.87), unit=1.0)
    return paper + (paint[..., :3] - paper.astype(float)) * paint[..., 3:] / 255


def engraving():
    own = {"anchor": "page", "angle": 25, "darkness": 1.3, "stroke_width": 1.1, "line_width": 0}
    return npr.hatch(ball([195] * 3), line_color="#2a1c14", **own, **VIEW) * (0.97, 0.94, 0.87)


def charcoal():
    return npr.charcoal(ball([185] * 3), anchor="page", line_width=0, smudge=0.3, **VIEW)


def watercolor():
    paints = (130, 105, 175), (225, 110, 130), (255, 170, 120), (255, 235, 180)
    return npr.watercolor(ball(*paints), line_width=0, granulation=1.6, turbulence=1.6, **VIEW)


def main():
    FOLDER.mkdir(exist_ok=True)
    for paint in (crayon, gouache, engraving, charcoal, watercolor):
        picture = Image.fromarray(np.rint(paint()).astype(np.uint8))
        picture.save(FOLDER / f"{paint.__name__}.webp", quality=QUALITY, method=6)


if __name__ == "__main__":
    main()
