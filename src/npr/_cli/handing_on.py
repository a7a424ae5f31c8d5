"""The files of `npr render` that other programs go on with: vectors, layers and sprite sheets."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from .._geometry.strokes import pen, sketch, tracing
from .._io.saving import save, write_whole
from .._render.look_files import is_look_file
from .._render.outputs import read_look, requests_of
from .._render.strokes import drawing_of
from .._scene.scene import Scene
from ..styles._comic import NOT_IN_A_PANEL, comic_pdf, comic_svg
from ..styles._pixel import pixel, pixel_json

STROKE_SETTINGS = ("lights", "shadows", "normal_maps", "unit", "dpi", "parts")
DRAWN, VECTORS = (".svg", ".pdf", ".dxf"), (".svg", ".dxf", ".json", ".ndjson")
# The flags that place a drawing on its sheet, with the names that its `save` has for them.
OF_THE_SHEET = {"page": "page", "true_scale": "scale", "metres_per_unit": "metres_per_unit"}
USUAL_DIRECTIONS = USUAL_FRAMES = 8


def opened(name: str, given: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """A look becomes its style, with its options and its view under those given."""
    given = {
        key: value
        for key, value in given.items()
        if value is not None or key not in ("size", "camera")
    }
    if not is_look_file(name):
        return name, given
    view = {key: given.pop(key) for key in ("size", "camera") if key in given}
    style, options = requests_of({name: {"style": name, **given}})[name]
    return style, read_look(name).view | options | view


def is_vectors(name: str, out: Path, given: dict[str, Any]) -> bool:
    """A PDF file has pixels if vectors cannot hold the style or one of its options."""
    if out.suffix.lower() != ".pdf":
        return out.suffix.lower() in VECTORS
    name, given = opened(name, given)
    if any("style" in own for own in (given.get("parts") or {}).values()):
        return False
    of_pixels = ("over", "roughness", "background", "antialias", "quality")
    return name in ("comic", "lines") and not set(given) & {
        *(NOT_IN_A_PANEL if name == "comic" else of_pixels)
    }


def write_vectors(
    source: Any, name: str, out: Path, given: dict[str, Any], sheet: dict[str, Any]
) -> None:
    """`sheet` has any of OF_THE_SHEET."""
    (name, given), suffix = opened(name, given), out.suffix.lower()
    if name == "comic" and suffix in (".svg", ".pdf") and not sheet:
        write_whole(out, (comic_svg if suffix == ".svg" else comic_pdf)(source, **given))
        return
    if name != "lines":
        flag = "--" + next(iter(sheet)).replace("_", "-") if sheet else suffix
        raise ValueError(f"{flag} needs --style lines" + " or comic" * (flag == ".svg"))
    size, camera, is_drawn = given.pop("size", None), given.pop("camera", None), suffix in DRAWN
    names = *tracing.OPTIONS, *sketch.OPTIONS, *STROKE_SETTINGS
    traced = {key: given.pop(key) for key in names if key in given}
    if "seed" in given and (is_drawn or "skill" in traced):
        traced["seed"] = given["seed"] if is_drawn else given.pop("seed")
    for key in {*given, *sheet} - ({*pen.OPTIONS, "seed", *OF_THE_SHEET} if is_drawn else set()):
        raise ValueError(f"--{key.replace('_', '-')} does not apply to {out.suffix}")
    if suffix == ".pdf" and not sheet:  # It looks as the picture does.
        given.setdefault("preset", "pen")
    given |= {OF_THE_SHEET[key]: value for key, value in sheet.items()}
    drawing_of(source, size, camera, traced).save(out, **given)


def write_sheet(source: Any, name: str, out: Path, given: dict[str, Any]) -> None:
    name, given = opened(name, given)
    if name != "pixel" or not isinstance(source, Scene) or out.suffix.lower() != ".png":
        raise ValueError("--sheet needs a mesh, --style pixel and a .png file")
    given.setdefault("directions", USUAL_DIRECTIONS)
    given.setdefault("frames", USUAL_FRAMES if source._clips else 1)
    if (given["frames"] != 1 or "animation" in given) and not isinstance(
        given.get("animation"), list
    ):
        given["animation"] = [given.get("animation", 0)]  # so that the figure fills its tile
    given.setdefault("background", "transparent")
    text = pixel_json(source, out.name, **given)
    save(pixel(source, **given), out, dpi=given.get("dpi"))
    write_whole(out.with_suffix(".json"), text)
