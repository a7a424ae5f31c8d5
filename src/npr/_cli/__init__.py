"""The command line."""

from __future__ import annotations

import argparse
import io
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .._base.errors import ContextError, Error
from .._base.version import __version__
from .._io.meshes import load
from .._render.registry import filter_styles, listed_styles
from ..dataset._sources import sample_scene
from . import datasets, drivers, rendering

EXIT_CODES = """exit codes: 0 done, 1 a file could not be read or written, 2 wrong arguments,
3 a dataset is done but some models failed, 4 no OpenGL, 5 the driver draws wrongly,
130 interrupted"""


def _list_styles(given: dict[str, Any]) -> int:
    for name, style in sorted(listed_styles().items()):
        print(f"{name:11} {style.summary}")
        if style.layers:
            print(f"{'':11} Layers: {', '.join(style.layers)}")
    print(f"\nThese filters can be named as styles too: {', '.join(filter_styles())}")
    return 0


def _list_parts(given: dict[str, Any]) -> int:
    name, up = given["input"], given["up"]
    if (sample := sample_scene(name)) and up:
        raise ValueError("--up needs a mesh file")
    print((sample or load(name, up=up)).parts)
    return 0


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    peek = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    peek.add_argument("-s", "--style", nargs="?", const="comic", default="comic")
    parser = argparse.ArgumentParser(
        prog="npr", description="Non-photorealistic rendering.", epilog=EXIT_CODES
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Any, help: str) -> argparse.ArgumentParser:
        own = commands.add_parser(
            name, help=help, description=help.capitalize() + ".", allow_abbrev=False
        )
        own.set_defaults(run=run)
        return own

    chosen = peek.parse_known_args(arguments)[0].style
    rendering.add_arguments(
        command("render", rendering.run, "draw one picture or animation"), chosen
    )
    datasets.add_arguments(command("dataset", datasets.run, "draw many models, with ground truth"))
    parts = command("parts", _list_parts, "list a model's parts, with the role of each")
    parts.add_argument("input", help="a mesh file, or sample:NAME")
    parts.add_argument("--up", help="the mesh file's up axis, as z")
    command("styles", _list_styles, "list the styles and their layers")
    info = command("info", drivers.describe, "describe the driver in use")
    info.add_argument("--bench", action="store_true", help="time some frames, in about ten seconds")
    info.add_argument(
        "--check", action="store_true", help="draw each style, and compare it with what is expected"
    )
    command(
        "install-driver", drivers.install, "fetch a software driver for this user, without root"
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe on Windows has a legacy code page, which may lack the letters of a file's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        parser = _parser(arguments)
        known, unknown = parser.parse_known_args(arguments)
        if unknown:
            advice = ". Each style has its own flags: see npr render --style NAME --help"
            parser.error(
                f"unrecognized arguments: {' '.join(unknown)}" + advice * ("style" in known)
            )
        given = vars(known)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(
                f"npr: warning: {message}", file=sys.stderr
            )
            code: int = given.pop("run")(given)
            return code
    except KeyboardInterrupt:
        print("npr: interrupted", file=sys.stderr)
        return 130
    except (Error, OSError, MemoryError, ValueError, TypeError) as error:
        print(f"npr: {error}", file=sys.stderr)
        return (
            4
            if isinstance(error, ContextError)
            else 2
            if isinstance(error, (ValueError, TypeError))
            else 1
        )
