"""Runs the notebooks and saves their outputs, so that they show pictures before they are run."""

from __future__ import annotations

import base64
import io
import tempfile
from pathlib import Path
from typing import Any

import nbclient
import nbformat
from PIL import Image

FOLDER = Path(__file__).parents[1] / "notebooks"
LARGEST_PNG, QUALITY = 60_000, 80  # bytes, above which a still picture is stored as JPEG
WIDGET = "application/vnd.jupyter.widget-view+json"  # which shows an error without its kernel


def _encoded(image: Image.Image, format: str, **options: Any) -> bytes:
    stream = io.BytesIO()
    image.save(stream, format, optimize=True, **options)
    return stream.getvalue()


def shrink(data: dict[str, Any]) -> None:
    data.pop(WIDGET, None)
    if "image/png" not in data:
        return
    image = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
    if getattr(image, "is_animated", False):
        return
    kind, content = "image/png", _encoded(image, "PNG")
    if len(content) > LARGEST_PNG:
        kind, content = "image/jpeg", _encoded(image.convert("RGB"), "JPEG", quality=QUALITY)
    del data["image/png"]
    data[kind] = base64.b64encode(content).decode()


def main() -> None:
    for path in sorted(FOLDER.glob("*.ipynb")):
        book = nbformat.read(path, 4)
        with tempfile.TemporaryDirectory() as folder:
            nbclient.execute(book, cwd=folder, record_timing=False, store_widget_state=False)
        del book.metadata["language_info"]["version"]
        for cell in book.cells:
            for output in cell.get("outputs", ()):
                shrink(output.get("data", {}))
        nbformat.write(book, path)
        print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
