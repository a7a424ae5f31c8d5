"""index.html: a few of a dataset's samples, in one file that needs no other."""

from __future__ import annotations

import base64
import html
from pathlib import Path

import numpy as np
from PIL import Image

from .._io.png import png
from .._io.preview import preview
from .._io.saving import write_whole
from ._reading import Rows

SHOWN, THUMBNAIL = 16, 192
STYLE = """body{font:14px sans-serif;margin:2em}
figure{display:inline-block;margin:0 8px 8px 0}img{background:#ddd}"""


def _figure(name: str, array: np.ndarray) -> str:
    if array.dtype != np.uint8:  # Most of a pass is not worth colouring.
        step = max(max(array.shape[:2]) // THUMBNAIL, 1)
        array = array[::step, ::step]
    if array.dtype.kind == "f" and array.shape[2:] > (2,) and name != "normal":
        array = np.nan_to_num(array).clip(0, 1)  # A user's shader may write any value.
    image = Image.fromarray(preview(name, array))
    image.thumbnail((THUMBNAIL, THUMBNAIL), Image.Resampling.BOX)
    source = base64.b64encode(png(image)).decode()
    caption = f"<figcaption>{html.escape(name)}</figcaption>"
    return f'<figure><img alt="" src="data:image/png;base64,{source}">{caption}</figure>'


def write_index(folder: Path, count: int, failed: int) -> None:
    rows = Rows(folder)
    parts = [
        f'<!doctype html><meta charset="utf-8"><title>npr dataset</title><style>{STYLE}</style>'
    ]
    parts.append(
        f"<h1>{count:,} samples</h1>"
        + f"<p>{failed:,} models failed; see errors.jsonl.</p>" * bool(failed)
    )
    for index in np.linspace(0, count - 1, min(count, SHOWN)).round().astype(int):
        sample = rows[index]
        parts.append(f"<h2>{html.escape(sample['model'])}, view {sample['view']}</h2>")
        parts += [
            _figure(name, sample[name])
            for name in sample["files"]
            if getattr(sample[name], "ndim", 0) > 1
        ]
    write_whole(folder / "index.html", "\n".join(parts))
