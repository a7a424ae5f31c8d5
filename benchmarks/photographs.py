"""Photographs at 1024x1024, beside OpenCV's filters. The pictures go to out/photographs.png."""

import cv2
import numpy as np
from PIL import Image
from timing import data, header, medians, row

import npr


def main() -> None:
    with Image.open(data("photos/astronaut.png")) as image:
        photo = np.asarray(image.convert("RGB").resize((1024, 1024), Image.Resampling.LANCZOS))
    cases = {
        "npr.watercolor": lambda _: npr.watercolor(photo),
        "cv2.stylization": lambda _: cv2.stylization(photo),
        "npr.pencil": lambda _: npr.pencil(photo),
        "cv2.pencilSketch": lambda _: cv2.pencilSketch(photo)[0],
    }
    times = list(medians(cases, rounds=9).items())
    header("1024x1024 photograph", "ms", "Peer", "ms", "Times faster")
    for ours, theirs in (times[:2], times[2:]):
        row(*ours, *theirs, theirs[1] / ours[1])
    npr.save({name: case(0) for name, case in cases.items()}, "out/photographs.png")
