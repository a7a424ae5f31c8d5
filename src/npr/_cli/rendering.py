"""`npr render`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter
from pathlib import Path
from typing import Any

from .._base import checks
from .._base.checks import Array
from .._base.progress import Progress
from .._frame.passes import PASSES
from .._frame.settings import SETTINGS, Settings
from .._io.footage import Footage, is_footage, open_footage
from .._io.meshes import MESH_SUFFIXES, load
from .._io.saving import USUAL_FPS, WITH_DPI, save
from .._io.sources import resolve
from .._render.layering.drawing import layers
from .._render.look_files import is_look_file
from .._render.outputs import find_output, read_look, requests_of
from .._render.own.one_pass import DTYPE, ShaderFile
from .._render.registry import COMMON_TEXTS, find_style
from .._render.renderer import Renderer
from .._render.rendering import render
from .._render.sequence import sequence
from .._render.shader_files import is_shader_file
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.scene import Scene
from .._scene.selectors import select
from ..dataset._sources import sample_scene
from . import handing_on, values

CAMERA = ("azimuth", "elevation", "zoom", "fov", "orthographic")


def add_arguments(parser: argparse.ArgumentParser, chosen: str) -> None:
    parser.epilog = (
        "Switches also have a --no- form. Add --style NAME to --help for that style's options."
    )
    parser.add_argument(
        "input", help="a mesh, an image, buffers in .npz or .exr, a video, a folder, or sample:NAME"
    )
    parser.add_argument(
        "-o",
        "--out",
        required=True,
        help="an image, .npy, .gif, .webp, .mp4 or a folder; .psd for layers; .svg, .pdf, .dxf, "
        ".json or .ndjson for vectors",
    )
    parser.add_argument(
        "-s",
        "--style",
        default="comic",
        help="a style, layer, pass, .frag file or .toml look [comic]",
    )
    values.add_option(parser, "size", None, "512, or 640x480.", values.size)
    parser.add_argument("--page", help="fit vectors of lines to a sheet, as A4, in millimetres")
    parser.add_argument("--true-scale", type=values.ratio, help="draw them to this scale, as 1:2")
    parser.add_argument("--metres-per-unit", type=float, help="for that, if the file has no unit")
    parser.add_argument(
        "--sheet", action="store_true", help="write a sprite sheet, with Aseprite's JSON beside it"
    )
    parser.add_argument("--up", help="the mesh file's up axis, as z")
    parser.add_argument("--strict", action="store_true", help="fail on a missing texture")
    parser.add_argument("--floor", action="store_true", help="stand the model on a floor")
    for name, verb in (("only", "draw only"), ("without", "leave out")):
        parser.add_argument(
            f"--{name}",
            action="append",
            metavar="SELECTOR",
            help=f"{verb} the parts with this id or name, as '*Hat'; it may be repeated",
        )
    camera = parser.add_argument_group("camera and motion")
    for name in CAMERA:
        values.add_option(
            camera, name, getattr(Orbit(), name), values.described(Orbit.__doc__, name)
        )
    camera.add_argument(
        "--camera",
        type=int,
        metavar="NUMBER",
        help="look through one of the file's cameras, from 0",
    )
    camera.add_argument("--lights", action="store_true", help="use the file's own lights")
    camera.add_argument("--turntable", type=int, metavar="FRAMES", help="turn once round the model")
    camera.add_argument(
        "--play",
        metavar="ANIMATION",
        type=values.value,
        help="play an animation, by name or number",
    )
    camera.add_argument("--fps", type=float, help="[the input's, or 24]")
    _add_style_options(parser.add_argument_group(f"options of {chosen}".replace("%", "%%")), chosen)


def _add_style_options(group: Any, chosen: str) -> None:
    if is_look_file(chosen):
        look = read_look(chosen)
        chosen = look.options["glsl"] if look.style == "shader" else look.style
    style = ShaderFile(chosen) if is_shader_file(chosen) else find_style(chosen.partition(".")[0])
    defaults, texts = (style.defaults, style.texts) if style else (Settings().options, COMMON_TEXTS)
    if isinstance(style, ShaderFile):
        defaults, texts = {"dtype": DTYPE.default} | defaults, {"dtype": DTYPE.text} | texts
    for name in (name for name in defaults if name != "lights"):
        try:
            values.add_option(group, name, defaults[name], texts[name])
        except argparse.ArgumentError:
            raise ValueError(f"{chosen} has {name!r}, which is the name of a flag") from None


def _source(given: dict[str, Any]) -> Any:
    name, up, strict = (given.pop(key) for key in ("input", "up", "strict"))
    if name.lower().endswith(MESH_SUFFIXES):
        return load(name, up=up, strict=strict)
    if up or strict:
        raise ValueError("--up and --strict need a mesh file")
    if not name.startswith("sample:") and is_footage(Path(name)):
        return open_footage(name)
    return sample_scene(name) or resolve(name)


def _selected(source: Any, only: list[str] | None, without: list[str] | None) -> Any:
    """Ids in both lists are those of the whole file, as `npr parts` prints them."""
    if not (only or without):
        return source
    if not isinstance(source, Scene):
        raise ValueError("--only and --without need a mesh")

    def picked(entries: list[str]) -> Array:
        return select(source.meshes, [int(own) if own.isdecimal() else own for own in entries])

    kept = picked(only or ["*"])
    if without:
        kept &= ~picked(without)
    if not kept.any():
        raise ValueError("--without leaves no part to draw")
    return source._keeping(kept)


def _own_camera(source: Any, number: int) -> Camera:
    if not isinstance(source, Scene) or not source.cameras:
        raise ValueError("--camera needs a file that has cameras, as glTF files may")
    if not 0 <= number < len(source.cameras):
        raise ValueError(
            f"--camera must be below {len(source.cameras)}: the file's cameras count from 0"
        )
    return source.cameras[number]


def _own_lights(source: Any) -> tuple[Light, ...]:
    if not isinstance(source, Scene) or not source.lights:
        raise ValueError("--lights needs a file that has lights, as glTF files may")
    return source.lights


def _counted(footage: Footage) -> Footage:
    def frames() -> Iterator[Any]:
        progress = Progress("frames", footage.count)
        for frame in footage:
            yield frame
            progress.advance()
        progress.finish()

    return replace(footage, frames=frames())


def run(given: dict[str, Any]) -> int:
    out, name, size, turns, clip, fps = (
        given.pop(k, None) for k in ("out", "style", "size", "turntable", "play", "fps")
    )
    target, out = out, Path(out)  # the first keeps the slash that ends a folder's name
    find_output(requests_of(name)[name][0])
    path = given["input"]
    source, view = _source(given), {key: given.pop(key) for key in CAMERA if key in given}
    source = _selected(source, given.pop("only"), given.pop("without"))
    if given.pop("floor"):
        if not isinstance(source, Scene):
            raise ValueError("--floor needs a mesh")
        source = source.with_floor()
    sheet = {key: own for key in handing_on.OF_THE_SHEET if (own := given.pop(key)) is not None}
    is_sprites, suffix = given.pop("sheet"), out.suffix.lower()
    own_camera, own_lights = given.pop("camera"), given.pop("lights")
    if own_camera is not None and (view or turns):
        raise ValueError(f"--camera cannot be combined with --{next(iter(view), 'turntable')}")

    def camera_for(pose: Any) -> Camera | Orbit | None:
        if own_camera is not None:
            return _own_camera(pose, own_camera)
        return Orbit(**view) if view else None

    options = {k: v for k, v in given.items() if name not in PASSES or k in SETTINGS}
    dpi = given.get("dpi") if out.suffix.lower() in ("", *WITH_DPI) else None

    def drawn(pose: Any, camera: Camera | Orbit | None) -> dict[str, Any]:
        lights = _own_lights(pose) if own_lights else None
        return render(
            pose, {name: {"style": name, **options}}, size=size, camera=camera, lights=lights
        )

    if isinstance(source, Footage):
        if view or turns or own_lights or sheet or is_sprites or (clip, own_camera) != (None, None):
            raise ValueError(
                "options of the camera, of motion, --page and --sheet do not apply to footage"
            )
        if source.names and out.is_dir() and out.samefile(path):
            raise ValueError("--out must be another folder, so that no picture is overwritten")
        pictures = sequence(source, {name: {"style": name, **options}}, size=size)
        save(_counted(open_footage(pictures).mapped(itemgetter(name))), target, fps=fps, dpi=dpi)
        return 0
    is_vectors = handing_on.is_vectors(name, out, given) or (bool(sheet) and suffix == ".pdf")
    for flag in () if is_vectors else sheet:
        raise ValueError(f"--{flag.replace('_', '-')} needs a vector file of --style lines")
    if is_vectors or is_sprites or suffix == ".psd":
        if turns or clip is not None:
            raise ValueError(
                "--sheet takes --directions and --animation, and not --turntable or --play"
                if is_sprites
                else f"{out.suffix} holds one view"
            )
        given |= {"lights": _own_lights(source)} if own_lights else {}
        given |= {"size": size, "camera": camera_for(source)}
        if is_sprites:
            handing_on.write_sheet(source, name, out, given)
        elif is_vectors:
            handing_on.write_vectors(source, name, out, given, sheet)
        else:
            layers(source, name, **given).save(out)
        return 0
    if turns is None and clip is None:
        result = drawn(source, camera_for(source))
        save(result if out.suffix.lower() == ".npz" else result[name], out, dpi=dpi)
        return 0
    if not isinstance(source, Scene):
        raise ValueError("--turntable and --play need a mesh")
    start, seconds, fps = 0.0, 0.0, USUAL_FPS if fps is None else fps
    if clip is not None:
        if not source._clips:
            raise ValueError("--play needs an animated model")
        played = source._clips[source._clip_number(clip)]
        start, seconds = played.start, played.length
    count = (
        max(round(seconds * fps), 1)
        if turns is None
        else checks.integer("--turntable", turns, 1, 100_000)
    )

    def view_at(number: int) -> tuple[Scene, Camera | Orbit | None]:
        pose = source if clip is None else source.at(start + number / fps % (seconds or 1), clip)
        if not turns:
            return pose, camera_for(pose)
        return pose, Orbit(**view | {"azimuth": view.get("azimuth", 30) + 360 * number / count})

    views = map(view_at, range(count))
    if own_lights:  # which may move, and a renderer's options are fixed
        results: Iterator[Any] = (drawn(*each) for each in views)
    else:
        results = Renderer({name: {"style": name, **options}}, size=size)._overlapped(views)
    save(_counted(Footage(map(itemgetter(name), results), count)), target, fps=fps)
    return 0
