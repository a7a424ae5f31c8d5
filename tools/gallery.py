"""Renders a contact sheet: every registered style on every sample, or on the files named."""

from __future__ import annotations

import argparse
from pathlib import Path

import npr
from npr._io.preview import grid
from npr._io.sources import resolve
from npr._render.registry import STYLES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="meshes or images")
    parser.add_argument("--styles", default=",".join(STYLES), help="names, with commas between")
    parser.add_argument("--size", type=int, default=384)
    parser.add_argument("-o", "--out", type=Path, default=Path("out/gallery.png"))
    arguments = parser.parse_args()
    sources = {file.name: resolve(file) for file in arguments.files}
    sources = sources or {name: getattr(npr.samples, name)() for name in npr.samples._SCENES}
    pictures = {}
    for style in arguments.styles.split(","):
        for name, source in sources.items():
            width, height = getattr(source, "size", (1, 1))
            size = [max(1, arguments.size * side // max(width, height)) for side in (width, height)]
            pictures[f"{style}: {name}"] = npr.render(source, style, size=size)[style]
    npr.save(grid(pictures, len(sources)), arguments.out)
    print(arguments.out)


if __name__ == "__main__":
    main()
