import io
from xml.etree import ElementTree

import numpy as np
import pytest
from jobs import write_models
from PIL import Image

import npr
from npr._cli import main
from npr._render.registry import STYLES


@pytest.fixture(autouse=True)
def in_a_folder_of_models(tmp_path, monkeypatch):
    monkeypatch.chdir(write_models(tmp_path))


def run(line):
    return main(line.split())


def test_render_passes_its_options_on():
    line = "render ring0.obj -o a.png --size 96x64 --line-width 3 --no-shadows --azimuth 70"
    assert run(line + " --background #ffeedd") == 0
    options = {"line_width": 3, "shadows": False, "background": "#ffeedd"}
    expected = npr.comic("ring0.obj", size=(96, 64), camera=npr.Orbit(70), **options)
    assert np.array_equal(Image.open("a.png"), expected)


def test_any_name_can_be_printed_to_a_pipe_on_windows(monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", "surrogateescape", write_through=True)
    monkeypatch.setattr("sys.stdout", pipe)
    assert run("dataset ring0.obj -o データ --size 32 --workers 1") == 0
    assert "データ".encode("ascii", "backslashreplace") in pipe.buffer.getvalue()


def test_a_floor():
    assert run("render ring0.obj -o a.png --size 48 --floor") == 0
    assert np.array_equal(
        Image.open("a.png"), npr.comic(npr.load("ring0.obj").with_floor(), size=48)
    )
    assert run("render a.png -o b.png --floor") == 2


def test_turntables_passes_and_vectors():
    assert run("render sample:knot -s toon -o a.gif --size 48 --turntable 5") == 0
    with Image.open("a.gif") as animation:
        assert animation.n_frames == 5
    assert run("render ring0.obj -s depth -o a.npy") == 0
    assert np.array_equal(np.load("a.npy"), npr.buffers("ring0.obj").depth)
    assert run("render ring0.obj -s lines -o a.svg") == 0
    assert ElementTree.parse("a.svg").findall(".//{*}path")


@pytest.mark.parametrize("style", STYLES)
def test_help_has_every_option(style, capsys):
    with pytest.raises(SystemExit, match="0"):
        run(f"render --style {style} --help")
    shown = capsys.readouterr().out
    assert all(f"--{n.replace('_', '-')}" in shown for n in STYLES[style].defaults if n != "lights")


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("styles", 0, "watercolor"),
        ("info", 0, "renderer: "),
        ("render missing.obj -o a.png", 1, "missing.obj"),
        ("render ring0.obj -o a.png --line-width wide", 2, "line_width"),
        ("render ring0.obj -o a.png -s comik", 2, "comik"),
        ("dataset ring0.obj -o d --size 32 --styles comic,lines --passes depth", 0, "a second"),
        ("dataset . -o d --size 32", 3, "1 models failed"),
    ],
)
def test_exit_codes(line, code, message, capsys, tmp_path):
    (tmp_path / "empty.stl").touch()
    assert run(line) == code
    assert message in "".join(capsys.readouterr())


@pytest.mark.parametrize("suffix", ["svg", "json", "ndjson"])
def test_a_sketch_is_written_as_vectors(suffix, tmp_path):
    options = "--size 64 --max-strokes 3 --skill 0.2 --seed 4"
    assert run(f"render ring0.obj -s lines -o a.{suffix} {options}") == 0
    drawing = npr.strokes("ring0.obj", size=64, max_strokes=3, skill=0.2, seed=4)
    drawing.save(f"b.{suffix}", **{"seed": 4} if suffix == "svg" else {})
    assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


def test_files_for_other_programs():
    from psd_tools import PSDImage
    from pypdf import PdfReader

    assert run("render ring0.obj -o a.psd --size 64 --style anime") == 0
    assert "flat colours" in [own.name for own in PSDImage.open("a.psd")]
    for flags, count in (("", 0), ("-s lines", 0), ("-s anime", 1), ("--background red", 1)):
        assert run(f"render ring0.obj -o a.pdf --size 96 --dpi 96 {flags}") == 0
        (page,) = PdfReader("a.pdf").pages
        assert (len(page.images), page.mediabox.width) == (count, pytest.approx(72))
    true = "render ring0.obj -s lines --orthographic --true-scale 2:1 --metres-per-unit 0.01"
    assert run(true + " -o a.dxf") == run(true + " -o a.svg") == 0
    drawing = npr.strokes("ring0.obj", camera=npr.Orbit(orthographic=True))
    wanted = ElementTree.fromstring(drawing.to_svg(scale=2, metres_per_unit=0.01))
    assert ElementTree.parse("a.svg").getroot().attrib == wanted.attrib
    assert run(true + " -o a.png") == run("render ring0.obj -o a.png --sheet") != 0
