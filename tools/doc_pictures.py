"""Redraws the pictures in docs/images, all from npr.samples."""

from __future__ import annotations

from pathlib import Path

import npr
from npr._preview import grid

FOLDER = Path(__file__).parents[1] / "docs" / "images"
# For each picture, its tiles: (style, sample, options).
SHEETS = {
    "gallery": [("comic", name, {}) for name in ("still_life", "machine_part", "knot", "snail")],
    "comic": [
        ("comic", "still_life", options)
        for options in (
            {},
            {"ambient": 0.25},
            {"dot_size": 6, "line_width": 3},
            {"edge_method": "sobel"},
            {"lighting": False},
            {"edges": False},
            {"dots": False, "hatching": False},
            {"antialias": False},
        )
    ],
}


def main() -> None:
    for name, tiles in SHEETS.items():
        pictures = {}
        for style, sample, options in tiles:
            label = ", ".join(f"{key}={value!r}" for key, value in options.items()) or style
            label += " " * len(pictures)  # keeps equal labels apart
            pictures[label] = getattr(npr, style)(
                getattr(npr.samples, sample)(), size=320, **options
            )
        npr.save(grid(pictures, 4), FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
